// What the arenas use of the engine beyond its public names. Users cannot import this.
export type { AnswerStore } from './cached.js';
export { createLottery, DEFAULT_SEED, derivedSeed, shuffle, trialSeed } from './chance.js';
export { asConfigured, distinctLabels, paramsCopy, unnumbered, type ParamsOf } from './configure.js';
export { CacheError, OverdueError, thrownBy } from './errors.js';
export { clockReaders, replace, seededIdentity, watchAmbient } from './guard/ambient.js';
export { stopAfterPlay } from './guard/leftovers.js';
export { platform, userFrames, type Platform } from './guard/platform.js';
export {
  expectPromises,
  giveTurn,
  onBehalfOf,
  outOfTurn,
  takeTurn,
  watchTurns,
  whoseTurn,
} from './guard/turn.js';
export { atOnce, promises, waitIfNeeded, type Waiting } from './guard/waiting.js';
export { DEFAULT_TIME_LIMIT, type WaitSettings } from './market/answers.js';
export { CLEARING_FIELDS, Cleared, Exchange, rulesOf, settlementOf } from './market/exchange.js';
export { endingText } from './market/explainer.js';
export { Ledger, settlesInTime, Status, STATUSES, tradeUtility } from './market/ledger.js';
export { LOSSES, lossesOf } from './market/losses.js';
export {
  assignGroups,
  fixedMarkets,
  playing,
  trainAndPlay,
  train,
  type MarketSpec,
  type Assigner,
  type Markets,
} from './market/market-spec.js';
export { OpenBook } from './market/open-book.js';
export { Observer } from './market/observer.js';
export type { MarketSetup } from './market/market-loop.js';
export { PlacedOrder } from './market/placed-order.js';
export { RunningMarket, playMarket, type PlayedMarket } from './market/play-market.js';
export { scoreAgents, scoreMarket, traderOutcomes } from './market/score.js';
export { pausesOf, Seat, type AgentStats } from './market/seat.js';
export { playTruthfully } from './market/truthful-market.js';
export { chainParams } from './mechanisms/chain/chain.js';
export { chainOrderOf, type ChainOrder, type ChainRound } from './mechanisms/chain/chain-order.js';
export { BEST_BID } from './mechanisms/chain/past-round.js';
export { runnerOf, type RuleRunner } from './mechanisms/chain/rule-runner.js';
export { mayNotBuy } from './mechanisms/dealer-queue.js';
export { forkOf } from './mechanisms/steps.js';
export { matchAtPrice } from './mechanisms/matching-rules/match-at-price.js';
export { priceParams } from './mechanisms/posted-prices.js';
export { beats } from './mechanisms/reasons/cause.js';
export { ruleOf } from './mechanisms/wrapped-rule.js';
export { EQUILIBRIUM_PRICE, LABORATORY_MARKETS, laboratoryParams } from './scenarios/laboratory.js';
export { suggest } from './suggest.js';
export { Sum } from './sum.js';
export {
  byArrival,
  checkOwners,
  checkTraders,
  compareIds,
  hasOwners,
  longestStay,
  patienceSchema,
  populationOf,
  priorOf,
  priorSchema,
  withoutOwners,
} from './traders/from-list.js';
export { createPopulation } from './traders/from-scenario.js';
export { generatePopulation, generatorSchema, generatorSettings } from './traders/generator.js';
export { holdersOf, Population, type Span } from './traders/population.js';
export { validate } from './validate.js';
