import type { Command } from 'commander';
import { asNumber } from '../flags.js';
import { optionsFrom } from '../present.js';
import { print } from '../standard-output.js';

export function addCommand(program: Command): void {
  program
    .command('play')
    .description('serve the playground: edit, watch, rank and audit in a browser')
    .option('--port <n>', 'its port on 127.0.0.1; 0 takes any free one (default: 7207)', asNumber)
    .option('--out <dir>', 'write it as static files for any host, and serve nothing')
    .action(async (flags: Record<string, unknown>) => {
      const { InputError } = await import('../../../../engine/index.js');
      const { validate } = await import('../../../../engine/internal.js');
      const { DEFAULT_PORT, playOptionsSchema: schema } = await import('../../play/options.js');
      const { printable } = await import('../terminal.js');
      const { options } = await optionsFrom({ command: 'play', schema }, flags);
      const { port, out } = validate(schema, options);
      if (out !== undefined) {
        if (port !== undefined) throw new InputError('With out, nothing is served. Leave out port or out.');
        (await import('../../play/site.js')).writeSite(out);
        return void print(
          printable(`The playground is in ${out}. Open its index.html, or copy it to any host.\n`),
        );
      }
      const address = await (await import('../../play/server.js')).serveSite(port ?? DEFAULT_PORT);
      print(`The playground is at ${address}\nPress Ctrl+C to stop.\n`);
      await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    });
}
