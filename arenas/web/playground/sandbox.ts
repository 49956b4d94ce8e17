import { replySchema, type Reply, type Request, type Sign } from './messages.js';
import { located } from './work/syntax.js';

/** How long users' code may keep a worker silent. */
const SILENT_SECONDS = 5;
const SECONDS_TO_START = 30;

export type Answer = Exclude<Reply, Sign>;

/** The page has loaded only once its frame has. */
const loaded = new Promise((resolve) => addEventListener('load', resolve));

const failure = (message: string): Answer => ({ type: 'failure', problem: { message } });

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
  await loaded;
  return new Promise((resolve) => {
    if (signal.aborted) return;
    const [replies, stopper] = [new MessageChannel(), new MessageChannel()];
    let hasStarted = false;
    // Ticks are counted, and not time, so that a computer's sleep is not taken for silence.
    let silence = 0;
    const watchdog = setInterval(() => {
      silence++;
      if (!hasStarted && silence > SECONDS_TO_START) {
        finish(
          failure(
            'The engine did not start. Check that sandbox.html is in the same folder as this page, and that the server allows it in a frame.',
          ),
        );
      } else if (hasStarted && request.bench.code && silence > SILENT_SECONDS) {
        finish(
          failure(
            `Stopped: the code did not respond for ${SILENT_SECONDS} seconds. Look for an endless loop in ${request.bench.file}. ` +
              'If there is none, try a smaller market or use the command line.',
          ),
        );
      }
    }, 1000);
    function stop(): void {
      clearInterval(watchdog);
      signal.removeEventListener('abort', stop);
      replies.port1.close();
      stopper.port1.postMessage('stop');
    }
    function finish(answer: Answer): void {
      stop();
      resolve(answer);
    }
    signal.addEventListener('abort', stop);
    replies.port1.onmessage = ({ data }) => {
      [hasStarted, silence] = [true, 0];
      const reply = read(data);
      if (reply.type === 'alive') onSign?.(reply);
      else finish(reply.problem ? { ...reply, problem: located(reply.problem, request.bench) } : reply);
    };
    const frame = document.getElementById('sandbox') as HTMLIFrameElement;
    // An opaque origin has no name to address.
    frame.contentWindow!.postMessage(request, '*', [replies.port2, stopper.port2]);
  });
}
