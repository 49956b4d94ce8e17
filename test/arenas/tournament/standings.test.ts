import { map, tap } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { tournament } from '../../../arenas/node/index.js';
import { defineAgent, defineMechanism } from '../../../sdk/index.js';

const small = { size: 60, trials: 4 };
const truth = ({ id, departure, value }) => ({ trader: id, departure, value });
const agent = (name, toOrder) =>
  defineAgent({ name, create: () => (market) => market.arrivals$.pipe(map(toOrder)) });
const trader = (id, side, arrival, departure, value) => ({ id, side, arrival, departure, value });

describe('scores', () => {
  test('follow a worked example', async () => {
    // Truthful against shade by half, on a buyer of 10 and a seller of 2, at midpoint prices.
    // Truthful buys at (10 + 3) / 2 and sells at (5 + 2) / 2: 3.5 + 1.5. Shade gets 4.5 + 6.5. The optimum is 8.
    const traders = [trader('b', 'buyer', 1, 3, 10), trader('s', 'seller', 3, 3, 2)];
    const shade = agent('half', (t) => ({ ...truth(t), value: t.value * (t.side === 'buyer' ? 0.5 : 1.5) }));
    const { results } = await tournament({ traders, mechanisms: ['greedy'], agents: ['truthful', shade] });
    expect(results[0].standings).toMatchObject([
      { agent: 'half', mean: 11 / 8, low: 11 / 8, high: 11 / 8, place: 1, traded: 1, wait: 1, faults: 0 },
      { agent: 'truthful', mean: 5 / 8, place: 2, tiedWith: [] },
    ]);
    expect(results[0].efficiency).toMatchObject({ allocative: { mean: 1 }, revenue: { mean: 0 } });
  });

  test("average to the market's net efficiency", async () => {
    const [{ standings, efficiency }] = (await tournament(small)).results;
    const mean = standings.reduce((sum, standing) => sum + standing.mean, 0) / standings.length;
    expect(mean).toBeCloseTo(efficiency.net.mean, 12);
  });

  test('have the interval that a t table gives', async () => {
    const means = [];
    for (const trials of [1, 2, 3]) {
      means.push((await tournament({ ...small, agents: ['truthful'], trials })).results[0].standings[0]);
    }
    const scores = means.map(({ mean }, at) => mean * (at + 1) - (means[at - 1]?.mean ?? 0) * at);
    const { mean, high } = means[2];
    const deviation = Math.sqrt(scores.reduce((sum, score) => sum + (score - mean) ** 2, 0) / 2);
    expect(high - mean).toBeCloseTo((4.302653 * deviation) / Math.sqrt(3), 6);
    expect(means[0]).toMatchObject({ low: null, high: null });
  });

  test('count every rejected order', async () => {
    const sloppy = agent('sloppy', (t) => ({ ...truth(t), value: NaN }));
    const { standings } = (await tournament({ ...small, agents: ['truthful', sloppy] })).results[0];
    expect(standings[1]).toMatchObject({ agent: 'sloppy', mean: 0, faults: 4 * 120, traded: 0, wait: null });
  });
});

test('within a trial each entrant plays each trader once', async () => {
  const seen = { a: [], b: [], c: [] };
  const agents = Object.keys(seen).map((name) => agent(name, (t) => (seen[name].push(t.id), truth(t))));
  await tournament({ size: 10, trials: 1, agents });
  expect(new Set(seen.a).size).toBe(20);
  for (const ids of Object.values(seen)) expect(ids.toSorted()).toEqual([...new Set(seen.a)].sort());
});

test('the order of plugins changes nothing, and neither does another mechanism', async () => {
  const agents = ['random-lie', 'truthful', 'random-lie', 'shade'];
  const both = await tournament({ ...small, agents, mechanisms: ['greedy', 'chain-ewma'] });
  const reversed = { agents: agents.toReversed(), mechanisms: ['chain-ewma', 'greedy'] };
  expect(await tournament({ ...small, ...reversed })).toEqual(both);
  expect((await tournament({ ...small, agents, mechanisms: ['greedy'] })).results).toEqual([both.results[1]]);
});

