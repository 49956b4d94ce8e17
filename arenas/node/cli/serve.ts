import { environmentOptions } from '../../environment/environment.js';
import { printable } from '../../report/markup.js';
import { createEnvironment } from '../create-environment.js';
import { serve as answerLines } from '../serve.js';
import { optionsFrom, type OwnCommand } from './present.js';

export const serve: OwnCommand = {
  command: 'serve',
  description: 'let another program play markets over standard input and output, a JSON object a line',
  options: environmentOptions,
  async run({ flags, stdin, print, stderr }) {
    const environment = await createEnvironment((await optionsFrom(serve, flags)).options);
    await answerLines(environment, stdin(), print, ({ code, message }) =>
      stderr.write(printable(`Notice (${code}): ${message}\n`)),
    );
  },
};
