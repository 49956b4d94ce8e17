import { EMPTY, merge, map, filter } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { loadAgent, loadMechanism, pluginTraits } from '../../../arenas/core/plugins/load.js';
import { Recorder } from '../../../arenas/report/recording/recorder.js';
import { pack, unpack } from '../../../arenas/report/recording/packing.js';
import { PluginFiles } from '../../../arenas/node/loader/plugin-files.js';
import { runArena } from '../../../arenas/run/run.js';
import { hostFor } from '../../../arenas/web/host.js';
import { Clock } from '../../../arenas/web/replay/clock.js';
import { bookAt, scoreAt, seenBy, topAt, wholeScene } from '../../../arenas/web/replay/scene.js';
import { fateOf } from '../../../arenas/web/replay/story.js';
import { simulate } from '../../../engine/simulate.js';
import { createRandom, defineAgent, defineMechanism, withdraw } from '../../../sdk/index.js';

const files = new PluginFiles();
const MECHANISMS = ['chain-mcafee', 'greedy', 'open-outcry', 'continuous', 'dealer-queue:capital=500'];

/** Two crowds with a long gap between them. */
function crowd(size) {
  const random = createRandom(1, 'crowd');
  return Array.from({ length: size }, (_, at) => {
    const arrival = random.integer(1, 15) + (at % 2) * 1000;
    const side = random.integer(0, 1) ? 'buyer' : 'seller';
    return {
      id: `t${at}`,
      side,
      arrival,
      departure: arrival + random.integer(0, 3),
      value: random.between(50, 150),
    };
  });
}

/** Lies, revises, withdraws and errs, and keeps all that it was told by the end of each period. */
function restless() {
  const told = { books: [], fills: [], traders: [], utility: 0 };
  const byPeriod = new Map();
  const agent = defineAgent({
    name: 'restless',
    create: () => (market) => {
      const random = createRandom(2, 'restless');
      let previous;
      const remember = () => byPeriod.set(previous, structuredClone(told));
      market.ticks$.subscribe({
        next: ({ period }) => (remember(), (previous = period)),
        complete: remember,
      });
      market.books$.subscribe((book) => told.books.push(book));
      market.fills$.subscribe((fill) => told.fills.push(fill));
      market.arrivals$.subscribe(({ id }) => told.traders.push(id));
      market.outcomes$.subscribe(({ utility = 0 }) => (told.utility += utility));
      const order = (trader) =>
        random.integer(0, 3) === 0
          ? withdraw(trader)
          : { trader, departure: market.period + random.integer(0, 2), value: random.between(50, 150) };
      const again = market.ticks$.pipe(
        map(() => told.traders.at(-random.integer(1, 3))),
        filter(Boolean),
      );
      return merge(market.arrivals$.pipe(map(({ id }) => id)), again, again).pipe(map(order));
    },
  });
  return { agent, byPeriod };
}

async function record(name, traders, agents, window) {
  const mechanism = await loadMechanism(name, { files });
  const { open, delayed } = pluginTraits(mechanism);
  const recorder = new Recorder(
    agents.map((agent) => agent.label ?? agent.name),
    window,
  );
  const books = [];
  const onEvent = (event) => (event.type === 'book' ? books.push(event) : recorder.take(event));
  const result = simulate({ traders, mechanism, agents, patience: 3, onEvent });
  const rules = {
    patience: 3,
    visibility: open ? 'open' : 'sealed',
    settlement: delayed ? 'delayed' : 'immediate',
  };
  return { result, books, recording: unpack(pack([recorder.finish({ title: name, rules })]))[0] };
}

const truthful = await loadAgent('truthful', { files });
const plain = (orders) =>
  orders.map(({ trader, arrival, departure, value }) => ({ trader, arrival, departure, value }));

function expectBook(scene, { period, bids, asks }) {
  expect(plain(bookAt(scene, period, 'buyer'))).toEqual(plain(bids));
  expect(plain(bookAt(scene, period, 'seller'))).toEqual(plain(asks));
  const { buyer, seller } = topAt(scene, period);
  expect([buyer?.trader, seller?.trader]).toEqual([bids[0]?.trader, asks[0]?.trader]);
}

