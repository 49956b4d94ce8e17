// The commands that run until they are stopped.
import { z } from 'zod';
import { InputError } from '../../../engine/index.js';
import { validate } from '../../../engine/internal.js';
import { flag, schemaOf } from '../../core/option-table.js';
import { printable } from '../../report/markup.js';
import { startWorker } from '../queue/start-worker.js';
import { workerOptions, type QueueWorkerOptions } from '../queue/worker-options.js';
import { optionsFrom, type OwnCommand } from './present.js';

/** Always the same, because a browser keeps saved work by its address. */
const DEFAULT_PORT = 7207;

/** Listens for a signal to stop. A command calls this before it says that it is ready, or a prompt signal kills it. */
const nextSignal = (): Promise<unknown> =>
  new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));

const playOptions = {
  port: flag('--port <n>', 'its port on 127.0.0.1; 0 takes any free one', {
    schema: z.int().min(0).max(65_535).optional(),
    shownDefault: DEFAULT_PORT,
  }),
  out: flag('--out <dir>', 'write it as static files for any host, and serve nothing', {
    schema: z.string().min(1).optional(),
    isPath: true,
  }),
};

export const play: OwnCommand = {
  command: 'play',
  description: 'serve the playground: edit, watch, rank and audit in a browser',
  options: playOptions,
  async run({ flags, print }) {
    const { port, out } = validate(schemaOf(playOptions), (await optionsFrom(play, flags)).options);
    if (out !== undefined) {
      if (port !== undefined) throw new InputError('With out, nothing is served. Leave out port or out.');
      (await import('../play/site.js')).writeSite(out);
      return void print(
        printable(`The playground is in ${out}. Open its index.html, or copy it to any host.\n`),
      );
    }
    const address = await (await import('../play/server.js')).serveSite(port ?? DEFAULT_PORT);
    const stopped = nextSignal();
    print(`The playground is at ${address}\nPress Ctrl+C to stop.\n`);
    await stopped;
  },
};

export const worker: OwnCommand = {
  command: 'worker',
  description: 'run the trials that other commands put on a queue, until stopped',
  options: workerOptions,
  async run({ flags, stderr }) {
    const { options } = await optionsFrom(worker, flags);
    // Until its first notice a worker holds no trial, and a signal should end it at once, even if Redis hangs.
    let stopped: Promise<unknown> | undefined;
    const onNotice = (text: string): void => {
      stopped ??= nextSignal();
      stderr.write(printable(`${text}\n`));
    };
    const running = await startWorker({ ...(options as unknown as QueueWorkerOptions), onNotice });
    await stopped;
    await running.close();
  },
};
