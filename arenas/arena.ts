import type { z } from 'zod';
import type { Host } from './core/host.js';
import type { ResultHeader } from './core/output.js';
import type { ReplayPage } from './report/recording/recording.js';
import type { Summary } from './report/summary.js';
import { schemaOf, type Validated, type OptionTable } from './core/option-table.js';

/** What an arena's work gives. */
export interface Finished<Result> {
  readonly result: Result;
  /** Makes the summary. With `textOnly`, it may leave out what a terminal cannot show, such as charts. */
  readonly summarize: (wanted?: { readonly textOnly?: boolean }) => Summary;
  /** For a host that `records`: a run's market, or each of an audit's examples. */
  readonly replays?: readonly ReplayPage[];
}

/** What the command line takes for a command, and says about it. */
export interface Usage {
  readonly command: string;
  readonly description: string;
  readonly options: OptionTable;
  /** Flags that only the command line has. */
  readonly flags?: OptionTable;
  /** Arguments to show as examples, at the end of the help. */
  readonly examples?: readonly string[];
}

/** One of the things that users do, which any host can run. */
export interface Arena<Options, Result extends ResultHeader<string>> extends Usage {
  readonly command: Result['command'];
  readonly schema: z.ZodObject & z.ZodType<Options>;
  play(host: Host, options: Options): Promise<Finished<Result>>;
  /** Whether the command ends with exit code 1. */
  failed?(result: Result): boolean;
}

/** Makes an arena, with the schema that its table of options gives. */
export const defineArena = <Table extends OptionTable, Result extends ResultHeader<string>>(
  arena: Omit<Arena<Validated<Table>, Result>, 'schema'> & { readonly options: Table },
): Arena<Validated<Table>, Result> => ({ ...arena, schema: schemaOf<Table>(arena.options) });
