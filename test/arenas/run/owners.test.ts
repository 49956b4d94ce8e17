import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { audit, optionsOf, run, sweep, tournament } from '../../../arenas/node/index.js';
import { generateTraders } from '../../../engine/index.js';
import { defineAgent, defineScenario } from '../../../sdk/index.js';
import { folderWith } from '../../e2e/cli.js';

const codesOf = ({ notices }) => notices.map(({ code }) => code);
const UNITS = 3;
const traders = generateTraders({ size: 15 }).map((trader, at) =>
  at < 24 ? { ...trader, owner: `o${at % 8}` } : trader,
);

describe('owners', () => {
  /** Notes, for each market that it plays, how many traders of each owner it got. */
  const counting = (name, held) =>
    defineAgent({
      name,
      create: () => (market) => {
        const units = {};
        held.push(units);
        return market.arrivals$.pipe(
          map(({ id, departure, value, owner }) => {
            if (owner) units[owner] = (units[owner] ?? 0) + 1;
            return { trader: id, departure, value };
          }),
        );
      },
    });

  test.each([
    ['run', run, {}],
    ['tournament', tournament, { trials: 3, headToHead: true }],
    ['solo', tournament, { trials: 3, solo: true, share: 0.3 }],
    ['audit', audit, { trials: 2, share: 0.2, sample: 1, examples: 0 }],
    ['sweep', sweep, { trials: 2, vary: { patience: [6, 7] } }],
  ])("in %s, an agent gets all of an owner's traders or none", async (_name, command, options) => {
    for (const market of [
      { traders, owners: true },
      { scenario: defineScenario({ name: 'units', create: () => traders }) },
    ]) {
      const held = [];
      await command({ ...market, ...options, agents: ['a', 'b', 'c'].map((name) => counting(name, held)) });
      expect(new Set(held.flatMap(Object.values))).toEqual(new Set([UNITS]));
    }
  });

  test('that are not asked for change no figure, are not seen, and get a notice', async () => {
    const held = [];
    const agents = [counting('a', held), 'shade'];
    const { notices, ...figures } = await run({ traders, agents, mechanism: 'greedy' });
    expect(codesOf({ notices })).toEqual(['owners-ignored']);
    expect(held).toEqual([{}]);
    expect(await run({ traders: generateTraders({ size: 15 }), agents, mechanism: 'greedy' })).toMatchObject(
      figures,
    );
  });

  test('pass through an outcomes file, and a result', async () => {
    const outcomes = join(folderWith(), 'outcomes.csv');
    const options = { owners: true, agents: ['shade', 'truthful'], mechanism: 'greedy' };
    const first = await run({ ...options, traders, outcomes });
    const again = await run({ ...options, traders: outcomes });
    expect(again.agents).toEqual(first.agents);
    expect(again.config.market).toMatchObject({ owners: 8, digest: first.config.market.digest });
    expect(await run(optionsOf(again))).toEqual(again);
  });

  test('are refused where there are none', async () => {
    await expect(run({ owners: true })).rejects.toThrow('owners is for given traders');
    await expect(run({ owners: true, traders: traders.slice(24) })).rejects.toThrow(
      'No trader in the list has an owner',
    );
  });
});

describe('keepAgents', () => {
  const AGENTS = ['shade:margin=0.02', 'zic', 'zic', 'zip'];
  async function saved() {
    const folder = folderWith();
    const [file, next] = ['first.csv', 'next.csv'].map((name) => join(folder, name));
    const options = { mechanism: 'open-outcry', seed: 3 };
    const first = await run({
      ...options,
      traders: generateTraders({ size: 20 }),
      agents: AGENTS,
      outcomes: file,
    });
    const replay = (more) => run({ ...options, traders: file, keepAgents: true, outcomes: next, ...more });
    return { file, next, first, replay };
  }
  const rowsOf = (path) => readFileSync(path, 'utf8').trim().split('\n');
  const dealOf = (path) => rowsOf(path).map((row) => row.split(',').slice(0, 3).join());

  test('replays an outcomes file exactly, with the agents that it names', async () => {
    const { file, next, first, replay } = await saved();
    const again = await replay();
    expect(again.agents).toEqual(first.agents);
    expect(rowsOf(next)).toEqual(rowsOf(file));
    expect(await run(optionsOf(again))).toEqual(again);
  });

  test('leaves every other trader with its agent when a row is removed, as a fresh deal does not', async () => {
    const { file, next, replay } = await saved();
    writeFileSync(file, rowsOf(file).toSpliced(2, 1).join('\n'));
    expect(codesOf(await replay())).not.toContain('agents-ignored');
    expect(dealOf(next)).toEqual(dealOf(file));
    expect(codesOf(await replay({ keepAgents: false, agents: AGENTS }))).toContain('agents-ignored');
    expect(dealOf(next)).not.toEqual(dealOf(file));
  });

  test.each([
    ['a,b,1,1,5,./evil.ts,', {}, 'names "./evil.ts", which is not built in'],
    ['a,b,1,1,5,shade,', { agents: ['shade:margin=0.1'] }, 'has the agent "shade", which was not given'],
    ['a,b,1,1,5,,\nb,s,1,1,5,zic,', {}, 'The trader "a" has no agent'],
    [
      'a,b,1,1,5,zic,x\nb,s,1,1,5,shade,x',
      { owners: true },
      'The owner "x" has traders of both zic and shade',
    ],
  ])('refuses %j', async (rows, options, message) => {
    const folder = folderWith({ 't.csv': `id,side,arrival,departure,value,agent,owner\n${rows}\n` });
    await expect(run({ traders: join(folder, 't.csv'), keepAgents: true, ...options })).rejects.toThrow(
      message,
    );
  });

  test('is run again with an edited column, and a notice', async () => {
    const { file, replay } = await saved();
    const earlier = await replay();
    writeFileSync(file, readFileSync(file, 'utf8').replace(',zip,', ',overbid,'));
    const again = await run(optionsOf(earlier));
    expect(codesOf(again)).toContain('file-changed');
    expect(again.agents[0]).toMatchObject({ agent: 'overbid', traders: 1 });
  });

  test('needs the column', () =>
    expect(run({ keepAgents: true })).rejects.toThrow('needs a trader file with an agent column'));
});
