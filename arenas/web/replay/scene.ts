import { Sum } from '../../../engine/internal.js';
import type { Fill, MarketRules, Side } from '../../../sdk/index.js';
import type {
  RecordedEnding,
  RecordedRejection,
  RecordedTrader,
  Recording,
} from '../../report/recording/recording.js';
import { bestFirst, stintsOf, topsOf, type Stint, type Top } from './books.js';
import { lastUpTo } from './clock.js';

/** An agent's running score. */
export interface Score {
  readonly agent: number;
  readonly label: string;
  readonly latency?: number;
  readonly opening: number;
  readonly steps: readonly { readonly period: number; readonly total: number }[];
  readonly final?: number;
}

/** One of the mechanism's figures. Each value holds from its period until the next one's. */
export interface Series {
  readonly name: string;
  readonly isPrice?: boolean;
  readonly points: (readonly [period: number, value: number])[];
}

/** All that a viewer knows. The panels draw from this alone, so none can show an agent more than it saw. */
export interface Scene {
  readonly rules: MarketRules;
  /** The window's first period. */
  readonly first: number;
  /** The last period whose book and trades are known. */
  readonly known: number;
  /** The viewer, if it is an agent. */
  readonly seat?: number;
  /** The traders whose true types are known, by id. */
  readonly traders: ReadonlyMap<string, RecordedTrader>;
  readonly stints: readonly Stint[];
  readonly tops: readonly Top[];
  readonly fills: readonly Fill[];
  readonly rejections: readonly RecordedRejection[];
  readonly scores: readonly Score[];
  readonly figures: readonly Series[];
}

function scoresOf({ agents, traders }: Recording): Score[] {
  const scores = agents.map((agent, place) => ({ ...agent, agent: place, steps: [] as Score['steps'][0][] }));
  const sums = agents.map(() => new Sum());
  const trades = traders.flatMap(({ agent, ending }) =>
    ending?.status === 'traded' ? { agent, ...ending } : [],
  );
  for (const { agent, period, utility } of trades.sort((a, b) => a.period - b.period)) {
    sums[agent].add(utility);
    const { steps } = scores[agent];
    // A period has one score: the sum part-way through its trades is not one.
    if (steps.at(-1)?.period === period) steps.pop();
    steps.push({ period, total: agents[agent].opening + sums[agent].total });
  }
  return scores;
}

function seriesOf({ figures }: Recording): Series[] {
  const byName = new Map<string, Series>();
  for (const { name, isPrice, period, value } of figures) {
    if (!byName.has(name)) byName.set(name, { name, isPrice, points: [] });
    const { points } = byName.get(name)!;
    if (points.at(-1)?.[0] === period) points.pop();
    points.push([period, value]);
  }
  return [...byName.values()];
}

/** The scene for an observer, who knows everything, the future included. The recording must hold a period. */
export function wholeScene(recording: Recording): Scene {
  const { rules, spans, traders, fills, rejections } = recording;
  const stints = stintsOf(recording);
  const [{ first }] = spans;
  return {
    rules,
    first,
    known: spans.at(-1)!.last,
    traders: new Map(traders.map((trader) => [trader.id, trader])),
    stints,
    tops: topsOf(stints, first),
    fills,
    rejections,
    scores: scoresOf(recording),
    figures: seriesOf(recording),
  };
}

/** An ending as an agent hears of it, which is without the mechanism's reasons. */
const asTold = ({ status, period, price, utility }: RecordedEnding): RecordedEnding => ({
  status,
  period,
  price,
  utility,
});

/** The scene for one agent: what it had been told by the end of a period. */
export function seenBy(whole: Scene, seat: number, now: number): Scene {
  const { rules, first } = whole;
  const known = rules.visibility === 'open' ? now : now - rules.patience - 1;
  const isPast = ({ period }: { period: number }): boolean => period <= now;
  const isPublic = ({ period }: { period: number }): boolean => period <= known;
  const traders = new Map<string, RecordedTrader>();
  for (const trader of whole.traders.values()) {
    if (trader.agent !== seat || trader.arrival > now) continue;
    const { id, claims, ending } = trader;
    traders.set(id, {
      ...trader,
      claims: claims.filter(isPast),
      ending: ending && isPast(ending) ? asTold(ending) : undefined,
    });
  }
  function clipped(stint: Stint): Stint | undefined {
    const until = traders.has(stint.trader) ? now : known;
    return stint.from > until ? undefined : stint.to > until ? { ...stint, to: until } : stint;
  }
  // An agent is not told its latency.
  const { label, opening, steps } = whole.scores[seat];
  return {
    rules,
    first,
    known,
    seat,
    traders,
    stints: whole.stints.flatMap((stint) => clipped(stint) ?? []),
    tops: whole.tops.filter(isPublic).map(({ period, buyer, seller }) => {
      return { period, buyer: buyer && clipped(buyer), seller: seller && clipped(seller) };
    }),
    fills: whole.fills.filter(isPublic),
    rejections: whole.rejections.filter((rejection) => rejection.agent === seat && isPast(rejection)),
    scores: [{ agent: seat, label, opening, steps: steps.filter(isPast) }],
    figures: [],
  };
}

/** One side of a period's book before clearing, best first. */
export const bookAt = ({ stints }: Scene, period: number, side: Side): Stint[] =>
  stints.filter((order) => order.side === side && order.from <= period && period <= order.to).sort(bestFirst);

/** A period's best bid and ask, if the viewer knows that period's book. */
export const topAt = ({ tops, known }: Scene, period: number): Top | undefined =>
  period > known ? undefined : tops[lastUpTo(tops, period, (top) => top.period)];

export const scoreAt = ({ steps, opening }: Score, period: number): number =>
  steps[lastUpTo(steps, period, (step) => step.period)]?.total ?? opening;

/** A trader's trade, if it is public. */
export const fillOf = ({ fills }: Scene, id: string, side: Side): Fill | undefined =>
  fills.find((fill) => fill[side] === id && fill.dealer !== side);
