import { spawn } from 'node:child_process';
import {
  existsSync,
  readFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { bin, folderWith, root } from '../../e2e/cli.js';
import { agentSource } from '../plugins/sources.js';

/** Shorter than a test's own time limit, which would not say what was waited for. */
const LONGEST_WAIT = 150_000;

/** Starts the built command line in a process group of its own, which ends with the test. */
export function start(args, cwd, { env = {}, program = [bin] } = {}) {
  const child = spawn(process.execPath, [...program, ...args.split(' ')], {
    cwd,
    env: { ...process.env, ...env },
    detached: true,
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  const closed = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  const signalGroup = (signal) => isRunning(-child.pid) && process.kill(-child.pid, signal);
  onTestFinished(() => void signalGroup('SIGKILL'));
  return {
    child,
    output,
    signalGroup,
    get ended() {
      return new Promise((resolve, reject) => {
        const giveUp = () =>
          reject(new Error(`Waited in vain for "${args}" to end. It said: ${output.stderr}`));
        const timer = setTimeout(giveUp, LONGEST_WAIT);
        void closed.then(resolve).then(() => clearTimeout(timer));
      });
    },
  };
}

/**
 * Runs a command that sends itself a signal in the instant after its first words. A signal from another process comes
 * that early only on a busy machine.
 */
export function finishAtFirstWords(args, signal) {
  const folder = folderWith({
    'hasty.cjs': `let sent = false;
    for (const stream of [process.stdout, process.stderr]) {
      const write = stream.write.bind(stream);
      stream.write = (...given) => {
        write(...given);
        sent ||= process.kill(process.pid, '${signal}');
      };
    }`,
  });
  return finish(args, folder, { program: ['--require', './hasty.cjs', bin] });
}

export const finish = (args, cwd, options) => start(args, cwd, options).ended;

/** Waits for a condition. If it never holds, the error says `what`, or else shows the condition's code. */
export const until = (condition, what = String(condition)) =>
  vi.waitUntil(condition, { timeout: LONGEST_WAIT, interval: 25 }).catch((cause) => {
    throw new Error(`Waited in vain for ${what}.`, { cause });
  });

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // A process that has ended stays listed until somebody collects it.
    return !(existsSync(`/proc/${pid}`) && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8')));
  } catch {
    return false;
  }
}

export const linesOf = (...path) =>
  existsSync(join(...path))
    ? readFileSync(join(...path), 'utf8')
        .split('\n')
        .slice(0, -1)
    : [];

/**
 * A randomised agent that notes its process in `played` for each play. With STALL=N in the environment, it
 * notes it in `stalled` after N plays, and never returns.
 */
export const witnessSource = agentSource({
  name: 'witness',
  top: `import { appendFileSync, readFileSync } from 'node:fs'; let noted = false;`,
  create: `if (!noted) {
      noted = true;
      appendFileSync('played', process.pid + '\\n');
      if (readFileSync('played', 'utf8').split('\\n').length - 1 > Number(process.env.STALL)) {
        appendFileSync('stalled', process.pid + '\\n');
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      }
    }`,
  value: 'trader.value * (0.95 + 0.1 * random())',
});

/** A small command of each kind that plays `./witness.ts`. */
export const COMMANDS = {
  tournament:
    'tournament --size 40 --trials 12 --agent ./witness.ts --agent zic --agent truthful --head-to-head --json',
  audit:
    'audit --size 15 --trials 12 --share 0.2 --agent ./witness.ts --mechanism greedy --examples 1 --json',
  exploit:
    'exploit --size 150 --trials 5 --patience 0 --interarrival 0.2 --mechanism greedy --field ./witness.ts --json',
  sweep: 'sweep --size 40 --trials 6 --vary patience=2,4 --agent ./witness.ts --json',
};

/** Another install of the built package. */
export function install({ version, without = [], edit }) {
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const folder = folderWith({ 'package.json': JSON.stringify({ ...manifest, ...(version && { version }) }) });
  cpSync(join(root, 'dist'), join(folder, 'dist'), {
    recursive: true,
    filter: (path) => !/\.(ts|map)$/.test(path),
  });
  if (edit) {
    const chunks = join(folder, 'dist/arenas/node/chunks');
    const path = readdirSync(chunks)
      .map((name) => join(chunks, name))
      .find((chunk) => readFileSync(chunk, 'utf8').includes(edit.from));
    writeFileSync(path, readFileSync(path, 'utf8').replace(edit.from, edit.to));
  }
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(join(root, 'node_modules')).filter((name) => !without.includes(name))) {
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name));
  }
  return { program: [join(folder, 'dist/arenas/node/cli/main.js')] };
}

/** Changes to the built code: one that changes figures, and one that does not. */
export const EDITS = {
  harmful: { from: '(1 + spread *', to: '(1.1 + spread *' },
  harmless: { from: '(1 + spread *', to: '(1 + /* A remark. */ spread *' },
};

/** An agent whose claims depend on a file of data, which no hash covers. */
export const weighingSource = agentSource({
  top: `import { readFileSync } from 'node:fs'; const weight = Number(readFileSync('weight.txt', 'utf8'));`,
  value: 'trader.value * weight',
});
