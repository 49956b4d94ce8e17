import { z } from 'zod';
import { InputError, LIMITS } from '../../engine/index.js';
import { suggest } from '../../engine/internal.js';
import { textOptions } from '../core/markets/read-options.js';
import { collect, flag, once, optionTable, toggle, type Validated } from '../core/option-table.js';
import { outputOptions, type OutputOptions } from '../core/output.js';
import { keyword } from '../trader-files/words.js';
import type { ImportOptions } from './result.js';
import { CONDITION } from './where.js';

export const ORDER_COLUMNS = [
  'id',
  'side',
  'arrival',
  'departure',
  'value',
  'quantity',
  'owner',
  'time',
] as const;
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;

export type OrderColumn = (typeof ORDER_COLUMNS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];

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

/** A comma that no `key=` follows is part of a name. */
const pairsIn = (text: string): [key: string, value: string][] =>
  text.split(/,(?=\s*\w+\s*=)/).map((pair) => {
    const [, key, value] = /^\s*(\w+)\s*=(.+)$/s.exec(pair) ?? [];
    if (!key) throw new InputError('Give OURS=THEIRS, with commas between pairs.');
    return [key, value];
  });

const asColumns = (text: string, earlier: object = {}): object =>
  pairsIn(text).reduce((columns, [key, value]) => {
    if (Object.hasOwn(columns, key)) throw new InputError(`Give ${key} only once.`);
    return { ...columns, [key]: value };
  }, earlier);

function asSides(text: string, earlier: Record<string, string[]> = {}): object {
  const sides = new Map(Object.entries(earlier));
  for (const [key, value] of pairsIn(text)) sides.set(key, collect(value, sides.get(key)));
  return Object.fromEntries(sides);
}

export const importOptions = optionTable<ImportOptions & Pick<OutputOptions, 'commandLine'>>()({
  file: flag('[file]', 'a CSV file, which may be gzipped, or an .xlsx workbook', {
    schema: z.string().min(1).optional(),
    isPath: true,
  }),
  to: flag('--to <file>', 'the trader file to write', {
    schema: z.string().min(1).optional(),
    parse: once,
    isPath: true,
  }),
  columns: flag(
    '--column <ours=theirs,...>',
    'ours are id, side, arrival, departure, value, quantity, owner, and time for a log of events; theirs are names, or numbers from 1',
    {
      schema: withKeys(
        ORDER_COLUMNS,
        z.union([word, z.int().min(1)], 'give a name, or a number from 1'),
      ).default({}),
      parse: asColumns,
    },
  ),
  sides: flag('--sides <buyer=word,seller=word>', 'other words for the sides', {
    schema: withKeys(
      ['buyer', 'seller'],
      z.union([word.transform((one) => [one]), z.array(word)], 'give a word, or several'),
    )
      .refine(
        ({ buyer = [], seller = [] }) => !buyer.some((one) => seller.map(keyword).includes(keyword(one))),
        'one word cannot mean both sides',
      )
      .default({}),
    parse: asSides,
  }),
  where: flag(
    '--where <column=text>',
    "keep only the rows with this text in one of the file's columns; with != only the others; repeatable",
    {
      schema: z.array(z.string().regex(CONDITION, 'give COLUMN=TEXT or COLUMN!=TEXT')).readonly().optional(),
      parse: collect,
    },
  ),
  periodLength: flag(
    '--period-length <length>',
    "such as 30s, with ms, s, m, h or d; or a bare number, in the column's own unit",
    { schema: z.union([z.string(), z.number()]).optional() },
  ),
  stay: flag('--stay <n>', 'a stay for rows without a departure, in periods', { schema: stay }),
  maxStay: flag('--max-stay <n>', 'shorten longer stays to this many periods', { schema: stay }),
  lot: flag('--lot <x>', 'the quantity that makes one trader', { schema: z.number().positive().default(1) }),
  skipBadRows: toggle('--skip-bad-rows', 'leave out rows that cannot be used, and count them by cause'),
  dateOrder: flag(
    '--date-order <order>',
    "dmy, mdy or ymd, where the file's dates could be read either way",
    { schema: z.enum(DATE_ORDERS).optional() },
  ),
  ...textOptions,
  sheet: flag('--sheet <name>', "a workbook's sheet", {
    schema: z.string().optional(),
    shownDefault: 'the first',
  }),
  commandLine: outputOptions.commandLine,
});

/** The options of `import`, once checked. */
export type ImportSettings = Validated<typeof importOptions>;
