import { InvalidArgumentError, type Command } from 'commander';
import { addTextFlags, asNumber, once } from '../flags.js';
import { present, type OutputFlags } from '../present.js';

type Pairs = [key: string, value: string][];
type Flags = OutputFlags & { column?: Pairs; sides?: Pairs };

/** A comma that no `key=` follows is part of a name. */
function asPairs(text: string, earlier: Pairs = []): Pairs {
  const pairs = text.split(/,(?=\s*\w+\s*=)/).map((pair): Pairs[number] => {
    const [, key, value] = /^\s*(\w+)\s*=(.+)$/s.exec(pair) ?? [];
    if (!key) throw new InvalidArgumentError('Give OURS=THEIRS, with commas between pairs.');
    return [key, value];
  });
  return [...earlier, ...pairs];
}

function asColumns(text: string, earlier?: Pairs): Pairs {
  const pairs = asPairs(text, earlier);
  const repeated = pairs.find(([key], at) => pairs.findIndex(([other]) => other === key) < at);
  if (repeated) throw new InvalidArgumentError(`Give ${repeated[0]} only once.`);
  return pairs;
}

const grouped = (pairs: Pairs): Record<string, string[]> =>
  Object.fromEntries(
    pairs.map(([key]) => [key, pairs.filter(([other]) => other === key).map(([, value]) => value)]),
  );

export function addCommand(program: Command): void {
  const command = program
    .command('import')
    .description('turn raw orders into a trader file')
    .argument('[file]', 'a CSV file, which may be gzipped, or an .xlsx workbook')
    .option('--to <file>', 'the trader file to write', once)
    .option(
      '--column <ours=theirs,...>',
      'ours are id, side, arrival, departure, value, quantity, owner, and time for a log of events; theirs are names, or numbers from 1',
      asColumns,
    )
    .option('--sides <buyer=word,seller=word>', 'other words for the sides', asPairs)
    .option(
      '--period-length <length>',
      "such as 30s, with ms, s, m, h or d; or a bare number, in the column's own unit",
    )
    .option('--stay <n>', 'a stay for rows without a departure, in periods', asNumber)
    .option('--max-stay <n>', 'shorten longer stays to this many periods', asNumber)
    .option('--lot <x>', 'the quantity that makes one trader (default: 1)', asNumber)
    .option('--skip-bad-rows', 'leave out rows that cannot be used, and count them by cause')
    .option('--date-order <order>', "dmy, mdy or ymd, where the file's dates could be read either way");
  addTextFlags(command)
    .option('--sheet <name>', "a workbook's sheet (default: the first)")
    .option('--json', 'print only JSON')
    .action(async (file: string | undefined, { column, sides, ...flags }: Flags) => {
      const { importArena } = await import('../../../import/import.js');
      const { summarizeImport } = await import('../../../import/summary.js');
      const columns = column && Object.fromEntries(column);
      await present(
        importArena,
        { ...flags, file, columns, sides: sides && grouped(sides) },
        summarizeImport,
      );
    });
}
