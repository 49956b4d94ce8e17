import { toBase64 } from './base64.js';
import type { Task } from './command.js';
import { BLANK, BUSY_MARKET, EXAMPLES } from './examples.js';
import type { Link } from './link.js';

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
  /** The first period in which something that the text tells of happens. The replay opens there. */
  readonly period: number;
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
    title: 'A truthful auction can reward lying when it is repeated',
    setting:
      'Four buyers and five sellers meet over two periods, as in section 2.1 of the Chain paper. Each period ends ' +
      'with a trade-reduction auction: the least profitable pair that could trade does not, and its bid and ask set the ' +
      'prices for the others. Unmatched traders wait until they depart. Follow buyer B1, who values the item at 15.',
    plays: [
      'B1 buys in period 1 at 10, which is the bid of B2. Its utility is 5.',
      'B1 waits until period 2. By then B2 has bought and left, so B1 buys at 4. Its utility is 11.',
    ],
    moral:
      'In a single period, no lie pays. With two periods, a trader can delay its order to avoid competition.',
    mechanism: 'naive-trade-reduction',
    market: PAPER,
    liar: 'B1',
    period: 1,
  },
  {
    label: 'Under Chain it does not',
    title: 'Chain charges a late trader at least the price of arriving earlier',
    setting:
      'These are the same traders and the same auction, now inside Chain. An unmatched trader may wait only if it could not ' +
      'have traded at any price. A new trader who could have arrived earlier must meet the price that it would have faced then.',
    plays: [
      'B1 buys in period 1 at 10, as before. Its utility is 5.',
      'B1 waits until period 2. It would have paid 10 in period 1, so it must pay at least 10 now. ' +
        'As the only buyer admitted, it does not trade at all. Its utility is 0.',
    ],
    moral:
      'Delay no longer pays here. The cost is fewer trades: with truthful traders, Chain makes 1 where the first auction made 2.',
    mechanism: 'chain-trade-reduction',
    market: PAPER,
    liar: 'B1',
    period: 1,
  },
  {
    label: 'Four traders for whom it still does',
    title: 'A waiting order can change who else is admitted',
    setting:
      'This is Chain with McAfee’s auction, which needs two orders on each side. Until there are two, everybody waits. ' +
      'Buyer A values the item at 10. Buyer B values it at 5 and arrives in period 2.',
    plays: [
      'If B had arrived in period 1, it would have had to beat A’s bid of 10. So B is refused, and A, the only buyer admitted, expires. Its utility is 0.',
      'A waits until period 2. Now B would have been the only buyer in period 1, and could have waited. So B is admitted, and A buys at 5. Its utility is 5.',
    ],
    moral:
      'This is a gap in the paper’s proof. To exploit it, A must know about an order that has not yet been placed. ' +
      'Two mechanisms close the gap: Chain’s strict variant, and the posted queue.',
    mechanism: 'chain-mcafee',
    market: GAP,
    liar: 'A',
    period: 2,
  },
];

/** The stop that shows how a few traders gain under Chain. */
export const GAP_STOP = TOUR.findIndex(({ market }) => market === GAP);

export const addressOfStop = (at: number): string => (at === 0 ? '#tour' : `#tour-${at + 1}`);

export function stopAt(fragment: string): number | undefined {
  const at = TOUR.findIndex((_, stop) => addressOfStop(stop) === fragment);
  return at < 0 ? undefined : at;
}

const auditOf = (label: string, mechanism: string, mechanismParams = {}): Link & { label: string } => ({
  label,
  action: 'audit',
  bench: { ...EXAMPLES.get(BLANK.file)!.bench, mechanism, mechanismParams, settings: BUSY_MARKET },
});

/** The tour ends with a button for each mechanism that closes the gap. */
export const REPAIRS = [
  auditOf('Audit the strict variant', 'chain-mcafee', { variant: 'strict' }),
  auditOf('Audit the posted queue', 'posted-queue'),
];

/** A stop's market with the truth, and with the lie. */
export const tasksOf = ({ mechanism, market, liar }: TourStop): Task[] =>
  ['truthful', 'delay'].map((agent) => {
    const rows = market.rows.map((row) => `${row},${row.startsWith(`${liar},`) ? agent : 'truthful'}\n`);
    const bytes = new TextEncoder().encode(`id,side,arrival,departure,value,agent\n${rows.join('')}`);
    const traders = { name: `${market.name}-${agent}.csv`, base64: toBase64(bytes) };
    return { command: 'run', keepAgents: true, bench: { ...BLANK, mechanism, traders } };
  });
