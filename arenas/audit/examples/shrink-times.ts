import { longestStay } from '../../../engine/traders/from-list.js';
import type { Claim } from '../result.js';
import { liarOf, withClaim, type Scenario } from './scenario.js';
import type { Shrinker } from './shrink.js';

/** Lotteries go by the period, so a market that is moved in time may need another seed. */
const SEEDS = Array.from({ length: 16 }, (_, at) => at + 1);
/** A market of more traders than this has only its start moved. */
const FEW = 40;

function retimed({ traders, claim }: Scenario, move: (period: number) => number): Partial<Scenario> {
  const moved = <Stay extends Claim>(stay: Stay): Stay => ({
    ...stay,
    arrival: move(stay.arrival),
    departure: move(stay.departure),
  });
  return { traders: traders.map(moved), claim: moved(claim) };
}

function attemptWithAnySeed(shrinker: Shrinker, change: Partial<Scenario>): boolean {
  return [...new Set([shrinker.best.seed, ...SEEDS])].some((seed) => shrinker.attempt({ ...change, seed }));
}

/** Takes back each part of the lie that the gain does not need. */
function tellMoreTruth(shrinker: Shrinker): void {
  for (const field of ['value', 'departure', 'arrival'] as const) {
    const { claim } = shrinker.best;
    const truth = liarOf(shrinker.best)[field];
    if (claim[field] !== truth) shrinker.attempt({ claim: { ...claim, [field]: truth } });
  }
}

function startEarlier(shrinker: Shrinker): void {
  const { traders, patience, seed } = shrinker.best;
  const start = traders.reduce((first, { arrival }) => Math.min(first, arrival), Infinity);
  // The periods before the first arrival count for admission, and a rule may clear only in some periods.
  for (let target = 1; target < start && target <= Math.min(patience, 6) + 6; target++) {
    const change = retimed(shrinker.best, (period) => period - start + target);
    if (attemptWithAnySeed(shrinker, change)) return;
  }
  if (!SEEDS.includes(seed)) SEEDS.some((small) => shrinker.attempt({ seed: small }));
}

/** Closes the gaps between the periods in which somebody comes or goes, and then merges those periods. */
function closeGaps(shrinker: Shrinker): void {
  const { traders, claim } = shrinker.best;
  const periods = [...traders, claim].flatMap(({ arrival, departure }) => [arrival, departure]);
  const latestFirst = [...new Set(periods)].sort((a, b) => b - a);
  for (let at = 1; at < latestFirst.length; at++) {
    const gap = latestFirst[at - 1] - latestFirst[at];
    const closeBy = (periodsCut: number): boolean =>
      periodsCut > 0 &&
      shrinker.attempt(
        retimed(shrinker.best, (period) => period - (period > latestFirst[at] ? periodsCut : 0)),
      );
    if (!closeBy(gap)) closeBy(gap - 1);
  }
}

function shortenStays(shrinker: Shrinker): void {
  for (const { id, arrival, departure } of shrinker.best.traders) {
    if (arrival === departure || id === shrinker.best.liar) continue;
    const stays = [
      { departure: arrival },
      { arrival: departure },
      { departure: departure - 1 },
      { arrival: arrival + 1 },
    ];
    stays.some((stay) => shrinker.attempt({ traders: withClaim(shrinker.best.traders, id, stay) }));
  }
}

/** Moves the market toward period 1, with fewer periods, shorter stays, less patience and a plainer lie. */
export function simplifyTimes(shrinker: Shrinker): void {
  tellMoreTruth(shrinker);
  startEarlier(shrinker);
  if (shrinker.best.traders.length > FEW) return;
  closeGaps(shrinker);
  shortenStays(shrinker);
  const { traders, claim, patience } = shrinker.best;
  const needed = Math.max(longestStay(traders), claim.departure - claim.arrival);
  [needed, needed + 1, patience - 1].some(
    (less) => less >= needed && less < patience && shrinker.attempt({ patience: less }),
  );
}
