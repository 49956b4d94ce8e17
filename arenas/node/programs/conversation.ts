import type { Order } from '../../../sdk/index.js';
import { parseJson } from '../parse-json.js';
import { LONGEST_LINE } from '../lines.js';
import { ProgramProcess } from './process.js';

/** A program may take this much longer over its first answer, to start. */
const START_SECONDS = 2;
const LEAVE = 'Exit with code 0 when standard input ends.';
const LAST_LINES = 6;
const ONLY_STEPS =
  'Answer each step, and nothing else, with one line: a JSON array of orders, with no NaN and no single quotes. Print all else to standard error.';

/** A program broke the protocol. It has no stack, since none of the lines would be its own. */
class ProgramFault extends Error {
  override stack = '';
}

/** It used up its time limit. Asking again would only waste that time again. */
export class ProgramHang extends ProgramFault {}

const quoted = (line: string): string => JSON.stringify(line.length > 80 ? `${line.slice(0, 80)}…` : line);

/** The messages to one running program, and the checks on its answers. Each method throws a ProgramFault. */
export class Conversation {
  private readonly process: ProgramProcess;
  /** Messages that need no answer are sent with the next one that does. */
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
    this.tell(message);
    const line = this.send(this.timeLimit + (this.hasAnswered ? 0 : START_SECONDS));
    this.hasAnswered = true;
    if (line === undefined) {
      const { how, wasOverdue } = this.process.stop();
      if (!wasOverdue)
        this.fail(`it ${how} before it answered. It must keep running until standard input ends.`);
      this.fail(
        `it gave no answer within the time limit of ${this.timeLimit} s. Answer every step, with [] if it has no orders. End the line and flush it, as print(…, flush=True) ` +
          'does. Otherwise look for an endless loop, or raise --time-limit.',
        ProgramHang,
      );
    }
    if (line === null) this.fail(`it wrote a line of more than ${LONGEST_LINE} bytes.`);
    const orders = parseJson(line);
    if (!Array.isArray(orders)) this.fail(`it answered ${quoted(line)}. ${ONLY_STEPS}`);
    return orders as Order[];
  }

  /** Ends its input, and lets it finish. An extra line shows only now: every answer after it was for the wrong period. */
  finish(): void {
    const line = this.send(this.timeLimit + START_SECONDS, true);
    const { how, isClean, wasOverdue } = this.process.stop();
    if (line !== undefined)
      this.fail(
        `it wrote more lines than there were steps, as it would by answering start or end. ${ONLY_STEPS}`,
      );
    if (wasOverdue)
      this.fail(`it kept running for longer than the time limit at the end. ${LEAVE}`, ProgramHang);
    if (!isClean) this.fail(`it ${how} at the end. ${LEAVE}`);
  }

  abandon(): void {
    this.process.stop();
  }

  private send(seconds: number, isLast = false): string | null | undefined {
    const text = this.unsent;
    this.unsent = '';
    return this.process.exchange(text, Math.ceil(1000 * seconds), isLast);
  }

  private fail(problem: string, Fault = ProgramFault): never {
    const lines = this.process
      .stop()
      .errors.split(/\r?\n/)
      .filter((line) => line.trim());
    const end = lines.slice(-LAST_LINES).map((line) => `\n    ${line}`);
    throw new Fault(end.length > 0 ? `${problem} Its standard error ends:${end.join('')}` : problem);
  }
}
