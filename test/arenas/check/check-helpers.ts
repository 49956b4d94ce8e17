import { expect } from 'vitest';
import { folderWith } from '../../e2e/cli.js';
import { commandLine } from '../../e2e/in-process.js';

export const agent = (value, top = '') => `import { defineAgent } from 'chainmarket/sdk';
import { map } from 'rxjs';
${top}
export default defineAgent({
  name: 'mine',
  create: () => (market) =>
    market.arrivals$.pipe(map((t) => ({ trader: t.id, departure: t.departure, value: ${value} }))),
});`;

export const rule = (buyerPrice) => `import { defineMatchingRule } from 'chainmarket/sdk';
export default defineMatchingRule({
  name: 'five',
  match({ bids, asks }) {
    const buyer = bids.find(({ value }) => value >= 5);
    const seller = asks.find(({ value }) => value <= 5);
    return buyer && seller ? [{ buyer, seller, buyerPrice: ${buyerPrice}, sellerPrice: 5 }] : [];
  },
});`;

export const failed = ({ checks }) => checks.filter(({ status }) => status === 'failed');

export async function failing(args, files) {
  const { status, stdout, stderr } = await commandLine(`check ${args} --trials 20 --json`, {
    cwd: folderWith(files),
  });
  expect(status, stderr).toBe(1);
  return JSON.parse(stdout).results;
}
