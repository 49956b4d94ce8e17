// The page's side of TypeScript's worker, which is loaded when it is first asked something.
import { VERSION } from '../../../core/version.js';
import { startWorker, type FrameWorker } from '../frames.js';
import type { Compiled } from '../messages.js';
import { attempt } from '../work/storage.js';
import type { TypeService } from './service.js';

type Compilation = readonly [code: string, compiled: Compiled];

/** The bundler fills this in, so that the first market need not wait for the compiler. */
declare const FIRST_EXAMPLE: Compilation;

const SECONDS_TO_START = 30;
const NOT_STARTED =
  'The compiler did not start. Check that types.html is in the same folder as this page, and that the server allows it in a frame.';

async function start(): Promise<FrameWorker> {
  const worker = await startWorker('types');
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(NOT_STARTED)), SECONDS_TO_START * 1000);
    worker.port.onmessage = () => (clearTimeout(timer), resolve(worker));
  });
}

let started: Promise<FrameWorker> | undefined;

async function running(): Promise<FrameWorker> {
  const asked = (started ??= start());
  const worker = await asked;
  if (worker.frame.isConnected) return worker;
  if (started === asked) started = undefined;
  return running();
}

export async function askTypes<Name extends keyof TypeService>(
  name: Name,
  ...args: Parameters<TypeService[Name]>
): Promise<ReturnType<TypeService[Name]>> {
  const { port } = await running();
  const { port1, port2 } = new MessageChannel();
  port.postMessage([name, args], [port2]);
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }: MessageEvent<{ answer: ReturnType<TypeService[Name]>; error?: string }>) => {
      port1.close();
      if (data.error === undefined) resolve(data.answer);
      else reject(new Error(`The compiler failed on this file: ${data.error}`));
    };
  });
}

/** The latest compilation is saved, so that the next visit's first market need not wait either. */
const LATEST = 'chainmarket:compiled';

export async function compiled(code: string): Promise<Compiled> {
  if (!code) return { script: '', map: '' };
  if (code === FIRST_EXAMPLE[0]) return FIRST_EXAMPLE[1];
  const [version, source, saved] =
    attempt((storage) => [...(JSON.parse(storage.getItem(LATEST)!) as [string, ...Compilation])] as const) ??
    [];
  if (saved && version === VERSION && source === code) return saved;
  const result = await askTypes('compile', code);
  attempt((storage) => storage.setItem(LATEST, JSON.stringify([VERSION, code, result])));
  return result;
}
