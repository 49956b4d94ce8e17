import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { moduleUrl } from '../installation.js';
import type { Ending, RelayData, Report, Request } from './protocol.js';

const KEPT_ERRORS = 2000;
const SLICE = 100;
const DYING_MILLISECONDS = 2000;

let relay: RelayData | undefined;
const running = new Map<number, ProgramProcess>();
let started = 0;

function openRelay(): RelayData {
  const { port1, port2 } = new MessageChannel();
  const reports = new Int32Array(new SharedArrayBuffer(4));
  const workerData: RelayData = { port: port2, reports };
  new Worker(moduleUrl('node/programs/relay'), { workerData, transferList: [port2], execArgv: [] }).unref();
  return { port: port1, reports };
}

/** A running program, which this thread talks to without ever yielding. */
export class ProgramProcess {
  /** The lines that it has written and that have not been taken. One that was too long is `null`. */
  readonly lines: (string | null)[] = [];
  /** The end of its standard error. */
  errors = '';
  ending: Ending | undefined;
  private readonly program = started++;
  private readonly relay = (relay ??= openRelay());

  constructor(command: readonly [string, ...string[]]) {
    running.set(this.program, this);
    this.ask({ program: this.program, start: command });
  }

  write(text: string): void {
    this.ask({ program: this.program, write: text });
  }

  closeInput(): void {
    this.ask({ program: this.program, stop: 'input' });
  }

  /** Ends it, with all that it has started. */
  kill(): void {
    if (this.ending) return;
    this.ask({ program: this.program, stop: 'process' });
    this.waitUntil(() => false, DYING_MILLISECONDS);
    running.delete(this.program);
  }

  /** Waits until a condition holds or the program ends. Returns false if the time ran out first. */
  waitUntil(holds: () => boolean, milliseconds: number): boolean {
    const { port, reports } = this.relay;
    // Time is counted in slices, so that a process that was suspended has not been waiting.
    for (let waited = 0; !(holds() || this.ending);) {
      if (waited >= milliseconds) return false;
      const [seen, before] = [Atomics.load(reports, 0), performance.now()];
      const report = receiveMessageOnPort(port)?.message as Report | undefined;
      if (report) running.get(report.program)?.hear(report);
      else Atomics.wait(reports, 0, seen, SLICE);
      waited += Math.min(performance.now() - before, SLICE);
    }
    return true;
  }

  private ask(request: Request): void {
    this.relay.port.postMessage(request);
  }

  private hear(report: Report): void {
    if ('line' in report) {
      this.lines.push(report.line);
    } else if ('errors' in report) {
      process.stderr.write(report.errors);
      this.errors = (this.errors + report.errors).slice(-KEPT_ERRORS);
    } else {
      this.ending = report.ending;
      running.delete(this.program);
    }
  }
}
