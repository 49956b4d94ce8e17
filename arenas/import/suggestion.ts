import { InputError } from '../../engine/index.js';
import type { RawText } from '../core/host.js';
import { importCommand } from '../trader-files/import-command.js';
import { sketchOf } from '../trader-files/sketch.js';
import { Conversion } from './conversion.js';
import { firstGuesses, type Reading } from './guess.js';
import { isBadRow } from './left-out.js';
import type { ImportSettings, OrderColumn } from './settings.js';

const ROWS_TRIED = 1000;

type Change = (guess: ImportSettings) => ImportSettings;

const without =
  (column: OrderColumn): Change =>
  (guess) => ({ ...guess, columns: { ...guess.columns, [column]: undefined } });

/** What to try when a guess fails, with the most harmless first. */
const CHANGES: readonly Change[] = [
  (guess) => ({ ...guess, stay: 0 }),
  ...['1h', '1d', '1'].map((periodLength): Change => (guess) => ({ ...guess, periodLength })),
  ({ columns: { arrival, ...columns }, ...guess }) => ({
    ...guess,
    columns: { time: arrival ?? 'arrival', ...columns },
    stay: undefined,
  }),
  (guess) => ({ ...guess, skipBadRows: true }),
  ...(['id', 'quantity', 'departure'] as const).map(without),
];

/** Imports the first rows, and gives the reason if that fails or leaves most of them out. */
function failureOf(file: string, raw: RawText, guess: ImportSettings): string | undefined {
  try {
    const { reader, leftOut } = new Conversion(file, raw, guess, { rows: ROWS_TRIED });
    const bad = leftOut.filter(({ cause }) => isBadRow(cause));
    return 2 * bad.reduce((sum, { rows }) => sum + rows, 0) < reader.rows ? undefined : bad[0].problem;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [first, second] = error.message.split('\n');
    return (first.endsWith(':') ? second.trim() : first).replace(/\.$/, '');
  }
}

/** The guess as it is, with one change, and with two. */
const variants = (guess: ImportSettings): ImportSettings[] => [
  guess,
  ...CHANGES.map((change) => change(guess)),
  ...CHANGES.flatMap((first, at) => CHANGES.slice(at + 1).map((second) => second(first(guess)))),
];

function commandFor(file: string, guess: ImportSettings): string {
  const pairs = (values: object): string =>
    Object.entries(values)
      .flatMap(([key, value]) =>
        [(value as string | string[] | undefined) ?? []].flat().map((one) => `${key}=${one}`),
      )
      .join(',');
  const flags = [
    ['--column', pairs(guess.columns)],
    ['--sides', pairs(guess.sides)],
    ['--period-length', guess.periodLength],
    ['--stay', guess.stay],
    ['--max-stay', guess.maxStay],
    ['--lot', guess.lot === 1 ? undefined : guess.lot],
    ['--date-order', guess.dateOrder],
    ['--sheet', guess.sheet],
    ...(guess.where ?? []).map((condition) => ['--where', condition]),
  ].filter(([, value]) => value !== undefined && value !== '');
  return importCommand(
    file,
    [...flags.flat().map(String), ...(guess.skipBadRows ? ['--skip-bad-rows'] : [])],
    guess,
  );
}

/** The end of a message: an `import` command to start from, if the file looks like a table. */
export function suggestedImport(file: string, raw: RawText, reading: Reading): string {
  const sketch = sketchOf(raw.text);
  if (!sketch) return '';
  const { guesses, doubt } = firstGuesses(raw.text, sketch, reading);
  const guess = guesses.at(-1)!;
  const advice = (settings: ImportSettings, check: string): string =>
    ` To make a trader file of raw orders, start from this command.${doubt} ${check}:\n  ${commandFor(file, settings)}`;
  if (/=(?:NAME|NUMBER|WORD)\b/.test(commandFor(file, guess)))
    return advice(guess, 'Check its guesses, and fill in what is in capitals');
  const works = guesses.flatMap(variants).find((one) => failureOf(file, raw, one) === undefined);
  if (!works) return advice(guess, `As it stands, it is refused (${failureOf(file, raw, guess)})`);
  const skipped = works.skipBadRows && failureOf(file, raw, { ...works, skipBadRows: false });
  return advice(works, `Check its guesses${skipped ? `, and the rows that it leaves out (${skipped})` : ''}`);
}
