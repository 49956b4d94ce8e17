import { InputError } from '../../engine/index.js';

const SHOWN = 10;

/** Receives the reason why a cell cannot be read. `problem` names the cause and the fix. */
export interface Reporter {
  add(line: number, column: string | undefined, problem: string): undefined;
  /** The same, for an ambiguity in the whole file, which leaving out the row would not resolve. */
  ask(line: number, column: string | undefined, problem: string): undefined;
}

/** What is wrong with the rows of one file, gathered so that it can all be fixed at once. */
export class Problems implements Reporter {
  private readonly found: { line: number; text: string }[] = [];

  constructor(private readonly file: string) {}

  /** Whether there are more than can be shown, so that reading on would tell the user nothing. */
  get overflowing(): boolean {
    return this.found.length > SHOWN;
  }

  add(line: number, column: string | undefined, problem: string): undefined {
    this.found.push({ line, text: `line ${line}${column ? `, column ${column}` : ''}: ${problem}` });
  }

  ask(line: number, column: string | undefined, problem: string): undefined {
    this.add(line, column, problem);
  }

  /** @param advice - A last line, which holds for them all. */
  throwIfAny(advice?: string): void {
    const { file, found } = this;
    if (found.length === 0) return;
    const last = advice ? `\n${advice}` : '';
    if (found.length === 1) throw new InputError(`${file}, ${found[0].text}${last}`);
    const heading = this.overflowing
      ? `more than ${SHOWN} problems. The first are`
      : `${found.length} problems`;
    const shown = found.toSorted((a, b) => a.line - b.line).slice(0, SHOWN);
    throw new InputError([`${file} has ${heading}:`, ...shown.map(({ text }) => text)].join('\n  ') + last);
  }
}
