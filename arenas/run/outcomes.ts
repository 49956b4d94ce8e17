import { traderOutcomes, type PlayedMarket } from '../../engine/internal.js';
import type { OutputFile } from '../core/host.js';
import type { Cell } from '../report/summary.js';

const OUTCOME_COLUMNS = 'id,side,agent,arrival,departure,value,status,period,price,utility'.split(',');
const CLAIMED = ['arrival', 'departure', 'value'] as const;

export async function writeOutcomes(file: OutputFile, played: PlayedMarket): Promise<void> {
  const { csvRows } = await import('../report/csv.js');
  const { owners } = played.population;
  let rows: Cell[][] = [
    [...OUTCOME_COLUMNS, ...CLAIMED.map((field) => `claimed_${field}`), ...(owners ? ['owner'] : [])],
  ];
  let trader = 0;
  for (const outcome of traderOutcomes(played)) {
    const claim = played.ledger.lastClaim(trader);
    rows.push([
      ...OUTCOME_COLUMNS.map((column) => outcome[column as keyof typeof outcome] ?? null),
      ...CLAIMED.map((field) => claim?.[field] ?? null),
      ...(owners ? [owners[trader] ?? null] : []),
    ]);
    trader++;
    if (rows.length < 1000) continue;
    file.write(csvRows(rows));
    rows = [];
  }
  file.write(csvRows(rows));
  file.finish();
}
