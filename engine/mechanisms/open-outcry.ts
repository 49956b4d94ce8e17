import { defineMechanism } from '../../sdk/index.js';
import { midpointAuction } from './midpoint-auction.js';

/** `greedy` with a public book and orders that may be revised (the paper's section 6.6). */
export const openOutcry = defineMechanism({
  name: 'open-outcry',
  description: 'Like greedy, but the book is public and orders may be revised each period.',
  guarantee: 'Not truthful: an order moves its own price, and may react to the others.',
  visibility: 'open',
  create: ({ lottery }) => midpointAuction(lottery),
});
