import { map } from 'rxjs';
import { defineAgent } from '../sdk/index.js';
import { orderOf } from './reporting.js';

/** Reports each trader's true type as it arrives. */
export const truthful = defineAgent({
  name: 'truthful',
  description: "Reports each trader's true type as it arrives.",
  create: () => (market) => market.arrivals$.pipe(map(orderOf)),
});
