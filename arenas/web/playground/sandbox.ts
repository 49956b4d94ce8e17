import { discardFrames, startWorker } from './frames.js';
import { replySchema, type Problem, type Reply, type Request, type Sign } from './messages.js';
import { compiled } from './types/client.js';
import { noteRunning } from './work/crash-guard.js';

/** How long users' code may keep a worker silent. */
const SILENT_SECONDS = 5;
const SECONDS_TO_START = 30;

export type Answer = Exclude<Reply, Sign>;

export const problemIn = (answer: Answer): Problem | undefined =>
  answer.type === 'traders' ? undefined : answer.problem;

const failure = (message: string): Answer => ({ type: 'failure', problem: { message } });

const NOT_STARTED =
  'The engine did not start. Check that sandbox.html is in the same folder as this page, and that the server allows it in a frame.';

const silent = (file: string): string =>
  `Stopped: the code did not respond for ${SILENT_SECONDS} seconds. Look for an endless loop in ${file}. ` +
  'If there is none, try a smaller market.';

function read(data: unknown): Reply {
  try {
    return replySchema.parse(JSON.parse(data as string));
  } catch {
    return failure('The result could not be read. Your code may have changed a global that the engine uses.');
  }
}

/** Has a fresh worker in the sandboxed frame answer a request. Once `signal` is aborted, no answer comes. */
export async function ask(
  request: Request,
  signal: AbortSignal,
  onSign?: (sign: Sign) => void,
): Promise<Answer> {
  const { code, file } = request.bench;
  const script = await compiled(code).catch((error: Error) => error);
  const worker = script instanceof Error ? script : await startWorker('sandbox', [request, script]);
  return new Promise((resolve) => {
    if (worker instanceof Error) return signal.aborted ? undefined : resolve(failure(worker.message));
    if (signal.aborted) return worker.stop();
    const noteBehaved = noteRunning(request);
    let hasStarted = false;
    // Ticks are counted, and not time, so that a computer's sleep is not taken for silence.
    let silence = 0;
    const watchdog = setInterval(() => {
      silence++;
      const isLate = hasStarted ? code && silence > SILENT_SECONDS : silence > SECONDS_TO_START;
      if (!isLate) return;
      stop();
      if (worker.frame.isConnected) discardFrames();
      resolve(failure(hasStarted ? silent(file) : NOT_STARTED));
    }, 1000);
    // Code that is left while it is silent may be hanging.
    const leave = (): void => void ((!hasStarted || silence < 2) && noteBehaved());
    const stop = (): void => {
      leave();
      clearInterval(watchdog);
      signal.removeEventListener('abort', stop);
      removeEventListener('pagehide', leave);
      worker.stop();
    };
    signal.addEventListener('abort', stop);
    addEventListener('pagehide', leave);
    worker.port.onmessage = ({ data }) => {
      [hasStarted, silence] = [true, 0];
      const reply = read(data);
      if (reply.type === 'alive') {
        if (reply.progress?.done) noteBehaved();
        return onSign?.(reply);
      }
      stop();
      resolve(reply);
    };
  });
}
