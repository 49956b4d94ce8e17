import { expect } from 'vitest';
import { z } from 'zod';
import { defineMechanism } from '../../../sdk/index.js';

export const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;
export const stderr = (numbers) =>
  Math.sqrt(mean(numbers.map((number) => (number - mean(numbers)) ** 2)) / (numbers.length - 1));
export const near = (number) => expect.closeTo(number, 10);

/** One buyer worth 1,000 and one seller who costs nothing, in each of so many periods. */
export const pairs = (periods) =>
  Array.from({ length: periods }, (_, at) =>
    ['buyer', 'seller'].map((side) => ({
      id: `${side}${at}`,
      side,
      arrival: at + 1,
      departure: at + 1,
      value: side === 'buyer' ? 1000 : 0,
    })),
  ).flat();

/** Trades a period's first pair, if it can bear a fee that depends on the parameter x. On `pairs`, revenue is fee / 1,000. */
export const charging = (x, fee, onBook = () => {}) =>
  defineMechanism({
    name: 'charging',
    params: z.object({ x }),
    create:
      ({ params }) =>
      ({ book }) => {
        onBook(book);
        const [buyer, seller] = ['buyer', 'seller'].map((side) => book.find((order) => order.side === side));
        const buyerPrice = seller?.value + fee(params.x);
        const trades = buyer?.value >= buyerPrice;
        return { matches: trades ? [{ buyer, seller, buyerPrice, sellerPrice: seller.value }] : [] };
      },
  });
