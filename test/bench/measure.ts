import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const bin = fileURLToPath(new URL('../../dist/arenas/node/cli/main.js', import.meta.url));

/** The mean without the lowest and the highest. A median would count a full collection either always or never. */
function trimmedMean(numbers) {
  const kept = numbers.length < 3 ? numbers : numbers.toSorted((a, b) => a - b).slice(1, -1);
  return kept.reduce((sum, number) => sum + number) / kept.length;
}

/**
 * Warms the contenders up, runs them in turn, and averages each one's figure. No collection is forced between turns,
 * since that would discard the compiled code. The order is reversed in every other round: otherwise full collections
 * fall into step with the turns, and one contender pays for the garbage of both.
 */
export async function alternate(contenders, rounds = 5, warmUps = 2) {
  const figures = contenders.map(() => []);
  const turns = [...contenders.entries()];
  for (let round = -warmUps; round < rounds; round++) {
    for (const [at, contender] of turns) {
      const figure = await contender();
      if (round >= 0) figures[at].push(figure);
    }
    turns.reverse();
  }
  return figures.map(trimmedMean);
}

/** The CPU seconds that an action takes on all threads, the collector's too, for each unit of work it returns. */
export function cpuEach(action) {
  const before = process.cpuUsage();
  const units = action();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6 / units;
}

/** Runs Node to its end. The memory is the peak of the largest process, be it the command or a worker. */
export function wholeProcess(args, { usage = true } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'chainmarket-bench-'));
  const log = join(folder, 'usage');
  const probe = fileURLToPath(new URL('usage-probe.cjs', import.meta.url));
  const env = usage ? { NODE_OPTIONS: `--require ${JSON.stringify(probe)}`, USAGE_LOG: log } : {};
  try {
    const start = performance.now();
    // Nothing is inherited: a setting such as NODE_EXTRA_CA_CERTS can triple Node's own start-up.
    const { status, stderr } = spawnSync(process.execPath, args, { env });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
    const usages = usage ? readFileSync(log, 'utf8').trim().split('\n').map(JSON.parse) : [];
    return {
      seconds,
      cpu: usages.reduce((sum, one) => sum + (one.userCPUTime + one.systemCPUTime) / 1e6, 0),
      megabytes: Math.max(...usages.map(({ maxRSS }) => (maxRSS * 1024) / 1e6)),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
