// Answers one request, and is then ended.
import { platform, watchTurns } from '../../../../engine/internal.js';
import type { Compiled, Request } from '../messages.js';
import { pathOf } from '../work/bench.js';
import { editorFile, linesOf } from './editor-file.js';
import { inspect, problemOf } from './inspect.js';
import { countTraders, perform } from './perform.js';

const MILLISECONDS_BETWEEN_SIGNS = 500;

// The engine watches the clocks while plugins run, and this is no plugin's look at the time.
const now = Date.now;

self.onmessage = async ({ data, ports: [port] }: MessageEvent<[Request, Compiled]>): Promise<void> => {
  const [request, compiled] = data;
  const send = (reply: object): void => port.postMessage(JSON.stringify(reply));
  let lastSign = 0;
  // A plugin in an endless loop never hands back its turn, and the page notices the silence.
  function showLife(): void {
    if (now() - lastSign < MILLISECONDS_BETWEEN_SIGNS) return;
    lastSign = now();
    send({ type: 'alive' });
  }
  showLife();
  watchTurns(showLife);
  // An agent that waits is silent too, but lets timers fire. The engine limits its time.
  setInterval(showLife, MILLISECONDS_BETWEEN_SIGNS);

  const path = pathOf(request.bench);
  platform.userFrames = (error) => linesOf(error).map((line) => `at ${path}:${line}`);
  const files = editorFile(path, compiled);
  try {
    if (request.command === 'inspect') send(await inspect(request.bench, files));
    else if (request.command === 'read') send(await countTraders(request.bench, files));
    else send(await perform(request, files, send));
  } catch (error) {
    send({ type: 'failure', problem: problemOf(error) });
  }
};
