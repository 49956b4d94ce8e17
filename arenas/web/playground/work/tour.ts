import { toBase64 } from './base64.js';
import type { Task } from './command.js';
import { BLANK } from './examples.js';

export interface TourStop {
  readonly label: string;
  readonly title: string;
  readonly setting: string;
  /** What happens with the truth, and with the lie. */
  readonly plays: readonly [string, string];
  readonly moral: string;
  readonly mechanism: string;
  readonly market: { readonly name: string; readonly rows: readonly string[] };
  /** The trader who claims to arrive a period late. */
  readonly liar: string;
}

const PAPER = {
  name: 'paper',
  rows: [
    ...['B1,buyer,1,2,15', 'B2,buyer,1,2,10', 'B3,buyer,1,2,4', 'B4,buyer,2,2,3'],
    ...['S1,seller,1,2,1', 'S2,seller,2,2,1', 'S3,seller,1,1,2', 'S4,seller,2,2,2', 'S5,seller,1,2,5'],
  ],
};

const GAP = { name: 'gap', rows: ['A,buyer,1,2,10', 'B,buyer,2,2,5', 'X,seller,1,2,1', 'Y,seller,1,2,2'] };

export const TOUR: readonly TourStop[] = [
  {
    label: 'Delay pays',
    title: 'An honest auction, run twice, rewards a lie',
    setting:
      'Four buyers and five sellers meet over two periods, as in section 2.1 of the Chain paper. Each period ends ' +
      'with trade reduction: the last pair that could trade gives up its trade, and sets the prices of the others. ' +
      'Losers stay until they depart. Follow B1, who values the item at 15.',
    plays: [
      'B1 buys in period 1 at 10, which is the bid of B2. Its utility is 5.',
      'B1 hides until period 2. By then B2 has bought and gone, so B1 buys at 4. Its utility is 11.',
    ],
    moral: 'In a market of one period, no lie could pay. Across two, a trader can choose its competition.',
    mechanism: 'naive-trade-reduction',
    market: PAPER,
    liar: 'B1',
  },
  {
    label: 'Under Chain it does not',
    title: 'Chain asks what would have happened had you come earlier',
    setting:
      'The same traders and the same auction, now inside Chain. A loser may wait only if it could not have traded ' +
      'at any value. A newcomer who could have come earlier must meet the price that it would have faced then.',
    plays: [
      'B1 buys in period 1 at 10, as before. Its utility is 5.',
      'B1 hides until period 2. Had it come in period 1 it would have paid 10, so it can pay no less now. ' +
        'As the only buyer admitted, it does not trade at all. Its utility is 0.',
    ],
    moral:
      'Delay no longer pays here. That has a cost: with the truth, Chain makes 1 trade where the first auction made 2.',
    mechanism: 'chain-trade-reduction',
    market: PAPER,
    liar: 'B1',
  },
  {
    label: 'Four traders for whom it still does',
    title: 'A waiting order can change who else is let in',
    setting:
      'Chain again, now with McAfee’s auction, which needs two orders on each side. Until then everybody waits. ' +
      'A values the item at 10. B values it at 5, and arrives in period 2.',
    plays: [
      'Had B come in period 1, it would have had to beat A’s 10. So B is refused, and A, the only buyer admitted, expires. Its utility is 0.',
      'A hides until period 2. Now B would have been the only buyer in period 1, and waited. So B is let in, and A buys at 5. Its utility is 5.',
    ],
    moral:
      'This is a gap in the paper’s proof. To use it, A must know of an order that has not yet been placed. ' +
      'Two repairs close it: Chain’s strict variant, and the posted queue. Audit them in the playground.',
    mechanism: 'chain-mcafee',
    market: GAP,
    liar: 'A',
  },
];

/** A stop's market with the truth, and with the lie. */
export const tasksOf = ({ mechanism, market, liar }: TourStop): Task[] =>
  ['truthful', 'delay'].map((agent) => {
    const rows = market.rows.map((row) => `${row},${row.startsWith(`${liar},`) ? agent : 'truthful'}\n`);
    const bytes = new TextEncoder().encode(`id,side,arrival,departure,value,agent\n${rows.join('')}`);
    const traders = { name: `${market.name}-${agent}.csv`, base64: toBase64(bytes) };
    return { command: 'run', keepAgents: true, bench: { ...BLANK, mechanism, traders } };
  });
