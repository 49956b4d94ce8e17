import { InputError } from '../../errors.js';

const SHOWN = 10;
const LONGEST_QUOTE = 60;

/** A cell's text, fit for a message of one line. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** What is wrong with the rows of one file, gathered so that it can be mended in one go. */
export class Problems {
  private readonly found: { line: number; text: string }[] = [];

  constructor(private readonly file: string) {}

  /** Whether there are more than can be shown, so that reading on would tell the user nothing. */
  get overflowing(): boolean {
    return this.found.length > SHOWN;
  }

  /** `problem` names the cause and the mend. */
  add(line: number, column: string | undefined, problem: string): undefined {
    this.found.push({ line, text: `line ${line}${column ? `, column ${column}` : ''}: ${problem}` });
  }

  throwIfAny(): void {
    const { file, found } = this;
    if (found.length === 0) return;
    if (found.length === 1) throw new InputError(`${file}, ${found[0].text}`);
    const heading = this.overflowing
      ? `more than ${SHOWN} problems. The first are`
      : `${found.length} problems`;
    const shown = found.toSorted((a, b) => a.line - b.line).slice(0, SHOWN);
    throw new InputError([`${file} has ${heading}:`, ...shown.map(({ text }) => text)].join('\n  '));
  }
}
