import { PluginError } from '../../../engine/index.js';
import type { MarketSpec, PlayedMarket, WaitSettings } from '../../../engine/internal.js';

/** How many of an agent's answers with orders are asked for again. Each may cost money. */
const REPEATED_ANSWERS = 10;
/** An agent that seldom sends orders must not fill the memory with its observations. */
const MOST_CHARACTERS = 10_000_000;

/** An observation and the orders for it, as text. */
interface Answer {
  readonly seen: string;
  readonly orders: string;
}

/** Plays a market from fresh plugins, after a change to its spec. */
type Play = (change: (spec: MarketSpec) => MarketSpec, again: boolean) => Promise<PlayedMarket>;

const listening = (spec: MarketSpec, onAskOf: (seat: number) => WaitSettings['onAsk']): MarketSpec => ({
  ...spec,
  agents: spec.agents.map((agent, seat) => ({
    ...agent,
    waiting: { ...agent.waiting, onAsk: onAskOf(seat) },
  })),
});

const textOf = (orders: readonly unknown[]): string =>
  orders
    .map((order) => {
      const { trader, departure, value, withdraw } = Object(order) as Record<string, unknown>;
      return [trader, departure, value, withdraw].map((field) =>
        Object(field) === field ? '' : String(field),
      );
    })
    .map(String)
    .sort()
    .join('\n');

/** Keeps an agent's first answers. */
function recording(log: Answer[]): WaitSettings['onAsk'] {
  let [answers, characters] = [0, 0];
  return (observation) => {
    if (answers >= REPEATED_ANSWERS || characters > MOST_CHARACTERS) return () => undefined;
    const seen = JSON.stringify(observation);
    characters += seen.length;
    return (orders) => {
      log.push({ seen, orders: textOf(orders) });
      if (orders.length > 0) answers++;
    };
  };
}

/** Plays the start of the market again, and gives the seats that answered the same observations differently. */
async function seatsThatDiffer(play: Play, logs: Map<number, Answer[]>): Promise<Set<number>> {
  const differing = new Set<number>();
  const comparing =
    (seat: number): WaitSettings['onAsk'] =>
    (observation) => {
      if (logs.size === 0) throw new Error('There is nothing left to compare.');
      const log = logs.get(seat);
      const first = log?.shift();
      // Once an agent has seen something else, its orders may rightly differ.
      const isComparable = first?.seen === JSON.stringify(observation);
      if (!isComparable) logs.delete(seat);
      return (orders) => {
        if (isComparable && first.orders !== textOf(orders)) differing.add(seat);
        if (differing.has(seat) || log?.length === 0) logs.delete(seat);
      };
    };
  try {
    await play((spec) => ({ ...listening(spec, comparing), onEvent: undefined, onFill: undefined }), true);
  } catch (error) {
    // This is how the play is cut short. It counts for nothing, so a real fault in it is ignored too.
    if (!(error instanceof PluginError)) throw error;
  }
  return differing;
}

/** Plays a market, and marks as `unrepeatable` the agents that wait and do not give the same orders a second time. */
export async function checkRepeats(play: Play): Promise<PlayedMarket> {
  const logs = new Map<number, Answer[]>();
  const played = await play(
    (spec) => listening(spec, (seat) => recording(logs.set(seat, []).get(seat)!)),
    false,
  );
  for (const seat of logs.keys()) if (!played.agentStats[seat].waited) logs.delete(seat);
  if (logs.size === 0) return played;
  const differing = await seatsThatDiffer(play, logs);
  const agentStats = played.agentStats.map((stats, seat) => ({
    ...stats,
    unrepeatable: differing.has(seat),
  }));
  return { ...played, agentStats };
}
