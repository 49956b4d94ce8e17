import { mergeMap } from 'rxjs';
import { expect, test } from 'vitest';
import { run } from '../../../arenas/node/index.js';
import { defineAgent } from '../../../sdk/index.js';
import { buyer, seller } from '../../engine/markets.js';

const messagesOf = ({ notices }) => Object.fromEntries(notices.map(({ code, message }) => [code, message]));

test("one trader's bad revisions are not put down to others, who had no order", async () => {
  const traders = [buyer('b', 1, 2, 9), seller('s', 1, 2, 1), buyer('m', 1, 2, 9), seller('n', 1, 2, 1)];
  const values = { b: [9, -1, -1], s: [1] };
  const create = () => (market) =>
    market.arrivals$.pipe(
      mergeMap(({ id, departure }) => (values[id] ?? []).map((value) => ({ trader: id, departure, value }))),
    );
  const result = await run({
    traders,
    mechanism: 'continuous',
    agents: [defineAgent({ name: 'patchy', create })],
  });
  expect(messagesOf(result)).toEqual({ 'no-orders': expect.stringContaining('no order for 50.0%') });
});

test('orders that latency has lost are named as the cause', async () => {
  expect(messagesOf(await run({ size: 10, mechanism: 'continuous', latency: { truthful: 50 } }))).toEqual({
    'orders-too-late': expect.stringContaining('for 100.0% of its traders'),
    'hardly-trades': expect.stringContaining('no valid order reached the market'),
  });
});
