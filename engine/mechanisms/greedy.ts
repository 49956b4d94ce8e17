import { defineMechanism } from '../../sdk/index.js';
import { midpointAuction } from './midpoint-auction.js';

/** Trades every crossing pair at once, at its midpoint, from a sealed book (the paper's section 6.4). */
export const greedy = defineMechanism({
  name: 'greedy',
  description: 'Trades every crossing pair at once, at its midpoint, from a sealed book.',
  guarantee: 'Not truthful: an order moves its own price, so shading pays.',
  create: ({ lottery }) => midpointAuction(lottery),
});
