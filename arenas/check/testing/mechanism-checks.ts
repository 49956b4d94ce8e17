import { PluginError, type Configured } from '../../../engine/index.js';
import { atOnce, forkOf, ruleOf, scoreMarket } from '../../../engine/internal.js';
import type { Auction, BookOrder, Mechanism } from '../../../sdk/index.js';
import type { MarketInput } from './outcome.js';
import { difference, play, transcript } from './play.js';
import { RecordedViolation, Violation, forAll, type Check, type Stage } from './property.js';
import { marketStages } from './random-inputs.js';
import { samenessChecks } from './sameness-checks.js';
import { notingUnread } from './unread-fields.js';

const FORK_ADVICE =
  'A fork must copy everything that its step changes, and `stateless` is for a step that changes nothing.';

/** Markets for a mechanism. It sees only claims, so truthful random types cover every valid order. ZIP adds revisions. */
export function mechanismStages({ plugin }: Configured<Mechanism>): Stage<MarketInput>[] {
  const agents = plugin.visibility === 'open' ? ['truthful', 'truthful', 'truthful', 'zip'] : ['truthful'];
  return marketStages(agents.map((agent) => ({ mechanism: null, agents: [agent] })));
}

/** Another claim under the same id, so that anything that forks share about a trader is wrong afterwards. */
const misreported = (order: BookOrder): BookOrder =>
  Object.freeze({ ...order, departure: order.arrival, value: 2 * order.value + 1 });

/** Carries on from a new fork in every period, after other forks have been given different orders, as in an audit. */
function alwaysForking(first: Auction, onFork: () => void): Auction {
  let auction = first;
  return ({ period, book, arrivals, revised, removed }) => {
    // Each call gets arrays of its own, which it may change.
    const changes = (): object =>
      revised && removed ? { revised: [...revised], removed: [...removed] } : {};
    const successor = forkOf(auction);
    // Not in every period, so that no cycle in a shared state can bring it back in step.
    if (period % 3 === 0) {
      forkOf(auction)({
        period,
        book: book.filter((order) => !arrivals.includes(order)),
        arrivals: [],
        ...changes(),
      });
    } else if (period % 3 === 1) {
      const lies = new Map(
        arrivals.filter(({ arrival }) => arrival === period).map((order) => [order, misreported(order)]),
      );
      const told = (order: BookOrder): BookOrder => lies.get(order) ?? order;
      forkOf(auction)({ period, book: book.map(told), arrivals: arrivals.map(told), ...changes() });
    }
    auction({ period, book: [...book], arrivals: [...arrivals], ...changes() });
    auction = successor;
    onFork();
    return successor({ period, book, arrivals, ...changes() });
  };
}

function compareForks(mechanism: Configured<Mechanism>, input: MarketInput): number {
  const plain = atOnce(transcript({ mechanism }, input));
  let forks = 0;
  const plugin: Mechanism = {
    ...mechanism.plugin,
    create(context) {
      const auction = mechanism.plugin.create(context);
      return auction.fork ? alwaysForking(auction, () => forks++) : auction;
    },
  };
  const playForked = (): string[] => atOnce(transcript({ mechanism: { ...mechanism, plugin } }, input));
  let forked: string[];
  try {
    forked = playForked();
  } catch (error) {
    if (!(error instanceof PluginError)) throw error;
    throw new Violation(`It broke once it was forked: ${error.problem} ${FORK_ADVICE}`, {
      cause: error.cause,
    });
  }
  const change = difference(plain, forked);
  if (!change || forks === 0) return forks;
  // A mechanism that differs from itself, forked or not, is reported by the repeatability check.
  if (difference(plain, atOnce(transcript({ mechanism }, input))) || difference(forked, playForked()))
    return forks;
  throw new Violation(`The market went differently once it was forked: ${change}. ${FORK_ADVICE}`);
}

/** Plays a market with and without `explain`, or `run --out` could give other figures than `run`. */
function compareExplained(mechanism: Configured<Mechanism>, input: MarketInput): void {
  function decisions(explains: boolean): string[] {
    try {
      return atOnce(transcript({ mechanism }, input, explains));
    } catch (error) {
      if (!explains || !(error instanceof PluginError)) throw error;
      throw new RecordedViolation(`It broke once its reasons were wanted: ${error.problem}`, {
        cause: error.cause,
      });
    }
  }
  const [plain, explained] = [decisions(false), decisions(true)];
  const change = difference(plain, explained);
  // A mechanism that differs from itself is reported by the repeatability check.
  if (!change || difference(plain, decisions(false)) || difference(explained, decisions(true))) return;
  throw new RecordedViolation(
    `The market went differently once its reasons were wanted: ${change}. No decision may depend on explain.`,
  );
}

export function mechanismChecks(mechanism: Configured<Mechanism>): Check[] {
  const stages = mechanismStages(mechanism);
  const claim = "every fill passes the engine's checks";
  const ignored = new Set<string>();
  const noting = { ...mechanism, plugin: notingUnread(mechanism.plugin, ignored) };
  return [
    ...samenessChecks({ mechanism }, stages),
    forAll({ name: 'valid-fills', claim, unit: 'trade', basic: true, ignored }, stages, (input) => {
      const { trades } = scoreMarket(atOnce(play({ mechanism }, input)));
      // Chain and the queues give a rule's reasons.
      if (!ruleOf(mechanism.plugin)) compareExplained(noting, input);
      return trades;
    }),
    forAll(
      { name: 'faithful-forks', claim: 'a fork is an independent copy', unit: 'fork' },
      stages,
      (input) => compareForks(mechanism, input),
    ),
  ];
}
