import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { learn } from '../../docs/learning/learner.js';
import { isRunning, linesOf } from '../arenas/trials/processes.js';
import { cli, cliJson, folderWith } from './cli.js';
import { blocksOf } from './manual.js';
import { hasPython, runPython } from './python.js';
import { CAUTIOUS, SMALL, bot } from './programs-helpers.js';

const pythonOf = (title) =>
  blocksOf(`docs/programs.md#${title}`).find(({ language }) => language === 'python').code;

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
});
