import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { moduleUrl } from '../installation.js';
import { LineCutter } from '../lines.js';
import { CELL, programErrors, type ProgramExit, type Launch } from './protocol.js';

const DYING_MILLISECONDS = 5000;
const NO_RESPONSE: ProgramExit = {
  how: 'could not be stopped',
  isClean: false,
  wasOverdue: true,
  errors: '',
};
const buffer = Buffer.alloc(1 << 16);
const stalls = new Int32Array(new SharedArrayBuffer(4));

let launcher: Worker | undefined;

/** Two pipes that block. Node's own do not, and passing each line through another thread costs five times as much. */
function openPipes(): { read: number; write: number }[] {
  const folder = mkdtempSync(join(tmpdir(), 'chainmarket-'));
  try {
    const paths = ['input', 'output'].map((name) => join(folder, name));
    execFileSync('mkfifo', paths);
    return paths.map((path) => {
      // Either end alone would wait to be opened until the other is.
      const both = openSync(path, 'r+');
      const ends = { read: openSync(path, 'r'), write: openSync(path, 'w') };
      closeSync(both);
      return ends;
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A running program, which this thread talks to without ever yielding: a market runs without a pause. */
export class ProgramProcess {
  private readonly cells = new Int32Array(new SharedArrayBuffer(4 * Object.keys(CELL).length));
  private readonly cutter = new LineCutter();
  private readonly lines: (string | null)[] = [];
  private readonly port: MessagePort;
  private readonly output: number;
  private input: number | undefined;
  private exit: ProgramExit | undefined;

  constructor(command: readonly string[]) {
    const [input, output] = openPipes();
    const { port1, port2 } = new MessageChannel();
    [this.input, this.output, this.port] = [input.write, output.read, port1];
    launcher ??= new Worker(moduleUrl('node/programs/launcher'), { execArgv: [], trackUnmanagedFds: false });
    launcher.unref();
    const launch: Launch = {
      command,
      stdio: [input.read, output.write],
      errorsTo: programErrors.descriptor,
      stalls,
      cells: this.cells,
      port: port2,
    };
    launcher.postMessage(launch, [port2]);
  }

  /**
   * Sends text, and gives the next line that the program writes: `null` if that is too long, and `undefined` if it
   * ends first. It is killed if the time runs out.
   *
   * @param isLast - Whether its input ends with this text.
   */
  exchange(text: string, milliseconds: number, isLast = false): string | null | undefined {
    const { cells, lines } = this;
    Atomics.add(cells, CELL.waits, 1);
    Atomics.store(cells, CELL.limit, milliseconds);
    try {
      writeFileSync(this.input!, text);
    } catch {
      // A program that has ended takes no input. How it ended is reported instead.
    }
    if (isLast) this.closeInput();
    while (lines.length === 0) {
      const length = readSync(this.output, buffer);
      if (length === 0) break;
      // The cutter keeps the start of a line, and the buffer is used again.
      for (const line of this.cutter.cut(Buffer.from(buffer.subarray(0, length)))) lines.push(line);
    }
    if (lines.length === 0) this.awaitEnd(milliseconds + DYING_MILLISECONDS);
    Atomics.store(cells, CELL.limit, 0);
    return lines.shift();
  }

  /** Ends it if it has not ended, with all that it has started. */
  stop(): ProgramExit {
    if (this.exit) return this.exit;
    this.port.postMessage('kill');
    this.awaitEnd(DYING_MILLISECONDS);
    this.exit = (receiveMessageOnPort(this.port)?.message as ProgramExit | undefined) ?? NO_RESPONSE;
    this.port.close();
    this.closeInput();
    closeSync(this.output);
    return this.exit;
  }

  /** The time starts again if the launcher was held up by the reader of standard error. */
  private awaitEnd(milliseconds: number): void {
    for (let seen: number | undefined; seen !== Atomics.load(stalls, 0);) {
      seen = Atomics.load(stalls, 0);
      if (Atomics.wait(this.cells, CELL.ended, 0, milliseconds) !== 'timed-out') return;
    }
  }

  private closeInput(): void {
    if (this.input !== undefined) closeSync(this.input);
    this.input = undefined;
  }
}
