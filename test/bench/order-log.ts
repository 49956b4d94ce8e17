import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives the action a log in which each row is another order with a long id, which takes the most memory. */
export function withOrderLog(rows, action) {
  const folder = mkdtempSync(join(tmpdir(), 'chainmarket-bench-'));
  const file = join(folder, 'log.csv');
  try {
    let text = 'id,time,value,quantity,event,side\n';
    for (let row = 0; row < rows; row++) {
      const time = new Date(Date.UTC(2026, 2, 2) + 77 * row).toISOString();
      const price = (90 + ((row * 7919) % 2000) / 100).toFixed(2);
      text += `${String(row).padStart(36, 'f')},${time},${price},1,created,${row % 2 ? 'bid' : 'ask'}\n`;
      if (text.length < 1 << 20) continue;
      appendFileSync(file, text);
      text = '';
    }
    appendFileSync(file, text);
    return action(file);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
