import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { learn } from '../../docs/learning/learner.js';
import { finish, isRunning, linesOf, start, until } from '../arenas/trials/processes.js';
import { bin, cli, cliJson, folderWith, root } from './cli.js';
import { blocksOf } from './manual.js';
import { hasPython, runPython } from './python.js';

const read = (path) => readFileSync(join(root, 'docs', path), 'utf8');
const pythonOf = (title) =>
  blocksOf(`docs/programs.md#${title}`).find(({ language }) => language === 'python').code;
const CAUTIOUS = read('learning/cautious.py');
const SMALL = '--mechanism greedy --size 30';

/** A truthful Python agent with more lines: `top` before its loop, and `each` for every message. */
const bot = ({ top = '', each = '', flush = 'True' }) => `import json, os, sys, time
${top}
for line in sys.stdin:
    m = json.loads(line)
    ${each}
    if m["type"] == "step":
        print(json.dumps([dict(trader=t["id"], departure=t["departure"], value=t["value"]) for t in m["arrivals"]]), flush=${flush})
`;

test.runIf(process.env.CI)('has Python in CI', () => {
  expect(hasPython, 'Install the python3 package.').toBe(true);
});

test('the example learner beats the truth under greedy, and not under posted-queue', async () => {
  const last = async (mechanism) =>
    (await learn(mechanism, { rounds: 1, markets: 40, unseen: 15 })).at(-1).againstTruth;
  expect(await last('greedy')).toBeGreaterThan(1.1);
  expect(await last('posted-queue')).toBeLessThanOrEqual(1);
});

test('an executable plays, from a folder too, and a script that runs the command is left out', () => {
  const folder = folderWith({
    'class/idle':
      '#!/bin/sh\nwhile read line; do case $line in *\'"type":"step"\'*) echo "[]";; esac; done\n',
    'class/go.sh': '#!/bin/sh\nnpx chainmarket tournament --agent ./class\n',
    'class/forgot.pl': '#!/usr/bin/perl\n',
    'class/notes.txt': 'Every file has the run bit on some disks.',
  });
  expect(cli('run --agent ./class/idle', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('chmod +x'),
  });
  for (const name of ['idle', 'go.sh', 'notes.txt']) chmodSync(join(folder, 'class', name), 0o755);
  const { agents, notices } = cliJson(`run ${SMALL} --agent ./class`, folder);
  expect(notices.at(-1).message).toContain('./class/forgot.pl and ./class/go.sh.');
  expect(agents).toMatchObject([{ agent: 'idle', traders: 60, orders: 0 }]);
});

test('JavaScript with a #! line is a program, unless it holds a plugin', () => {
  const program = `#!/usr/bin/env node
import { createInterface } from 'node:readline';
createInterface({ input: process.stdin }).on('line', (line) => {
  const { arrivals } = JSON.parse(line);
  if (arrivals) console.log(JSON.stringify(arrivals.map((trader) => ({ ...trader, trader: trader.id }))));
});`;
  const files = {
    'class/ada/honest.mjs': program,
    'class/ada/plot.mjs': '#!/usr/bin/env node\n',
    'class/bo/index.mjs': "#!/usr/bin/env node\nexport { shade as default } from 'chainmarket/agents';",
  };
  const honest =
    "import { truthful } from 'chainmarket/agents';\nexport default { ...truthful, name: 'honest' };";
  const folder = folderWith({ ...files, 'honest.ts': honest });
  expect(cli('run --agent ./class/ada/honest.mjs', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('chmod +x'),
  });
  for (const file of Object.keys(files)) chmodSync(join(folder, file), 0o755);
  const utilities = (agents) =>
    cliJson(`run ${SMALL} ${agents}`, folder).agents.map(({ utility }) => utility);
  expect(utilities('--agent ./class')).toEqual(utilities('--agent ./honest.ts --agent shade'));
});