describe.each(MECHANISMS)('under %s', (name) => {
  it.each([{}, { from: 8 }, { from: 8, bytes: 30_000 }])(
    "has the engine's books and scores in %o",
    async (window) => {
      const { result, books, recording } = await record(
        name,
        crowd(160),
        [restless().agent, truthful],
        window,
      );
      const scene = wholeScene(recording);
      const clock = new Clock(recording.spans);
      const held = books.filter(({ period }) => period >= (window.from ?? 0) && period <= scene.known);
      expect(held.map((_, step) => clock.periodAt(step))).toEqual(held.map(({ period }) => period));
      expect(scene.known < recording.market.last).toBe('bytes' in window);
      expect(JSON.stringify(recording).length).toBeLessThan((window.bytes ?? Infinity) + 300);
      for (const book of held) {
        expectBook(scene, book);
        for (const score of scene.scores) {
          const ended = result.outcomes.filter(
            ({ agent, period }) => agent === score.label && period <= book.period,
          );
          expect(scoreAt(score, book.period)).toBeCloseTo(
            ended.reduce((sum, { utility }) => sum + utility, 0),
            9,
          );
        }
      }
      expect(recording.fills.length).toBeGreaterThan(0);
      expect(recording.fills).toEqual(
        result.fills.filter((fill) => held.some(({ period }) => period === fill.period)),
      );
      result.agents.forEach(({ utility }, at) => expect(recording.agents[at].final).toBeCloseTo(utility, 9));
    },
  );

  it('shows an agent exactly what its streams had brought', async () => {
    const { agent, byPeriod } = restless();
    const { books, recording } = await record(name, crowd(80), [agent, truthful]);
    const whole = wholeScene(recording);
    for (const { period } of books) {
      const told = byPeriod.get(period);
      const scene = seenBy(whole, 0, period);
      expect([...scene.traders.keys()]).toEqual(told.traders);
      expect(scene.fills).toEqual(told.fills);
      expect(books.filter((book) => topAt(scene, book.period)).length).toBe(told.books.length);
      if (told.books.length > 0) expectBook(scene, told.books.at(-1));
      const others = scene.stints.filter(({ trader }) => !scene.traders.has(trader));
      expect(others.filter(({ to }) => to > (told.books.at(-1)?.period ?? 0))).toEqual([]);
      expect(scene.scores.map((score) => scoreAt(score, Infinity))).toEqual([
        expect.closeTo(told.utility, 9),
      ]);
    }
  });
});

it('holds no period in part', async () => {
  const traders = crowd(100).map((trader) => ({ ...trader, arrival: 1, departure: 1 }));
  const { recording, result } = await record('greedy', traders, [truthful], { bytes: 2000 });
  expect(recording).toMatchObject({ spans: [], traders: [], fills: [], market: { traders: 100 } });
  expect(recording.agents[0].final).toBeCloseTo(result.agents[0].utility, 9);
});

it('gives each period one score', async () => {
  const { recording } = await record('greedy', crowd(100), [restless().agent]);
  const periods = wholeScene(recording).scores[0].steps.map(({ period }) => period);
  expect(recording.fills.length).toBeGreaterThan(periods.length / 2);
  expect(periods).toEqual([...new Set(periods)]);
});

it('leaves the last periods out of a page until it fits', async () => {
  const { recording, books } = await record('greedy', crowd(160), [truthful]);
  const packed = pack([recording], 4000);
  const scene = wholeScene(unpack(packed)[0]);
  expect([packed.length <= 4000, scene.known < recording.market.last]).toEqual([true, true]);
  for (const book of books.filter(({ period }) => period <= scene.known)) expectBook(scene, book);
  expect(unpack(pack([recording], 10))[0]).toMatchObject({ spans: [], traders: [] });
});

