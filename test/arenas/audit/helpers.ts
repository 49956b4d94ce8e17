import fc from 'fast-check';
import { audit } from '../../../arenas/node/index.js';

export const buyer = (id, arrival, departure, value) => ({ id, side: 'buyer', arrival, departure, value });
export const seller = (id, arrival, departure, value) => ({ id, side: 'seller', arrival, departure, value });

/** The market of the paper's section 2.1. */
export const SECTION_2_1 = [
  buyer('b1', 1, 2, 15),
  buyer('b2', 1, 2, 10),
  buyer('b3', 1, 2, 4),
  buyer('b4', 2, 2, 3),
  seller('s1', 1, 2, 1),
  seller('s2', 2, 2, 1),
  seller('s3', 1, 1, 2),
  seller('s4', 2, 2, 2),
  seller('s5', 1, 2, 5),
];

/** Under chain-mcafee, A gains 5 by arriving in period 2. */
export const NO_QUORUM = [
  buyer('A', 1, 2, 10),
  buyer('B', 2, 2, 5),
  seller('X', 1, 2, 1),
  seller('Y', 1, 2, 2),
];

/** Asks the second question, with next to no work on the first. */
export const searchesOf = (options) => audit({ agents: ['truthful'], trials: 1, examples: 0, ...options });

export const hindsightOf = async (options) => (await searchesOf(options)).hindsight;

/** Small markets with many ties, some of them with a long gap in which no period is played. */
export const smallMarkets = fc.integer({ min: 0, max: 3 }).chain((patience) =>
  fc.record({
    patience: fc.constant(patience),
    seed: fc.nat(1000),
    traders: fc
      .array(
        fc.tuple(fc.boolean(), fc.constantFrom(1, 1, 2, 2, 3, 4, 40, 41), fc.nat(patience), fc.nat(12)),
        { minLength: 2, maxLength: 12, size: 'max' },
      )
      .map((rows) =>
        rows.map(([buys, arrival, stay, value], at) =>
          (buys ? buyer : seller)(`t${at}`, arrival, arrival + stay, value),
        ),
      ),
  }),
);
