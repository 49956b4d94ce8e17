import type { Order } from '../../../sdk/index.js';
import { parseJson } from '../journal/journal-header.js';
import { LONGEST_LINE } from '../lines.js';
import { ProgramProcess } from './process.js';

/** A program may take this much longer over its first answer, to start. */
const START_SECONDS = 2;
/** How long it may go on after its input has ended. */
const LEAVING_SECONDS = 2;
const LAST_LINES = 6;
const ONLY_STEPS =
  'Answer each step, and nothing else, with one line: a JSON array of orders. Print all else to standard error.';

/** A program broke the protocol. It has no stack, since none of the lines would be its own. */
export class ProgramFault extends Error {
  override stack = '';
}

/** It was given all its time. Asking again would only cost that again. */
export class ProgramHang extends ProgramFault {}

const quoted = (line: string): string => JSON.stringify(line.length > 80 ? `${line.slice(0, 80)}…` : line);

/** The messages to one running program, and the checks on its answers. Each method throws a ProgramFault. */
export class Conversation {
  private readonly process: ProgramProcess;
  /** Messages that want no answer travel with the next one that does. */
  private unsent = '';
  private hasAnswered = false;

  constructor(
    command: readonly [string, ...string[]],
    private readonly timeLimit: number,
  ) {
    this.process = new ProgramProcess(command);
  }

  tell(message: object): void {
    this.unsent += `${JSON.stringify(message)}\n`;
  }

  ask(message: object): Order[] {
    const { process, timeLimit } = this;
    this.tell(message);
    this.flush();
    const seconds = timeLimit + (this.hasAnswered ? 0 : START_SECONDS);
    if (!process.waitUntil(() => process.lines.length > 0, 1000 * seconds)) {
      this.fail(
        `it gave no answer within the time limit of ${timeLimit} s. End each answer with a newline and flush it, as print(…, flush=True) ` +
          'does. Otherwise look for an endless loop, or raise --time-limit.',
        ProgramHang,
      );
    }
    this.hasAnswered = true;
    const line = process.lines.shift();
    if (line === undefined) this.fail(`it ${process.ending!.how} before it answered.`);
    if (line === null) this.fail(`it wrote a line of more than ${LONGEST_LINE} bytes.`);
    const orders = parseJson(line);
    if (!Array.isArray(orders)) this.fail(`it answered ${quoted(line)}. ${ONLY_STEPS}`);
    return orders as Order[];
  }

  /** Ends its input, and lets it finish. A line too many shows only now: every answer after it was for the wrong period. */
  finish(): void {
    const { process } = this;
    this.flush();
    process.closeInput();
    process.waitUntil(() => false, 1000 * LEAVING_SECONDS);
    const { ending } = process;
    process.kill();
    if (process.lines.length > 0) this.fail(`it wrote more lines than there were steps. ${ONLY_STEPS}`);
    if (ending && !ending.isClean)
      this.fail(`it ${ending.how} at the end. Exit with 0 when standard input ends.`);
  }

  abandon(): void {
    this.process.kill();
  }

  private flush(): void {
    this.process.write(this.unsent);
    this.unsent = '';
  }

  private fail(problem: string, Fault = ProgramFault): never {
    this.process.kill();
    const lines = this.process.errors.split(/\r?\n/).filter((line) => line.trim());
    const end = lines.slice(-LAST_LINES).map((line) => `\n    ${line}`);
    throw new Fault(end.length > 0 ? `${problem} Its standard error ends:${end.join('')}` : problem);
  }
}
