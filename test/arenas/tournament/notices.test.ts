import { filter, map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { run, sweep, tournament, tune } from '../../../arenas/node/index.js';
import { generateTraders } from '../../../engine/index.js';
import { defineAgent } from '../../../sdk/index.js';

const truth = ({ id, departure, value }) => ({ trader: id, departure, value });
const agent = (name, toOrder, more = {}) =>
  defineAgent({ name, ...more, create: () => (market) => market.arrivals$.pipe(map(toOrder)) });
const claiming = (name, valueOf) => agent(name, (trader) => ({ ...truth(trader), value: valueOf(trader) }));
const trader = (id, side, arrival, departure, value) => ({ id, side, arrival, departure, value });

const ordinary = { size: 200, trials: 10, mechanisms: ['greedy'] };
const codesOf = ({ notices }) => notices.map(({ code }) => code);
const messagesOf = ({ notices }, wanted) =>
  notices.flatMap(({ code, message }) => (code === wanted ? message : []));
const against = (entrant, more = {}) => tournament({ ...ordinary, agents: ['truthful', entrant], ...more });

test.each(['chain-mcafee', 'posted-queue', 'greedy', 'open-outcry'])(
  'the default field under %s has none',
  async (mechanism) => {
    expect((await tournament({ ...ordinary, mechanisms: [mechanism] })).notices).toEqual([]);
  },
);

describe('an entrant', () => {
  test('in the wrong unit is named, and not one that follows its prices', async () => {
    const agents = ['truthful', 'gd', claiming('pence', ({ value }) => 100 * value)];
    const result = await tournament({ ...ordinary, agents, mechanisms: ['open-outcry'] });
    for (const code of ['out-of-scale', 'losses-feed-others']) {
      expect(messagesOf(result, code)).toEqual([expect.stringMatching(/^pence .*--solo/)]);
    }
  });

  test('is out of scale with claims far too low, and not with values that drift far', async () => {
    const low = await against(claiming('pounds', ({ value }) => value / 100));
    expect(messagesOf(low, 'out-of-scale')).toEqual([expect.stringMatching(/^pounds claims less than/)]);
    expect(codesOf(await against('zic', { volatility: 0.2, spread: 1 }))).not.toContain('out-of-scale');
  });

  test('with a rare, ruinous bid makes scores hang on a few trades', async () => {
    const slip = claiming('slip', ({ side, value }) =>
      side === 'buyer' && Math.round(value * 1e4) % 600 === 0 ? 100 * value : value,
    );
    expect(messagesOf(await against(slip), 'few-large-trades')).toEqual([expect.stringContaining('slip')]);
  });

  test('that forgets the sellers, or misnames a field, is told which', async () => {
    const buying = defineAgent({
      name: 'buying',
      create: () => (market) =>
        market.arrivals$.pipe(
          filter(({ side }) => side === 'buyer'),
          map(truth),
        ),
    });
    expect((await against(buying)).notices).toEqual([
      { code: 'no-orders', message: expect.stringContaining('buying sent no order for 50.0%') },
    ]);
    expect((await against(agent('echo', (own) => own))).notices).toEqual([
      {
        code: 'orders-rejected',
        message: expect.stringMatching(/^echo .* 100.0%.*"id" in place of "trader"/),
      },
    ]);
    expect(codesOf(await against(claiming('nan', () => NaN)))).toEqual(['orders-rejected']);
  });

  test.each([
    () => Date.now(),
    () => new Date(),
    () => Date(),
    () => performance.now(),
    () => process.hrtime.bigint(),
  ])('that calls %s reads the clock', async (clock) => {
    const timed = agent('timed', (own) => (clock(), truth(own)));
    expect(codesOf(await run({ size: 100, agents: [timed] }))).toEqual(['reads-clock']);
  });

  test('that only makes a date does not', async () => {
    const dated = agent('dated', (own) => (new Date(0), truth(own)));
    expect((await run({ size: 100, agents: [dated] })).notices).toEqual([]);
  });

  test('for open markets has a notice in sealed ones alone', async () => {
    const result = await against(agent('crier', truth, { needs: 'open' }), {
      mechanisms: ['greedy', 'open-outcry'],
    });
    expect(result.notices).toEqual([
      { code: 'needs-open-market', message: expect.stringMatching(/^crier .* under greedy books/) },
    ]);
  });

  test('that trains on given traders has a notice, in every command', async () => {
    const traders = [1, 2].flatMap((at) => [
      trader(`b${at}`, 'buyer', at, at, 10),
      trader(`s${at}`, 'seller', at, at, 2),
    ]);
    const options = { traders, agents: [agent('student', truth, { training: 1 })] };
    for (const result of [
      await run(options),
      await tournament(options),
      await sweep({ ...options, vary: { patience: [0, 1] }, trials: 1 }),
      await tune({ ...options, mechanism: 'chain-ewma', trials: 1 }),
    ]) {
      expect(messagesOf(result, 'trains-on-scored-traders')).toHaveLength(1);
    }
  });

  test('that moves the posted price with some of its traders, for the others, is explained', async () => {
    // A seller who cannot trade asks less, which brings the next price within its buyer's reach.
    const traders = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((day) => [
      trader(`idle${day}`, 'seller', 3 * day + 1, 3 * day + 1, 25),
      trader(`b${day}`, 'buyer', 3 * day + 2, 3 * day + 2, 20),
      trader(`s${day}`, 'seller', 3 * day + 2, 3 * day + 2, 1),
    ]);
    const mover = claiming('mover', ({ id, value }) => (id.startsWith('idle') ? 6 : value));
    const options = {
      traders,
      solo: true,
      share: 0.5,
      trials: 200,
      agents: ['truthful', 'shade:margin=0', mover],
    };
    const queue = await tournament({ ...options, mechanisms: ['posted-queue:smoothing=1'] });
    expect(messagesOf(queue, 'misreporter-wins')).toEqual([
      expect.stringMatching(/mover misreported .* the lies served it: .* many traders/),
    ]);
    expect(codesOf(await against('shade'))).toEqual([]);
  });

  test('that wins a shared market by harming its rivals is not said to have been served by its lies', async () => {
    // At a price of 10, a buyer has 1 and a seller 9. The spoiler's buyer stays out unless its seller is its own.
    const traders = Array.from({ length: 60 }, (_, at) =>
      trader(
        `${at % 2 ? 'z' : 'a'}${at}`,
        at % 2 ? 'buyer' : 'seller',
        1 + (at >> 1),
        1 + (at >> 1),
        at % 2 ? 11 : 1,
      ),
    );
    let selling = 0;
    const spoiler = claiming('spoiler', ({ side, arrival, value }) => {
      if (side === 'seller') selling = arrival;
      return side === 'buyer' && selling !== arrival ? 9 : value;
    });
    const options = {
      traders,
      mechanisms: ['posted-queue:rule=fixed,price=10'],
      agents: ['truthful', spoiler],
    };
    const alone = await tournament({ ...options, solo: true });
    expect(alone.results[0].standings[0].agent).toBe('truthful');
    const shared = await tournament(options);
    expect(messagesOf(shared, 'misreporter-wins')).toEqual([
      expect.stringMatching(/Either the lies served it .* or they .* cost its rivals more.* --solo/),
    ]);
  });

  test('that beats a slower truthful one is not said to have won by misreporting', async () => {
    const result = await against('shade:margin=0.001', {
      mechanisms: ['chain-mcafee'],
      latency: { truthful: 3 },
    });
    expect(result.results[0].differences).toMatchObject([{ versus: 'truthful', significant: true }]);
    expect(codesOf(result)).not.toContain('misreporter-wins');
  });
});

test('too few trials or trades name the leader, and copies of one market count once', async () => {
  const few = await against('shade', { trials: 5 });
  expect(few.notices).toEqual([
    { code: 'too-few-to-rank', message: expect.stringContaining('shade is first') },
  ]);
  const traders = [trader('b', 'buyer', 1, 1, 10), trader('s', 'seller', 1, 1, 2)];
  expect(codesOf(await against('shade', { traders, size: undefined, trials: 100 }))).toEqual([
    'too-few-to-rank',
  ]);
});

describe('a market that hardly trades', () => {
  const reasonFor = async (options) => messagesOf(await run(options), 'hardly-trades').join();

  test('names the main reason', async () => {
    expect(await reasonFor({ size: 500, agents: ['zic'] })).toContain('hardly ever cross');
    expect(await reasonFor({ size: 500, mechanism: 'chain-mcafee:variant=strict' })).toMatch(
      /refused .* K = 6/,
    );
    expect(
      await reasonFor({ size: 500, patience: 0, mechanism: 'posted-queue:rule=fixed,price=1' }),
    ).toContain('priced out');
  });

  test('names what set the patience', async () => {
    const traders = [
      ...generateTraders({ size: 100, patience: 1, interarrival: 0.1 }),
      trader('slow', 'seller', 1, 41, 99),
    ];
    expect(await reasonFor({ traders, mechanism: 'chain-mcafee:variant=strict' })).toMatch(
      /K = 40 .* the trader slow/,
    );
    expect(await reasonFor({ traders, mechanism: 'chain-mcafee:variant=strict', patience: 45 })).toContain(
      'set by --patience',
    );
  });

  test('is one notice for each mechanism of a sweep', async () => {
    const mechanisms = ['greedy', 'chain-mcafee:variant=strict'];
    const { notices } = await sweep({ size: 100, trials: 2, vary: { patience: [4, 5, 6] }, mechanisms });
    expect(notices).toEqual([
      { code: 'hardly-trades', message: expect.stringContaining('at patience 4 (and at 2 other points)') },
    ]);
  });
});

test('an entrant that stalls the market with asks of twice the cost is named as the likely cause', async () => {
  const dear = claiming('dear', ({ side, value }) => (side === 'seller' ? 2 * value : value));
  const result = await against(dear, { mechanisms: ['posted-queue'] });
  expect(messagesOf(result, 'hardly-trades')).toEqual([expect.stringMatching(/those of dear .*--solo/)]);
});

test('a field in the wrong unit is named', async () => {
  const result = await against('shade', { solo: true, field: claiming('pence', ({ value }) => 100 * value) });
  expect(messagesOf(result, 'out-of-scale')).toEqual([
    expect.stringMatching(/^The field's agent, pence, claims/),
  ]);
});

test('an agent that follows claims far too low is not blamed', async () => {
  const agents = ['gd', 'truthful', claiming('pounds', ({ value }) => value / 100)];
  const result = await tournament({ ...ordinary, agents, mechanisms: ['open-outcry'] });
  expect(messagesOf(result, 'out-of-scale')).toEqual([expect.stringMatching(/^pounds /)]);
});