it("opens a later window with the dealer's figures as they stood", async () => {
  const options = { size: 60, mechanism: 'dealer-queue:capital=500' };
  const recorded = async (replayFrom) => {
    const given = runArena.schema.parse({ ...options, replayFrom });
    const { replays, result } = await runArena.play({ ...hostFor(given), records: true }, given);
    return { figures: wholeScene(replays[0].recordings[0]).figures, result };
  };
  const at = (figures, period) => figures.map(({ points }) => points.findLast(([from]) => from <= period)[1]);
  const [{ figures, result }, late] = [await recorded(), await recorded(30)];
  expect(figures.map(({ name }) => name)).toEqual(['posted price', "dealer's stock", "dealer's cash"]);
  expect(at(late.figures, 30)).toEqual(at(figures, 30));
  expect(at(figures, Infinity).slice(1)).toEqual([
    result.dealer.stock,
    expect.closeTo(result.dealer.cash, 9),
  ]);
});

describe('what became of B', () => {
  const B = { id: 'B', side: 'buyer', arrival: 1, departure: 2, value: 10 };
  const S = { id: 'S', side: 'seller', arrival: 2, departure: 2, value: 4 };
  const agentOf = (orders) =>
    defineAgent({ name: 'own', create: () => (market) => orders(market.arrivals$) });
  const claiming = (claim) =>
    agentOf((arrivals$) =>
      arrivals$.pipe(
        map(({ id, departure, value }) => ({ trader: id, departure, value, ...(id === 'B' && claim) })),
      ),
    );
  it.each([
    [[S], truthful, 'It bought from S at 7 in period 2. Its true value is 10, so its utility is 3.'],
    [[], truthful, 'Its order expired in period 2: in periods 1 to 2, the book had no ask.'],
    [[{ ...S, value: 10.0000001 }], truthful, 'Any bid above 10.0000001 would have passed that test.'],
    [
      [S],
      claiming({ value: 3 }),
      'Any bid above 4 would have passed that test, as would its true value of 10.',
    ],
    [
      [{ ...S, arrival: 3, departure: 3 }],
      claiming({ departure: 3 }),
      'due in period 3, after its true departure, and is worth nothing to it. Its utility is -7.',
    ],
    [
      [S],
      claiming({ departure: 1 }),
      'no ask. Its order covered only period 1 of its true stay, periods 1 to 2.',
    ],
    [[], { ...truthful, latency: 1 }, 'Its order covered only period 2 of its true stay, periods 1 to 2.'],
    [[S], claiming({ value: -1 }), "had rejected its agent's orders"],
    [[S], { ...truthful, latency: 2 }, 'latency had kept its order from reaching the market in time'],
    [[S], agentOf(() => EMPTY), 'its agent had sent no order for it.'],
  ])('is told in case %#', async (others, agent, words) => {
    const scene = wholeScene((await record('greedy', [B, ...others], [agent])).recording);
    expect(fateOf(scene, scene.traders.get('B')).join(' ')).toContain(words);
  });

  it.each([
    ['refused', 'Its order was refused in period 1. The mechanism gave no reason.'],
    [
      'nothing',
      'Its order expired in period 2. The mechanism gave no reason. ' +
        "The prices crossed in period 2: S's ask of 4, against its bid of 10.",
    ],
  ])('is given as facts alone, where a mechanism returns %s and no reason', async (field, story) => {
    const silent = defineMechanism({
      name: 'silent',
      create:
        () =>
        ({ book }) => ({ matches: [], [field]: book }),
    });
    const scene = wholeScene((await record(silent, [B, S], [truthful])).recording);
    expect(fateOf(scene, scene.traders.get('B')).join(' ')).toBe(story);
  });

  it("keeps the mechanism's reasons from the agent", async () => {
    const whole = wholeScene(
      (await record('chain-fixed:price=11', [B, { ...S, arrival: 1 }], [truthful])).recording,
    );
    const stories = [whole, seenBy(whole, 0, 6)].map((scene) =>
      fateOf(scene, scene.traders.get('B')).join(' '),
    );
    expect(stories.map((story) => story.includes('posted price of 11'))).toEqual([true, false]);
  });

  it('keeps a sealed partner from the agent until the trade is public', async () => {
    const whole = wholeScene((await record('greedy', [B, S], [truthful])).recording);
    const firstSentence = (now) => fateOf(seenBy(whole, 0, now), whole.traders.get('B'))[0];
    expect([5, 6].map(firstSentence)).toEqual([
      'It bought at 7 in period 2.',
      'It bought from S at 7 in period 2.',
    ]);
  });
});
