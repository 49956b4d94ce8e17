import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { run } from '../../../arenas/node/index.js';
import { readTraders } from '../../../arenas/node/engine.js';
import { escapeFormula, unescapeFormula } from '../../../arenas/core/formula-escape.js';
import { rowsOf } from '../../../arenas/trader-files/rows.js';
import { folderWith } from '../../e2e/cli.js';

const awkward = fc.string({
  unit: fc.constantFrom(...'\'"=+-@＝,;|#\\ \t\r\n\0\u00a0\u2028\ufeff\ufffd\x1aé1.a😀'),
  maxLength: 5,
});

it('escapes any text so that no spreadsheet runs it, and undoes that exactly', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      expect(escapeFormula(text)).not.toMatch(/^[=+\-@\t\r]/);
      expect(unescapeFormula(escapeFormula(text))).toBe(text);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it('reads an outcomes file back as the same traders, whatever their ids and values', async () => {
  const ids = new Set(
    fc.sample(fc.oneof(awkward, fc.string({ unit: 'grapheme' })), { seed: 2, numRuns: 6000 }),
  );
  ids.delete('');
  const values = fc.sample(fc.double({ min: 0, max: 1e280, noNaN: true }), { seed: 3, numRuns: ids.size });
  const traders = [...ids].map((id, index) => ({
    id,
    side: index % 2 ? 'buyer' : 'seller',
    arrival: index + 1,
    departure: index + 2,
    value: index % 3 ? values[index] : index / 1000,
  }));
  const outcomes = join(folderWith(), 'outcomes.csv');
  await run({ traders, mechanism: 'greedy', outcomes });
  expect(await readTraders(outcomes)).toEqual(traders);
});

it('finds the cells and first line of each row, across batches and around very long cells', () => {
  const cell = fc.oneof(
    fc.constantFrom('', 'a', ' b ', '1.5', '\u00a0c').map((text) => ({ written: text, text: text.trim() })),
    awkward.map((text) => ({ written: `"${text.replaceAll('"', '""')}"`, text })),
  );
  const row = fc.tuple(fc.array(cell, { minLength: 2, maxLength: 4 }), fc.constantFrom('\n', '\r\n', '\r'));
  const rows = fc.sample(row, { seed: 4, numRuns: 5000 });
  const essay = 'word\r\n'.repeat(20_000);
  rows.splice(2000, 0, [[{ written: `"${essay}"`, text: essay }], '\n']);

  let line = 1;
  let text = '';
  const expected = rows.map(([cells, end]) => {
    const written = cells.map((cell) => cell.written).join(',') + end;
    const start = line;
    text += written;
    line += written.split(/\r\n|\n|\r/).length - 1;
    return { line: start, cells: cells.map((cell) => cell.text) };
  });
  expect([...rowsOf(text, ',')]).toEqual(expected);
  const whole = parse(text, { record_delimiter: ['\r\n', '\n', '\r'], trim: true, relax_column_count: true });
  expect(whole).toEqual(expected.map(({ cells }) => cells));
});
