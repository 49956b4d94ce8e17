import { z } from 'zod';
import { InputError } from '../../engine/index.js';

/** Everything about one option. */
export interface Option<Result = never, Schema = z.ZodType> {
  readonly schema: Schema;
  /** Such as `--trials <n>`, or `[file]` for an argument. An option without one is for code and files only. */
  readonly flag?: string;
  readonly help?: string;
  /** The heading above it in the help. */
  readonly group?: string;
  /** The default to show in the help, for one that is applied later than the schema. */
  readonly shownDefault?: string | number;
  /** Reads the flag's text, or throws an InputError. Without it, the schema decides: a number, a list or text. */
  readonly parse?: (text: string, earlier: never) => unknown;
  /** The options that the parsed flag stands for, unless it is simply this option's value. */
  readonly toOptions?: (parsed: never) => object;
  /** A configuration file gives a path relative to its own folder. */
  readonly isPath?: boolean;
  /** Reads the option back from a result. The default is the field of the same name in its `config`. */
  readonly read?: (result: Result) => unknown;
}

/** Options as they were given, before they are validated. */
export type Options = Readonly<Record<string, unknown>>;

/** A command's options by name. It gives the schema, the flags, the help, the JSON Schema and `optionsOf`. */
export type OptionTable = Readonly<Record<string, Option>>;

type TableFor<Public, Result> = {
  readonly [Name in keyof Public]-?: Option<Result, z.ZodType<unknown, Public[Name] | undefined>>;
};
type SchemaOf<Table extends OptionTable> = z.ZodObject<{
  -readonly [Name in keyof Table]: Table[Name]['schema'];
}>;

/** A table's options once they are validated, with their defaults. */
export type Validated<Table extends OptionTable> = z.output<SchemaOf<Table>>;

/** Holds a table to the interface that documents it: a missing, extra or mistyped option does not compile. */
export const optionTable =
  <Public, Result = unknown>() =>
  <Table extends TableFor<Public, Result> & Record<Exclude<keyof Table, keyof Public>, never>>(
    table: Table,
  ): Table =>
    table;

/** An option that the command line takes too. */
export const flag = <Schema extends z.ZodType, Result = unknown>(
  usage: string,
  help: string,
  option: Option<Result, Schema>,
): Option<Result, Schema> => ({ ...option, flag: usage, help });

/** An option that is off unless it is given. */
export const toggle = (usage: string, help: string): Option<unknown, z.ZodDefault<z.ZodBoolean>> =>
  flag(usage, help, { schema: z.boolean().default(false) });

export const callback = <Callback>(): Option<unknown, z.ZodOptional<z.ZodCustom<Callback, Callback>>> => ({
  schema: z.custom<Callback>((given) => typeof given === 'function').optional(),
});

const mapOptions = (table: OptionTable, change: (option: Option) => unknown): Record<string, unknown> =>
  Object.fromEntries(Object.entries(table).map(([name, option]) => [name, change(option)]));

export const schemaOf = <Table extends OptionTable>(table: Table): SchemaOf<Table> =>
  z.object(mapOptions(table, ({ schema }) => schema)) as SchemaOf<Table>;

/** Puts options under one heading in the help. */
export const inGroup = <Table extends OptionTable>(group: string, table: Table): Table =>
  mapOptions(table, (option) => ({ ...option, group })) as Table;

/** The option's schema checks the range. */
export function asNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InputError('Give a number.');
  return Number(text);
}

export const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** For a flag that other commands repeat: a second one must not silently replace the first. */
export function once(text: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InputError('This command takes only one.');
  return text;
}

/** Collects a repeatable flag that takes one of these words. */
export const wordsOf =
  (words: readonly string[]) =>
  (text: string, earlier?: string[]): string[] => {
    if (words.includes(text)) return collect(text, earlier);
    throw new InputError(`Give ${words.slice(0, -1).join(', ')} or ${words.at(-1)}.`);
  };
