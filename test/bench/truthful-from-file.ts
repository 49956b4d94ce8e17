import { defineAgent } from 'chainmarket/sdk';
import { map } from 'rxjs';

export default defineAgent({
  name: 'truthful-from-file',
  create: () => (market) =>
    market.arrivals$.pipe(map(({ id, departure, value }) => ({ trader: id, departure, value }))),
});
