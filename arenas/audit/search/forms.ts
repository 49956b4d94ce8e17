import { earliestShill } from '../../core/lies/lie.js';
import type { WiderLie } from '../result.js';
import { searchPairs } from './pairs.js';
import type { TraderSearch } from './trader-search.js';

/** A trader lies in its own order, adds a shill, or colludes with a partner. */
export type Form = 'alone' | WiderLie;

interface FormSearch {
  /** How many periods before the trader's arrival its lies can begin. */
  lead(patience: number): number;
  search(search: TraderSearch): void;
}

function searchAlone(search: TraderSearch): void {
  const coalition = search.coalition();
  const play = search.playerFor(coalition, coalition.truth);
  const { id } = search.truth;
  search.vary({ trader: search.trader, slot: 0, share: 1 }, (claim) => play([{ id, claim }]));
}

/** Searches for a shill's best claim. The owner's own order stays true, so any gain comes from the shill. */
function searchShills(search: TraderSearch): void {
  const { population, trader, truth } = search;
  const coalition = search.coalition();
  const [own] = coalition.truth;
  let id = `${truth.id}-shill`;
  while (population.indexOf(id) !== undefined) id += '+';
  const play = search.playerFor(coalition, [own, { ...own, id }]);
  const earliest = earliestShill(truth, population.patience);
  for (const shill of ['buyer', 'seller'] as const) {
    search.vary({ trader, slot: 1, earliest, share: 1 / 2, rough: true }, (claim) =>
      play([own, { id, claim, shill }]),
    );
  }
}

export const FORMS: Readonly<Record<Form, FormSearch>> = {
  alone: { lead: () => 0, search: searchAlone },
  shill: { lead: (patience) => patience + 1, search: searchShills },
  // A partner may have left patience + 1 periods before, after the longest stay.
  pair: { lead: (patience) => 2 * patience + 1, search: searchPairs },
};
