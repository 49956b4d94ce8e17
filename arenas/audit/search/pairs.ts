import { LIMITS } from '../../../engine/index.js';
import type { Trader } from '../../../sdk/index.js';
import { utilityChange } from '../../core/lies/gain.js';
import { truthOf, withClaim, type Report } from '../../core/lies/lie.js';
import { claimableStays, stayCount } from './stays.js';
import { thresholdsFor } from './thresholds.js';
import type { TraderSearch } from './trader-search.js';

const MOST_PARTNERS = 40;
/** If a trader and its partners have no more pairs of plain claims than this, all are tried. */
const MOST_PLAIN = 4000;
/** A ring is tried with this many partners, and they share this many stays. */
const [RING_PARTNERS, RING_STAYS] = [6, 11];
/** The share of the work limit for the first step of the search, and for each of the other four. */
const [FIRST_SHARE, SHARE] = [1 / 2, 1 / 6];

/** The traders within patience + 1 periods of this one: the nearest first, and then those who traded. */
function partnersOf(search: TraderSearch): number[] {
  const { population, trader, truth, replays } = search;
  const { arrivals, departures, patience, size } = population;
  const gap = (other: number): number =>
    Math.max(0, arrivals[other] - truth.departure, truth.arrival - departures[other]);
  let first = trader;
  while (first > 0 && arrivals[first - 1] >= truth.arrival - 2 * patience - 1) first--;
  const near: number[] = [];
  for (let other = first; other < size && arrivals[other] <= truth.departure + patience + 1; other++) {
    if (other !== trader && gap(other) <= patience + 1) near.push(other);
  }
  const traded = (other: number): number => Number(replays.baseline.traded(other));
  near.sort((a, b) => gap(a) - gap(b) || traded(b) - traded(a));
  search.cutShort ||= near.length > MOST_PARTNERS && gap(near[MOST_PARTNERS]) === 0;
  return near.slice(0, MOST_PARTNERS);
}

/** The two extreme values. With one an order never trades, and with the other it accepts any price. */
const extremeValues = (ceiling: number): number[] => [0, Math.min(2 * ceiling, LIMITS.value)];

/** The true stay, its first period and its last, each with the true value and both extremes. */
function coarseReports({ id, arrival, departure, value: own }: Trader, ceiling: number): Report[] {
  const ends = arrival < departure ? [arrival, departure] : [];
  const stays = [{ arrival, departure }, ...ends.map((period) => ({ arrival: period, departure: period }))];
  const values = new Set([own, ...extremeValues(ceiling)]);
  return stays.flatMap((stay) => [...values].map((value) => ({ id, claim: { ...stay, value } })));
}

/** Every stay, each with both extremes and the values and prices nearby, unless those are more than `most`. */
function plainReports(
  { population, replays, ceiling }: TraderSearch,
  trader: number,
  most: number,
): Report[] | undefined {
  const truth = population.trader(trader);
  const nearby = thresholdsFor(population, replays.baseline, trader, truth).values;
  const values = [...new Set([...nearby, ...extremeValues(ceiling)])];
  if (values.length * stayCount(truth, population.patience, truth.arrival) > most) return undefined;
  return [...claimableStays(truth, population.patience)].flatMap((stay) =>
    values.map((value) => ({ id: truth.id, claim: { ...stay, value } })),
  );
}

/** The trader tries every claim. One replay shows what that does for each of the partners, who stay truthful. */
function lieForAnyPartner(search: TraderSearch, partners: readonly number[]): void {
  const coalitions = partners.map((partner) => search.coalition(partner));
  const watched = coalitions.map(({ truth }) => truth[1]);
  const play = search.player([truthOf(search.truth), ...watched], (played) => {
    const { endings } = played.trace;
    coalitions.forEach((coalition, at) => {
      if (utilityChange(coalition.members[1].truthful, endings[at + 1]) <= 0) return;
      search.consider(coalition, [played.lie[0], watched[at]], [endings[0], endings[at + 1]], played);
    });
  });
  const { id } = search.truth;
  search.vary({ trader: search.trader, slot: 0, share: FIRST_SHARE, rough: true }, (claim) =>
    play([{ id, claim }, ...watched]),
  );
}

/** Both lie at once, which may pay where neither's lie does anything alone. */
function lieTogether(search: TraderSearch, partners: readonly number[]): void {
  const { replays, ceiling } = search;
  const deadline = replays.work + SHARE * search.effort.workLimit;
  const reportsOf = (trader: number): Report[] =>
    plainReports(search, trader, Math.sqrt(MOST_PLAIN / partners.length)) ??
    coarseReports(search.population.trader(trader), ceiling);
  const mine = reportsOf(search.trader);
  for (const partner of partners) {
    const coalition = search.coalition(partner);
    const play = search.playerFor(coalition, coalition.truth);
    const theirs = reportsOf(partner);
    for (const lie of mine.flatMap((own) => theirs.map((other) => [own, other]))) {
      if (replays.work > deadline) {
        search.cutShort = true;
        return;
      }
      play(lie);
    }
  }
}

/** Ranks partners: those who meet the trader first, and of those its rivals, by how near their values are to its own. */
function closestRivals({ population, trader, truth }: TraderSearch, partners: readonly number[]): number[] {
  const { arrivals, departures, buys, values } = population;
  const rank = (other: number): number =>
    2 * Number(arrivals[other] > truth.departure || departures[other] < truth.arrival) +
    Number(buys[other] !== buys[trader]);
  const distance = (other: number): number => Math.abs(values[other] - truth.value);
  return partners.toSorted((a, b) => rank(a) - rank(b) || distance(a) - distance(b)).slice(0, RING_PARTNERS);
}

/** A bidding ring: one of the two stays out or accepts any price, and the other searches for its best claim. */
function lieInRing(search: TraderSearch, partners: readonly number[]): void {
  const extremes = extremeValues(search.ceiling);
  const mostStays = Math.max(1, Math.floor(RING_STAYS / partners.length));
  const share = SHARE / (2 * extremes.length * partners.length);
  for (const partner of partners) {
    const coalition = search.coalition(partner);
    const play = search.playerFor(coalition, coalition.truth);
    for (const [slot, trader] of [search.trader, partner].entries()) {
      for (const value of extremes) {
        const lie = withClaim(coalition.truth, 1 - slot, { value });
        search.vary({ trader, slot, share, rough: true, mostStays }, (claim) =>
          play(withClaim(lie, slot, claim)),
        );
      }
    }
  }
}

/** One of the best pair so far tries every claim, while the other keeps to its own. */
function improve(search: TraderSearch, slot: number): void {
  if (!search.best) return;
  const { coalition, lie } = search.best;
  const { id } = lie[slot];
  const play = search.playerFor(coalition, lie);
  const trader = search.population.indexOf(id) as number;
  search.vary({ trader, slot, share: SHARE, rough: true }, (claim) => play(lie.with(slot, { id, claim })));
}

/** There are too many pairs of claims to try them all, so this finds a pair that gains, and improves its lie. */
export function searchPairs(search: TraderSearch): void {
  const partners = partnersOf(search);
  if (partners.length === 0) return;
  lieForAnyPartner(search, partners);
  lieTogether(search, partners);
  lieInRing(search, closestRivals(search, partners));
  improve(search, 1);
  improve(search, 0);
}