describe('ties', () => {
  test('two copies of a deterministic agent score the same, to the last bit', async () => {
    const [result] = (await tournament({ ...small, agents: ['truthful', 'truthful', 'truthful'] })).results;
    expect(result.standings.map(({ agent, place }) => [agent, place])).toEqual([
      ['truthful', 1],
      ['truthful#2', 1],
      ['truthful#3', 1],
    ]);
    for (const difference of result.differences) expect(difference).toMatchObject({ mean: 0, high: 0 });
  });

  test('two copies of a randomised agent are called different in about 5% of tournaments', async () => {
    let different = 0;
    for (let seed = 1; seed <= 200; seed++) {
      const agents = ['random-lie', 'random-lie'];
      const { results } = await tournament({ size: 50, trials: 8, seed, agents, mechanisms: ['greedy'] });
      if (results[0].differences[0].significant) different++;
    }
    // A true rate of 5% gives from 3 to 17 in 200 with a chance of 98%.
    expect(different).toBeGreaterThanOrEqual(3);
    expect(different).toBeLessThanOrEqual(17);
  });

  test('more pairs widen each interval', async () => {
    const options = { ...small, mechanisms: ['greedy'], headToHead: true };
    const pair = async (agents) =>
      (await tournament({ ...options, agents })).results[0].headToHead.differences.find(
        ({ agent, versus }) => agent !== 'delay' && versus !== 'delay',
      );
    const [alone, ofThree] = [await pair(['shade', 'truthful']), await pair(['shade', 'truthful', 'delay'])];
    // Student's t with 3 degrees of freedom, at 5% and at a third of that.
    expect((ofThree.high - ofThree.mean) / (alone.high - alone.mean)).toBeCloseTo(4.856657 / 3.182446, 5);
  });
});

test('head to head is the tournament of each pair alone', async () => {
  const options = { ...small, mechanisms: ['greedy'] };
  const { headToHead } = (
    await tournament({ ...options, agents: ['truthful', 'shade', 'random-lie'], headToHead: true })
  ).results[0];
  const { standings } = (await tournament({ ...options, agents: ['truthful', 'random-lie'] })).results[0];
  const mean = (label) => standings.find(({ agent }) => agent === label).mean;
  expect(headToHead.agents).toEqual(['random-lie', 'shade', 'truthful']);
  expect([headToHead.matrix[0][2], headToHead.matrix[2][0]]).toEqual([mean('random-lie'), mean('truthful')]);
  expect(headToHead.matrix[1][1]).toBeNull();
});

describe('broken plugins', () => {
  const shy = defineAgent({
    name: 'shy',
    create: () => (market) =>
      market.arrivals$.pipe(
        tap(() => {
          if (market.rules.visibility === 'open') throw new Error('too public');
        }),
        map(truth),
      ),
  });

  test('an agent is out only under the mechanism where it broke', async () => {
    const agents = ['random-lie', 'truthful'];
    const { results, disqualified } = await tournament({
      ...small,
      agents: [...agents, shy],
      mechanisms: ['greedy', 'open-outcry'],
    });
    expect(disqualified).toMatchObject([{ agent: 'shy', mechanism: 'open-outcry' }]);
    expect(disqualified[0].problem).toContain('too public');
    expect(results[0].standings).toHaveLength(3);
    expect([results[1]]).toEqual(
      (await tournament({ ...small, agents, mechanisms: ['open-outcry'] })).results,
    );
  });

  test('a field in which everybody breaks has no standings', async () => {
    const options = { agents: [shy], mechanisms: ['open-outcry'], headToHead: true, evolve: true };
    const { results, disqualified } = await tournament({ ...small, ...options });
    expect([results[0].standings, disqualified.length]).toEqual([[], 1]);
  });

  test('a mechanism that breaks stops the tournament', async () => {
    const broken = defineMechanism({ name: 'broken', create: () => () => undefined });
    await expect(tournament({ ...small, mechanisms: [broken] })).rejects.toThrow(
      'The mechanism broken broke',
    );
  });
});
