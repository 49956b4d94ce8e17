import { longestStay } from '../../../engine/internal.js';
import type { MarketSource } from '../../core/markets/source.js';
import type { Notice } from '../../core/notice.js';
import { count, listed, percent } from '../../core/format.js';
import { SOLO } from './agent-notices.js';
import { THIN, type MarketEvidence, type Obstacle, type SelfTradeEvidence } from './evidence.js';
import { groupsOf, placesOf, type PlayEvidence, type Place } from './play-evidence.js';

/** What set the maximal patience, and how to lower it. */
function originOf(patience: number, { traders, scenario }: MarketSource): string {
  if (scenario) return "Shorten the scenario's longest stays, or the patience that it is given.";
  if (!traders) return 'Try a lower --patience.';
  const longest = longestStay(traders);
  if (longest < patience)
    return `That was set by --patience; the longest stay is ${count(longest)}, so lower it.`;
  const { id } = traders.find(({ arrival, departure }) => departure - arrival === longest)!;
  return `That is the longest stay, of the trader ${id}. Shorten the longest stays to lower it.`;
}

const REASONS: Record<Obstacle, (play: PlayEvidence, source: MarketSource) => string> = {
  refused: ({ patience }, source) =>
    'Traders were most often refused at admission, where an order must beat every earlier period in which it could have come, ' +
    `back to the maximal patience K = ${count(patience)} before its departure. ${originOf(patience, source)}`,
  pricedOut: () =>
    "Traders were most often priced out: they lost, and were not allowed to wait. The mechanism's prices may miss these " +
    'values, or its books may be too thin. Try another price rule (adaptive suits real order flow), or a longer clearEvery. Another --prior may help too.',
  expired: () =>
    'Orders most often waited until their departure and never traded. The book may be too thin for this mechanism, or its price may miss these values: try a busier market, or another mechanism.',
  unordered: () => 'For too many traders, no valid order reached the market.',
  uncrossed: () =>
    "The agents' quotes hardly ever cross: bids stay below asks, whatever the mechanism does. " +
    "Narrow the agents' margins (for zic and shaver, the floor and the ceiling), or widen the values with --spread.",
};

const UNSERVED = { refused: 'refused at admission', pricedOut: 'priced out', expired: 'left waiting' };

function mainObstacle(market: MarketEvidence): Obstacle {
  const obstacles = Object.keys(REASONS) as Obstacle[];
  return obstacles.reduce((main, other) => ((market[other] ?? 0) > (market[main] ?? 0) ? other : main));
}

function reasonOf(play: PlayEvidence, source: MarketSource, shared: boolean): string {
  const { market, agents } = play;
  const obstacle = mainObstacle(market!);
  const suspects = agents.flatMap(({ name, evidence }) => {
    const example = evidence?.hugeExample ?? evidence?.farExample ?? evidence?.tinyExample;
    return example ? [`${name} (such as ${example})`] : [];
  });
  if (suspects.length === 0 || obstacle === 'uncrossed' || obstacle === 'unordered')
    return REASONS[obstacle](play, source);
  return (
    `Traders were most often ${UNSERVED[obstacle]}. The likely cause is claims far from the market's values, which can ` +
    `pull its prices out of reach: those of ${listed(suspects)}.${shared ? ` ${SOLO}` : ''}`
  );
}

/** One notice for each mechanism that hardly trades, with the figures of the first such point. */
export function marketNotices(
  plays: readonly PlayEvidence[],
  source: MarketSource,
  shared: boolean,
): Notice[] {
  const thin = plays.filter(({ market }) => market && market.trades < THIN * market.optimalTrades);
  return groupsOf(thin, ({ mechanism }) => mechanism).map((seen) => {
    const market = seen[0].market!;
    const share = market.trades / market.optimalTrades;
    const trades = share === 0 ? 'none' : share < 0.001 ? 'less than 0.1%' : percent(share);
    const message =
      `The market hardly trades under ${placesOf(seen)}: it makes ${trades} of the optimum's trades, ` +
      `so its figures are based on little data. ${reasonOf(seen[0], source, shared)}`;
    return { code: 'hardly-trades', message };
  });
}

