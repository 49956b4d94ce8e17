import type { Command } from 'commander';
import { addMarketFlags, collect, once } from '../flags.js';
import { optionsFrom } from '../present.js';
import { print } from '../standard-output.js';

export function addCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('let another program play markets over standard input and output, a JSON object a line')
    .option('--mechanism <plugin>', 'NAME or ./file.ts, then :key=value,… (default: chain-mcafee)', once)
    .option('--opponent <plugin>', 'an agent or a folder of them; repeatable (default: none)', collect)
    .option(
      '--label <name>',
      'play the traders that run would assign to an agent with this label (default: learner)',
      once,
    );
  addMarketFlags(command, 'a random one').action(
    async ({ opponent: opponents, ...flags }: Record<string, unknown>) => {
      const { environmentSchema: schema } = await import('../../../environment/environment.js');
      const { createEnvironment } = await import('../../create-environment.js');
      const { serve } = await import('../../serve.js');
      const { printable } = await import('../terminal.js');
      const { options } = await optionsFrom({ command: 'serve', schema }, { ...flags, opponents });
      const environment = await createEnvironment(options);
      await serve(environment, process.stdin, print, ({ code, message }) =>
        process.stderr.write(printable(`Notice (${code}): ${message}\n`)),
      );
    },
  );
}
