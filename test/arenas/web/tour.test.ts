import { expect, it } from 'vitest';
import { editorFile } from '../../../arenas/web/playground/worker/editor-file.js';
import { perform } from '../../../arenas/web/playground/worker/perform.js';
import { tasksOf, TOUR } from '../../../arenas/web/playground/work/tour.js';

/** A stop's endings by trader, with the truth and with the lie. */
async function play(stop) {
  const plays = [];
  for (const task of tasksOf(stop)) {
    const [{ traders, fills }] = (
      await perform(task, editorFile('', { script: '', map: '' }), () => undefined)
    ).replays[0].recordings;
    plays.push({
      ...Object.fromEntries(traders.map(({ id, ending }) => [id, ending])),
      trades: fills.length,
    });
  }
  return plays;
}

const withRow = (stop, from, to) => ({
  ...stop,
  market: { ...stop.market, rows: stop.market.rows.map((row) => row.replace(from, to)) },
});

it.each(TOUR)('tells what becomes of the liar: $label', async (stop) => {
  for (const [at, endings] of (await play(stop)).entries()) {
    const { status, price, utility } = endings[stop.liar];
    expect(stop.plays[at]).toContain(`Its utility is ${utility}.`);
    expect(stop.plays[at]).toMatch(
      status === 'traded' ? new RegExp(`buys (in period 1 )?at ${price}\\b`) : /not trade|expires/,
    );
  }
});

it("plays the paper's section 2.1, and then the same under Chain", async () => {
  const [truth, lie] = await play(TOUR[0]);
  expect(truth).toMatchObject({ B1: { period: 1, price: 10 }, B2: { period: 2, price: 4 }, trades: 2 });
  expect(lie).toMatchObject({ B1: { period: 2, price: 4 }, B2: { period: 1, status: 'traded' } });

  const [truthInChain, lieInChain] = await play(TOUR[1]);
  expect(truthInChain).toMatchObject({ B1: { period: 1, price: 10 }, trades: 1 });
  expect(lieInChain).toMatchObject({
    B1: { status: 'expired' },
    B2: { period: 1 },
    B3: { period: 1 },
    B4: { status: 'refused' },
  });
});

it('is right about the prices of admission', async () => {
  const late = async (stop, from, to, id) =>
    (await play(withRow(stop, from, to))).map((endings) => endings[id].status);
  expect((await late(TOUR[1], 'B1,buyer,1,2,15', 'B1,buyer,1,2,9.99', 'B1'))[1]).toBe('refused');
  expect((await late(TOUR[1], 'B1,buyer,1,2,15', 'B1,buyer,1,2,10.01', 'B1'))[1]).toBe('expired');
  expect(await late(TOUR[2], 'B,buyer,2,2,5', 'B,buyer,2,2,9.99', 'B')).toEqual(['refused', 'priced-out']);
  expect((await late(TOUR[2], 'B,buyer,2,2,5', 'B,buyer,2,2,10.01', 'B'))[0]).toBe('traded');
});

it.each(['chain-mcafee:variant=strict', 'posted-queue'])(
  'is right that %s closes the gap',
  async (mechanism) => {
    const [truth, lie] = await play({ ...TOUR[2], mechanism });
    expect(lie.A.utility).toBeLessThanOrEqual(truth.A.utility);
  },
);
