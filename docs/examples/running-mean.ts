// A price rule with state. Try: chainmarket run --mechanism posted-queue:rule=./running-mean.ts
import { definePriceRule, forkable } from 'chainmarket/sdk';
import { z } from 'zod';

export default definePriceRule({
  name: 'running-mean',
  description: 'The mean value of the latest orders to have left the book.',
  params: z.object({ window: z.int().min(1).default(20).describe('How many orders count.') }),
  create: ({ params }) =>
    forkable(
      { values: [] as number[] },
      ({ values }) => ({ values: [...values] }),
      (state, { left }) => {
        state.values = [...state.values, ...left.map(({ value }) => value)].slice(-params.window);
        if (state.values.length === 0) return undefined;
        return state.values.reduce((sum, value) => sum + value) / state.values.length;
      },
    ),
});
