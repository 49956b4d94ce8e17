import { z } from 'zod';
import { InputError, LIMITS } from '../../engine/index.js';
import { suggest } from '../../engine/internal.js';
import { textOptionsShape } from '../core/markets/read-options.js';
import { keyword } from '../trader-files/words.js';
import type { Conversion } from './conversion.js';
import { DATE_ORDERS, ORDER_COLUMNS } from './settings.js';
import type { Host, OutputFile } from '../core/host.js';
import type { Arena, Finished } from '../arena.js';
import { outputOptionsShape } from '../core/output.js';
import { review } from './notices.js';
import type { ImportResult } from './result.js';
import { summarizeImport } from './summary.js';

const PLAIN = /^\w[\w#.-]*$/;

/** An object with only these keys, whose error names them. */
const withKeys = <Key extends string, Value extends z.ZodType>(
  keys: readonly Key[],
  value: Value,
): z.ZodObject<Record<Key, z.ZodOptional<Value>>, z.core.$strict> =>
  z.strictObject(
    Object.fromEntries(keys.map((key) => [key, value.optional()])) as Record<Key, z.ZodOptional<Value>>,
    {
      error: (issue) =>
        issue.code === 'unrecognized_keys'
          ? `there is no "${issue.keys[0]}". ${suggest(issue.keys[0], keys)}`
          : undefined,
    },
  );

const word = z.string().trim().min(1);
const stay = z.int().min(0).max(LIMITS.patience).optional();

const optionsSchema = z.object({
  file: z.string().min(1).optional(),
  to: z.string().min(1).optional(),
  columns: withKeys(
    ORDER_COLUMNS,
    z.union([word, z.int().min(1)], 'give a name, or a number from 1'),
  ).default({}),
  sides: withKeys(
    ['buyer', 'seller'],
    z.union([word.transform((one) => [one]), z.array(word)], 'give a word, or several'),
  )
    .refine(
      ({ buyer = [], seller = [] }) => !buyer.some((one) => seller.map(keyword).includes(keyword(one))),
      'one word cannot mean both sides',
    )
    .default({}),
  periodLength: z.union([z.string(), z.number()]).optional(),
  stay,
  maxStay: stay,
  lot: z.number().positive().default(1),
  skipBadRows: z.boolean().default(false),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  ...textOptionsShape,
  sheet: z.string().optional(),
  commandLine: outputOptionsShape.commandLine,
});

type Options = z.output<typeof optionsSchema>;

async function writeTraders(output: OutputFile, conversion: Conversion): Promise<void> {
  const { csvRows } = await import('../report/csv.js');
  // Most ids need no quotes, and the library would be the slowest step of all.
  const cell = (text: string): string => (PLAIN.test(text) ? text : csvRows([[text]]).slice(0, -1));
  const { hasOwners } = conversion;
  const header = `id,side,arrival,departure,value${hasOwners ? ',owner' : ''}\n`;
  output.write(header);
  let bytes = header.length;
  for (const { id, side, arrival, departure, value, owner } of conversion.traders()) {
    const row = `${cell(id)},${side},${arrival},${departure},${value}${hasOwners ? `,${cell(owner)}` : ''}\n`;
    output.write(row);
    if ((bytes += Buffer.byteLength(row)) <= LIMITS.fileBytes) continue;
    throw new InputError(
      `The trader file would pass the limit of ${LIMITS.fileBytes / 2 ** 20} MiB. Give a larger --lot, or split the orders.`,
    );
  }
  output.finish();
}

async function importOrders(host: Host, options: Options): Promise<Finished<ImportResult>> {
  const { file, to } = options;
  if (file === undefined || to === undefined) {
    throw new InputError('Give a file of orders and the trader file to write: import FILE --to FILE.');
  }
  const config = { ...options, file, to };
  delete config.commandLine;
  host.files.checkDistinct([['the file of orders', file]], [['the trader file', to]]);
  if (/\.(?:gz|xlsx?)$/i.test(to))
    throw new InputError(`A trader file is plain CSV. Give ${to} the ending .csv.`);
  // Other commands should not wait for the parser to load.
  const { Conversion } = await import('./conversion.js');
  const raw = await host.files.rawFile(config);
  try {
    const { text, checkIds, notices: ofFile = [] } = await raw.open();
    let conversion: Conversion;
    try {
      conversion = new Conversion(file, text, options);
    } catch (error) {
      // The orders may be on another sheet.
      if (error instanceof InputError) error.message += ofFile.map(({ message }) => `\n${message}`).join('');
      throw error;
    }
    await checkIds?.([...conversion.reader.orders.ids(), ...conversion.reader.owners.values()]);
    await writeTraders(host.files.create(to), conversion);
    const { figures, notices } = review(file, conversion);
    const result = { ...host.header('import', [...ofFile, ...notices]), config, ...figures };
    return { result, summarize: () => summarizeImport(result) };
  } finally {
    raw.close();
  }
}

export const importArena: Arena<Options, ImportResult> = {
  command: 'import',
  schema: optionsSchema,
  play: importOrders,
};
