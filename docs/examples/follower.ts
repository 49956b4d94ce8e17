// An agent that reads the public fills. Try: chainmarket tournament --agent ./follower.ts --agent truthful
import { defineAgent } from 'chainmarket/sdk';
import { map, startWith, withLatestFrom } from 'rxjs';

export default defineAgent({
  name: 'follower',
  description: 'Quotes the last price that it has seen, unless that would make a loss.',
  create: () => (market) => {
    const prices$ = market.fills$.pipe(
      map(({ buyerPrice, sellerPrice }) => (buyerPrice + sellerPrice) / 2),
      startWith(undefined),
    );
    return market.arrivals$.pipe(
      withLatestFrom(prices$),
      map(([{ id, side, departure, value }, price = value]) => ({
        trader: id,
        departure,
        value: side === 'buyer' ? Math.min(value, price) : Math.max(value, price),
      })),
    );
  },
});