describe.skipIf(!hasPython)('in Python', () => {
  test.each([
    ['#!./own-python -u\n', 0o755, 'own'],
    ['#!./own-python\r\n', 0o755, 'own'],
    ['#!/usr/bin/env -S WHOSE="my own" python3\n', 0o755, 'my own'],
    ['#!./own-python\n', 0o644, 'None'],
    ['#!/home/ada/venv/bin/python\n', 0o755, 'None'],
    ['#!/usr/bin/env python1\n', 0o755, 'None'],
  ])('a file that starts with %j, in mode %d, is run by the right interpreter', (line, mode, whose) => {
    const folder = folderWith({
      'own-python': '#!/bin/sh\nWHOSE=own exec python3 "$@"\n',
      'bot.py': line + bot({ top: 'print(os.environ.get("WHOSE"), file=sys.stderr)' }),
    });
    chmodSync(join(folder, 'own-python'), 0o755);
    chmodSync(join(folder, 'bot.py'), mode);
    expect(cli('run --size 2 --agent ./bot.py', folder)).toMatchObject({ status: 0, stderr: `${whose}\n` });
  });

  test.each(['run', 'tournament --trials 2 --workers 1'])(
    'all that a program writes to standard error reaches a reader who is late, in "%s"',
    (command) => {
      const each = `if m["type"] == "end": print(1, file=open("ends", "a")); sys.stderr.write(("é" * 50 + "\\n") * 9000)`;
      const folder = folderWith({ 'bot.py': bot({ each }) });
      const script = `"$0" "$1" ${command} ${SMALL} --agent ./bot.py 2>&1 >/dev/null | (until [ -s ends ]; do sleep 0.1; done; sleep 0.3; sort | uniq -c)`;
      const { stdout } = spawnSync('sh', ['-c', script, process.execPath, bin], {
        cwd: folder,
        encoding: 'utf8',
      });
      expect(stdout.trim()).toBe(`${9000 * linesOf(folder, 'ends').length} ${'é'.repeat(50)}`);
    },
  );

  test('one policy earns exactly the same as a plugin, as a file and through serve', async () => {
    expect(CAUTIOUS).toContain(pythonOf('A program'));
    const folder = folderWith({ 'shade.py': CAUTIOUS });
    const agentsOf = (flags) => cliJson(`run --mechanism greedy --size 200 ${flags}`, folder).agents;
    expect(agentsOf('--agent ./shade.py:margin=0.02 --agent zic')).toEqual(
      agentsOf('--agent shade:margin=0.02 --agent zic'),
    );
    expect(await runPython(pythonOf('An environment'))).toBeCloseTo(
      agentsOf('--agent truthful')[0].utility,
      9,
    );
  });

  test('market_env.py plays several learners, and NaN or infinity spoils only its own order', async () => {
    const [observations, rewards] = await runPython(`
from market_env import MarketEnv
env = MarketEnv(*"--mechanism greedy --size 1 --interarrival 0.001 --learner a --learner b".split())
def orders(trader):
    values = [float("nan"), float("inf"), 12 if trader["side"] == "buyer" else 4]
    return [{"trader": trader["id"], "departure": trader["departure"], "value": value} for value in values]
step = env.step({label: orders(seen["arrivals"][0]) for label, seen in env.reset(seed=1)[0].items()})
env.close()
env.close()
print(json.dumps(step[:2]))`);
    for (const label of ['a', 'b']) {
      expect(observations[label].outcomes).toMatchObject([
        { status: 'rejected', explanation: expect.stringContaining('NaN') },
        { status: 'rejected', explanation: expect.stringContaining('Infinity') },
        { price: 8, utility: rewards[label] },
      ]);
    }
  });

  test('where the package is not installed, market_env.py says so and asks no registry for it', async () => {
    const asked = [];
    const registry = createServer((request, response) => {
      asked.push(request.url);
      response.writeHead(404).end();
    });
    await once(registry.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void registry.close());
    const cwd = folderWith({ 'package.json': '{}' });
    const env = {
      npm_config_registry: `http://127.0.0.1:${registry.address().port}`,
      npm_config_cache: join(cwd, 'cache'),
      npm_config_prefix: cwd,
      npm_config_update_notifier: 'false',
    };
    const script = 'from market_env import MarketEnv\nMarketEnv().reset()';
    await expect(runPython(script, { cwd, env })).rejects.toThrow('is not installed here');
    expect(asked).toEqual([]);
  });

  test('a program passes check, is audited, and gives the same bytes in child processes', async () => {
    const folder = folderWith({ 'cautious.py': CAUTIOUS });
    expect(cliJson('check ./cautious.py --trials 10', folder).passed).toBe(true);
    const [own, builtIn] = cliJson(
      'audit --mechanism greedy --size 500 --agent ./cautious.py --agent shade:margin=0.02 --trials 2 --sample 1 --examples 0',
      folder,
    ).average;
    expect(own).toEqual({ ...builtIn, agent: 'cautious' });

    const command = `tournament ${SMALL} --trials 3 --agent ./cautious.py --agent truthful --json`;
    expect(await finish(`${command} --workers 2 --out out`, folder)).toEqual(
      await finish(`${command} --workers 0`, folder),
    );
    writeFileSync(join(folder, 'cautious.py'), `${CAUTIOUS}# Edited.\n`);
    expect((await finish(`${command} --out out`, folder)).stderr).toContain(
      'other plugin code: ./cautious.py',
    );
  });

  test("a sweep varies a program's parameter, and Python's False is false", () => {
    const folder = folderWith({ 'shade.py': `"""\nchainmarket run --agent ./shade.py\n"""\n${CAUTIOUS}` });
    const sweep = (agent) =>
      cliJson(`sweep ${SMALL} --trials 1 --vary margin=0.01,0.04 --agent ${agent} --workers 0`, folder);
    expect(sweep('./shade.py:margin=0').rows).toEqual(sweep('shade').rows);
    expect(
      cliJson('run --size 2 --agent . --agent ./shade.py:bold=False', folder).config.agents.map(
        ({ params }) => params,
      ),
    ).toEqual([{}, { bold: false }]);
  });

  test('one process plays its training and its scored market, and others stand in for it', () => {
    const each = 'if m["type"] == "start": print(os.getpid(), m["training"], file=open("starts", "a"))';
    const folder = folderWith({ 'bot.py': bot({ each }) });
    cliJson('run --mechanism open-outcry --size 10 --agent ./bot.py:training=8 --agent zip', folder);
    const starts = linesOf(folder, 'starts').map((line) => line.split(' '));
    expect(starts.map(([, training]) => training)).toEqual([...new Array(10).fill('True'), 'False']);
    expect(new Set(starts.slice(2).map(([pid]) => pid)).size).toBe(1);
    expect(new Set(starts.map(([pid]) => pid)).size).toBe(3);
    expect(starts.filter(([pid]) => isRunning(Number(pid)))).toEqual([]);
  });

  test('each broken program of a class is named with its cause, and the others are ranked as without them', () => {
    const faults = {
      crashes: [
        bot({ each: 'if m.get("period") == 3: 1 / 0' }),
        /in period 3, it exited with code 1[^]*line 5[^]*ZeroDivisionError/,
      ],
      hangs: [bot({ each: 'while m.get("period") == 3: pass' }), /no answer within the time limit of 1 s/],
      unflushed: [bot({ flush: 'False', top: 'sys.stdout = open(1, "w")' }), /flush/],
      rubbish: [bot({ each: 'print("thinking")' }), /it answered "thinking"/],
      eager: [bot({ each: 'if m["type"] == "start": print("[]")' }), /more lines than there were steps/],
      endless: [bot({ top: 'while True: sys.stdout.write("x" * 99999)' }), /a line of more than/],
      late: [
        bot({ each: 'm["type"] == "start" or m["period"]' }),
        /exited with code 1 at the end[^]*KeyError/,
      ],
    };
    const folder = folderWith({
      ...Object.fromEntries(Object.entries(faults).map(([name, [source]]) => [`class/${name}.py`, source])),
      'class/sound.py': bot({}),
    });
    const command = `tournament ${SMALL} --trials 2 --agent shade --solo --time-limit 1 --workers 1 --json --agent ./class`;
    const { status, stdout } = cli(command, folder);
    const { disqualified, results } = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(Object.fromEntries(disqualified.map(({ agent, problem }) => [agent, problem]))).toEqual(
      Object.fromEntries(
        Object.entries(faults).map(([name, [, problem]]) => [name, expect.stringMatching(problem)]),
      ),
    );
    expect(results).toEqual(cliJson(`${command.replace(' --json', '')}/sound.py`, folder).results);
  });

  test.each([
    ['run', 'SIGKILL'],
    ['tournament --workers 1', 'SIGKILL'],
    ['tournament --workers 1', 'SIGINT'],
  ])('neither a program nor its child outlives "%s" after %s', async (command, signal) => {
    const top =
      'import subprocess\nprint(os.getpid(), subprocess.Popen(["sleep", "600"]).pid, sep="\\n", file=open("pids", "w"), flush=True)\nwhile True: time.sleep(1)';
    const folder = folderWith({ 'bot.py': bot({ top }) });
    const { child, ended } = start(`${command} ${SMALL} --agent ./bot.py`, folder);
    await until(() => linesOf(folder, 'pids').length === 2);
    const running = () => linesOf(folder, 'pids').filter((pid) => isRunning(Number(pid)));
    expect(running()).toHaveLength(2);
    child.kill(signal);
    await ended;
    await until(() => running().length === 0);
  });
});