export const STORAGE =
  'The optimum assumes that nothing is stored, so an auctioneer who keeps stock can have an efficiency above 1. ' +
  'It stores items at no cost, and what it has left at the end is worth nothing.';

/** A loss on unsold stock of less than this share of the optimum is ordinary. */
const ORDINARY_LOSS = 0.1;

const unsoldShare = ({ market }: PlayEvidence): number =>
  (market?.unsold ?? 0) / (market?.optimalTrades || 1);

/** Whether the dealer never bought. If it had, there would be a trade that is not idle, or unsold stock. */
const isIdle = ({ market }: PlayEvidence): boolean =>
  market !== undefined && market.idleTrades === market.trades && market.unsold === undefined;

function idleNotice(seen: readonly PlayEvidence[]): Notice {
  const why = seen[0].market!.cashless
    ? 'It had no cash for the sellers who waited, or too little: it has only its capital and its profit from earlier trades. ' +
      'Give it more capital, enough for a few items. For dealer-queue, that is the parameter capital.'
    : "A dealer buys only from a seller who is left waiting, and dealer-queue's only within its capacity and before its closing.";
  return {
    code: 'dealer-idle',
    message: `Under ${placesOf(seen)}, the dealer never bought anything, so the figures are those of a market without one. ${why}`,
  };
}

export function dealerNotices(plays: readonly PlayEvidence[]): Notice[] {
  const storing = plays.filter((play) => play.traits.deals && !isIdle(play));
  const dealers = [...new Set(storing.map(({ mechanism }) => mechanism))];
  const idle = groupsOf(
    plays.filter(isIdle),
    ({ mechanism, market }) => `${!market!.cashless} ${mechanism}`,
  ).map(idleNotice);
  if (dealers.length === 0) return idle;
  const losing = plays.filter((play) => unsoldShare(play) > ORDINARY_LOSS);
  return [
    ...idle,
    ...groupsOf(losing, ({ mechanism }) => mechanism).map((seen) => ({
      code: 'unsold-stock',
      message:
        `Under ${placesOf(seen)}, the dealer was left with stock that cost about ${percent(unsoldShare(seen[0]))} of the optimum. That is ` +
        'written off, and can take efficiency below 0. Try a longer market or, for dealer-queue, a higher closing or a lower capacity.',
    })),
    { code: 'dealer-stores', message: `Under ${listed(dealers)} the auctioneer is a dealer. ${STORAGE}` },
  ];
}

/** Where many owners both buy and sell, a few meet themselves by chance. A smaller share hardly shows in a figure. */
const ORDINARY_SELF_TRADE = 0.01;

type OwnersSeen = Place & { readonly market: SelfTradeEvidence | undefined };

/** The share of the surplus that owners made with themselves. Lies can make either surplus negative. */
const selfShare = ({ market: { selfSurplus = 0, surplus = 0 } = {} }: OwnersSeen): number =>
  selfSurplus === 0 ? 0 : Math.abs(selfSurplus / surplus);

function selfTradeEffect(seen: OwnersSeen): string {
  const { selfSurplus = 0, surplus = 0 } = seen.market!;
  if (surplus <= 0) return `${selfSurplus > 0 ? 'gain' : 'lose'} surplus, in a market that makes none in all`;
  const share = percent(selfShare(seen));
  return selfSurplus > 0 ? `make ${share} of the surplus` : `lose as much as ${share} of the surplus`;
}

/** One notice for each mechanism under which owners trade with themselves, with the figure of the point where they do so most. */
export function selfTradeNotices(plays: readonly OwnersSeen[]): Notice[] {
  const affected = plays.filter((seen) => selfShare(seen) > ORDINARY_SELF_TRADE);
  return groupsOf(affected, ({ mechanism }) => mechanism).map((points) => {
    const seen = points.toSorted((a, b) => selfShare(b) - selfShare(a));
    return {
      code: 'self-trades',
      message:
        `Under ${placesOf(seen)}, trades in which an owner buys from itself ${selfTradeEffect(seen[0])}. Mechanisms do not see ` +
        'owners, so these count like any others, in the optimum too, though an owner needs no market for them. ' +
        "To measure only trade between owners, first take out those of each owner's buyers and sellers that could serve each other.",
    };
  });
}
