import type { MarketEvent } from '../../engine/index.js';
import { traderOutcomes, type PlayedMarket, type Population } from '../../engine/internal.js';
import type { OutputFile } from '../core/host.js';
import type { Cell } from '../report/summary.js';

const OUTCOME_COLUMNS = 'id,side,agent,arrival,departure,value,status,period,price,utility'.split(',');
const CLAIMED = ['arrival', 'departure', 'value'] as const;

/** Keeps the cells `reason` and `needed` of each trader who did not trade. */
export class OutcomeReasons {
  private readonly cells: (readonly Cell[] | undefined)[];

  constructor(private readonly population: Population) {
    this.cells = new Array<undefined>(population.size).fill(undefined);
  }

  take(event: MarketEvent): void {
    if (event.type === 'outcome' && event.reason !== undefined)
      this.cells[this.population.indexOf(event.trader)!] = [event.reason, event.needed ?? null];
  }

  of(trader: number): readonly Cell[] {
    return this.cells[trader] ?? [null, null];
  }
}

export async function writeOutcomes(
  file: OutputFile,
  played: PlayedMarket,
  reasons: OutcomeReasons,
): Promise<void> {
  const { csvRows } = await import('../report/csv.js');
  const { owners } = played.population;
  let rows: Cell[][] = [
    [
      ...OUTCOME_COLUMNS,
      ...CLAIMED.map((field) => `claimed_${field}`),
      ...(owners ? ['owner'] : []),
      'reason',
      'needed',
    ],
  ];
  let trader = 0;
  for (const outcome of traderOutcomes(played)) {
    const claim = played.ledger.lastClaim(trader);
    rows.push([
      ...OUTCOME_COLUMNS.map((column) => outcome[column as keyof typeof outcome] ?? null),
      ...CLAIMED.map((field) => claim?.[field] ?? null),
      ...(owners ? [owners[trader] ?? null] : []),
      ...reasons.of(trader),
    ]);
    trader++;
    if (rows.length < 1000) continue;
    file.write(csvRows(rows));
    rows = [];
  }
  file.write(csvRows(rows));
  file.finish();
}
