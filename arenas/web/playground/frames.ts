// Workers start inside sandboxed frames, where they can reach neither the network nor the page's storage.

/** `sandbox.html` runs markets, and `types.html` runs TypeScript's compiler. */
type FrameName = 'sandbox' | 'types';

const loadOf = (target: EventTarget): Promise<unknown> =>
  new Promise((resolve) => target.addEventListener('load', resolve));

/** The first frame comes with the page, which has loaded only once that frame has. */
const loads = new Map<FrameName, Promise<unknown>>([['sandbox', loadOf(window)]]);

function addFrame(name: FrameName): Promise<unknown> {
  const frame = Object.assign(document.createElement('iframe'), {
    id: name,
    src: `${name}.html`,
    hidden: true,
  });
  frame.sandbox.add('allow-scripts');
  document.body.append(frame);
  return loadOf(frame);
}

export interface FrameWorker {
  readonly port: MessagePort;
  readonly frame: HTMLElement;
  readonly stop: () => void;
}

/** Starts a worker, which gets this message and the other end of a port. */
export async function startWorker(name: FrameName, message?: unknown): Promise<FrameWorker> {
  if (!loads.has(name)) loads.set(name, addFrame(name));
  await loads.get(name);
  const frame = document.getElementById(name) as HTMLIFrameElement;
  const [replies, stopper] = [new MessageChannel(), new MessageChannel()];
  // An opaque origin has no name to address.
  frame.contentWindow!.postMessage(message, '*', [replies.port2, stopper.port2]);
  function stop(): void {
    replies.port1.close();
    stopper.port1.postMessage('stop');
  }
  return { port: replies.port1, frame, stop };
}

/** Makes the next workers start in new frames. Code that runs out of memory crashes the process that the frames share. */
export function discardFrames(): void {
  for (const name of loads.keys()) document.getElementById(name)?.remove();
  loads.clear();
}
