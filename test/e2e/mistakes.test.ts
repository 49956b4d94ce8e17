import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { audit, InputError, PluginError, run, sweep, tournament } from '../../arenas/node/index.js';
import { LIMITS } from '../../engine/index.js';
import { bin, cli, folderWith } from './cli.js';
import { commandLine } from './in-process.js';

const TRADERS = 'id,side,arrival,departure,value\nb,buyer,1,2,10\ns,seller,2,3,4\n';

/** Each command, taking one mechanism and one agent. */
const COMMANDS = Object.entries({ run, tournament, audit, sweep }).map(([name, command]) => [
  name,
  ({ mechanism = 'greedy', agent = 'truthful', ...options }) =>
    command({
      ...(name === 'run' || name === 'audit' ? { mechanism } : { mechanisms: [mechanism] }),
      ...(name === 'sweep' && { vary: { spread: [0.1] } }),
      agents: [agent],
      ...options,
    }),
]);

async function expectRefusal(promise, message, kind = InputError) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(kind);
  expect(error.message).toMatch(message);
}

const agentFile = (orders) => `
  import { defineAgent } from 'chainmarket/sdk';
  import { delay, map, mergeMap } from 'rxjs';
  const truth = ({ id, departure, value }) => ({ trader: id, departure, value });
  export default defineAgent({ name: 'mine', create: () => (market) => market.arrivals$.pipe(${orders}) });`;

describe.each(COMMANDS)('%s', (name, command) => {
  it.each([
    [{ mechanism: 'chain-macafee' }, 'Did you mean chain-mcafee?'],
    [{ mechanism: 'ewma' }, 'Did you mean chain-ewma?'],
    [{ mechanism: 'posted-queue:rule=recancy' }, 'Did you mean recency?'],
    [{ mechanism: 'chain-ewma:smothing=0.1' }, 'Did you mean smoothing?'],
    [{ mechanism: 'chain-ewma:variant=strickt' }, 'Did you mean strict?'],
    [{ agent: 'truthfull' }, 'Did you mean truthful?'],
    [{ agent: 'ZIP' }, 'Did you mean zip?'],
    [{ agent: 'shade:margn=0.1' }, 'Did you mean margin?'],
    [{ volatilty: 0.1 }, 'Did you mean volatility?'],
    [{ patienceDistribution: 'exp' }, 'Did you mean exponential?'],
    [{ agent: 'greedy' }, 'greedy is a mechanism'],
    [{ volatility: 50 }, /would overflow the values.*Lower the volatility/],
    [{ size: LIMITS.traders / 2 + 1 }, 'size must be at most 5000000'],
    [{ patience: LIMITS.patience + 1 }, 'patience must be at most 100000'],
    [{ interarrival: 1e9 }, /the limit is 100000000\b/],
    [{ traders: [], size: 5 }, 'size is for a generated market'],
    [{ decimal: 'comma' }, 'decimal is for a trader file'],
  ])('refuses %j', (options, message) => expectRefusal(command(options), message));

  it('refuses too many given traders', () =>
    expectRefusal(command({ traders: new Array(LIMITS.traders + 1) }), 'the limit is 10000000'));

  if (name === 'run') return;
  it('refuses too many trials, or none', async () => {
    await expectRefusal(command({ trials: LIMITS.trials + 1 }), 'trials must be at most 1000000');
    await expectRefusal(command({ trials: 0 }), 'trials must be at least 1');
  });
});

describe('a plugin file', () => {
  const pathOf = (source) => join(folderWith({ 'mine.ts': source }), 'mine.ts');

  it.each([
    ['export default {{', 'agent', /syntax error/i],
    ['export const mine = 1;', 'agent', /no default export/],
    [agentFile('map(truth)'), 'mechanism', /is an agent, where a mechanism/],
  ])('that is unusable says why: %#', (source, role, message) => {
    const path = pathOf(source);
    return expectRefusal(run(role === 'agent' ? { agents: [path] } : { mechanism: path }), message);
  });

  it.each(['mergeMap(async (trader) => truth(trader))', 'map(truth), delay(1)'])(
    'that emits through %s is told that the bus is synchronous',
    (orders) => {
      const { status, stderr } = cli(['run', '--size', '5', '--agent', pathOf(agentFile(orders))]);
      expect([status, stderr]).toEqual([1, expect.stringContaining('The bus is synchronous')]);
    },
  );

  it('that breaks halfway leaves earlier outputs as they were, and no part of new ones', async () => {
    const breaks = `map((trader) => { if (trader.arrival > 200) throw new Error('late'); return truth(trader); })`;
    const folder = folderWith({ 'mine.ts': agentFile(breaks), 'outcomes.csv': 'earlier' });
    const [agent, outcomes, events, out] = ['mine.ts', 'outcomes.csv', 'events.jsonl', 'out'].map((name) =>
      join(folder, name),
    );
    await expectRefusal(run({ size: 500, agents: [agent], outcomes, events, out }), 'late', PluginError);
    expect(readdirSync(folder).sort()).toEqual(['mine.ts', 'outcomes.csv']);
    expect(readFileSync(outcomes, 'utf8')).toBe('earlier');
  });
});

describe('an output of run', () => {
  it.each([
    [{ outcomes: 'traders.csv' }, 'is the trader file'],
    [{ events: 'here/traders.csv' }, 'is the trader file'],
    [{ events: 'mine.ts' }, 'is a plugin'],
    [{ outcomes: 'both', events: 'here/both' }, 'is the outcomes file'],
    [{ outcomes: 'out/result.json', out: 'out' }, 'is the report'],
    [{ outcomes: 'traders.csv/outcomes.csv' }, 'Cannot write'],
  ])('is refused at %j, and nothing is lost', async (outputs, message) => {
    const folder = folderWith({ 'traders.csv': TRADERS, 'mine.ts': agentFile('map(truth)') });
    symlinkSync(folder, join(folder, 'here'));
    const paths = Object.entries({ traders: 'traders.csv', ...outputs }).map(([key, name]) => [
      key,
      join(folder, name),
    ]);
    await expectRefusal(run({ ...Object.fromEntries(paths), agents: [join(folder, 'mine.ts')] }), message);
    expect(readdirSync(folder).sort()).toEqual(['here', 'mine.ts', 'traders.csv']);
    expect(readFileSync(join(folder, 'traders.csv'), 'utf8')).toBe(TRADERS);
  });
});

describe('the command line', () => {
  it.each([
    ['tornament', 'Did you mean tournament?'],
    ['run --mechansim greedy', 'Did you mean --mechanism?'],
    ['run --size many', 'Give a number'],
    ['run --mechanism greedy --mechanism blum', 'only one'],
    ['list shaed', 'Did you mean shade?'],
    ['run --traders wrong.csv --patience 1', /line 4, column departure: .*\n.*line 5, column id: /],
    ['tournament --traders doubt.csv --json', '--decimal'],
  ])('ends %s with exit code 2 and one message', async (args, message) => {
    const folder = folderWith({
      'wrong.csv': `${TRADERS}x,buyer,1,3,5\nb,buyer,1,1,5\n`,
      'doubt.csv': `${TRADERS}x,buyer,1,1,"1,200"\n`,
    });
    const { status, stdout, stderr } = await commandLine(args, { cwd: folder });
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/^error: /);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it.each(['list --json', 'run --size 20'])('ends %s quietly when the pipe is closed', async (args) => {
    const child = spawn(process.execPath, [bin, ...args.split(' ')]);
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    expect([status, stderr.join('')]).toEqual([0, '']);
  });
});
