import { InputError } from '../../engine/index.js';
import { Problems, type Reporter } from '../trader-files/problems.js';

/** Rows that gave no trader, for one cause. */
export interface LeftOut {
  /** `bad-` and a column, such as `bad-value`; `bad-row`, `repeated-id`, `negative-value`, `market-order`, `rejected`, `departs-before-arrival`, `below-one-lot` or `where`. */
  readonly cause: string;
  /** How many rows. All the events of an order are left out with it. */
  readonly rows: number;
  /** The first one's line in the file. */
  readonly line: number;
  /** What is wrong with that one. */
  readonly problem: string;
}

/** Whether rows were left out as unusable, and not by design. */
export const isBadRow = (cause: string): boolean => !['where', 'rejected', 'below-one-lot'].includes(cause);

/** Why a row cannot be used. */
export interface Fault {
  readonly line: number;
  readonly column?: string;
  readonly cause: string;
  readonly problem: string;
}

export const faultOf = (
  line: number,
  column: string | undefined,
  problem: string,
  cause = `bad-${column ?? 'row'}`,
): Fault => ({ line, column, cause, problem });

/** Holds the first thing that is wrong with a row, since whether that matters may show only later. */
export class RowFault implements Reporter {
  private held: Fault | undefined;

  constructor(private readonly file: string) {}

  add(line: number, column: string | undefined, problem: string, cause?: string): undefined {
    this.held ??= faultOf(line, column, problem, cause);
  }

  ask(line: number, column: string | undefined, problem: string): never {
    throw new InputError(`${this.file}, line ${line}, column ${column}: ${problem}`);
  }

  take(): Fault | undefined {
    const { held } = this;
    this.held = undefined;
    return held;
  }
}

/** Counts the rows that are left out, or refuses the file for its bad ones. */
export class Omissions {
  private readonly byCause = new Map<string, LeftOut>();
  private readonly problems: Problems;

  constructor(
    file: string,
    private readonly skipBadRows: boolean,
  ) {
    this.problems = new Problems(file);
  }

  get all(): LeftOut[] {
    return [...this.byCause.values()].sort((a, b) => a.line - b.line);
  }

  count({ line, cause, problem }: Fault, rows: number): void {
    const earlier = this.byCause.get(cause);
    const first = earlier && earlier.line < line ? earlier : { cause, rows, line, problem };
    this.byCause.set(cause, { ...first, rows: rows + (earlier?.rows ?? 0) });
  }

  reject(fault: Fault, rows = 1): void {
    if (this.skipBadRows) return this.count(fault, rows);
    this.problems.add(fault.line, fault.column, fault.problem);
    if (this.problems.overflowing) this.throwIfAny();
  }

  throwIfAny(): void {
    this.problems.throwIfAny('To leave out the rows that cannot be used, add --skip-bad-rows.');
  }
}
