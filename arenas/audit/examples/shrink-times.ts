import { withClaim, type Claim } from '../../core/lies/lie.js';
import { senderOf, withClaims, type Counterexample } from './counterexample.js';
import type { Shrinker } from './shrinker.js';

/** The seeds to try for a market that is moved in time, since lotteries depend on the period. */
const SEEDS = Array.from({ length: 16 }, (_, at) => at + 1);
/** A market of more traders than this has only its start moved. */
const FEW = 40;

const staysOf = ({ traders, lie }: Counterexample): Claim[] => [...traders, ...lie.map(({ claim }) => claim)];

function retimed(
  { traders, lie }: Counterexample,
  move: (period: number) => number,
): Partial<Counterexample> {
  const moved = <Stay extends Claim>(stay: Stay): Stay => ({
    ...stay,
    arrival: move(stay.arrival),
    departure: move(stay.departure),
  });
  return { traders: traders.map(moved), lie: withClaims(lie, moved) };
}

function attemptWithAnySeed(shrinker: Shrinker, change: Partial<Counterexample>): boolean {
  return [...new Set([shrinker.best.seed, ...SEEDS])].some((seed) => shrinker.attempt({ ...change, seed }));
}

/** Undoes each part of the lie that the gain does not need. */
function dropNeedlessLies(shrinker: Shrinker): void {
  for (const [slot, { shill }] of shrinker.best.lie.entries()) {
    for (const field of shill ? [] : (['value', 'departure', 'arrival'] as const)) {
      const { lie } = shrinker.best;
      const truth = senderOf(shrinker.best, slot)[field];
      if (lie[slot].claim[field] !== truth)
        shrinker.attempt({ lie: withClaim(lie, slot, { [field]: truth }) });
    }
  }
}

function startEarlier(shrinker: Shrinker): void {
  const { patience, seed } = shrinker.best;
  const start = staysOf(shrinker.best).reduce((first, { arrival }) => Math.min(first, arrival), Infinity);
  // The periods before the first arrival count for admission, and a rule may clear only in some periods.
  for (let target = 1; target < start && target <= Math.min(patience, 6) + 6; target++) {
    const change = retimed(shrinker.best, (period) => period - start + target);
    if (attemptWithAnySeed(shrinker, change)) return;
  }
  if (!SEEDS.includes(seed)) SEEDS.some((small) => shrinker.attempt({ seed: small }));
}

/** Closes the gaps between the periods in which somebody comes or goes, and then merges those periods. */
function closeGaps(shrinker: Shrinker): void {
  const periods = staysOf(shrinker.best).flatMap(({ arrival, departure }) => [arrival, departure]);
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

function shorterStays({ arrival, departure }: Claim): Partial<Claim>[] {
  if (arrival === departure) return [];
  return [
    { departure: arrival },
    { arrival: departure },
    { departure: departure - 1 },
    { arrival: arrival + 1 },
  ];
}

function shortenStays(shrinker: Shrinker): void {
  shrinker.best.traders.forEach((trader, at) => {
    const { traders, lie } = shrinker.best;
    const slot = lie.findIndex(({ id }) => id === trader.id);
    // A liar whose claimed stay is true must keep it true.
    const claim = lie[slot]?.claim ?? trader;
    if (claim.arrival !== trader.arrival || claim.departure !== trader.departure) return;
    shorterStays(trader).some((stay) =>
      shrinker.attempt({
        traders: traders.with(at, { ...trader, ...stay }),
        lie: slot < 0 ? lie : withClaim(lie, slot, stay),
      }),
    );
  });
  const { lie } = shrinker.best;
  const slot = lie.findIndex(({ shill }) => shill);
  if (slot >= 0)
    shorterStays(lie[slot].claim).some((stay) => shrinker.attempt({ lie: withClaim(lie, slot, stay) }));
}

/** Moves the market toward period 1, with fewer periods, shorter stays, less patience and a simpler lie. */
export function simplifyTimes(shrinker: Shrinker): void {
  dropNeedlessLies(shrinker);
  startEarlier(shrinker);
  if (shrinker.best.traders.length > FEW) return;
  closeGaps(shrinker);
  shortenStays(shrinker);
  const { patience } = shrinker.best;
  const needed = Math.max(...staysOf(shrinker.best).map(({ arrival, departure }) => departure - arrival));
  [needed, needed + 1, patience - 1].some(
    (less) => less >= needed && less < patience && shrinker.attempt({ patience: less }),
  );
}
