import { InputError } from '../../../engine/index.js';
import { serveOptions, type SharedEnvironmentOptions } from '../../environment/options.js';
import { printable } from '../../report/markup.js';
import { createEnvironment, createSharedEnvironment } from '../create-environment.js';
import { serve as answerLines } from '../serve.js';
import { optionsFrom, type OwnCommand } from './present.js';

export const serve: OwnCommand = {
  command: 'serve',
  description: 'let another program play markets over standard input and output, a JSON object a line',
  options: serveOptions,
  async run({ flags, stdin, print, stderr }) {
    const { learners, ...options } = (await optionsFrom(serve, flags))
      .options as Partial<SharedEnvironmentOptions>;
    if (learners && 'label' in options)
      throw new InputError('Give --label for one learner, or --learner for each of several, but not both.');
    const environment = await (learners
      ? createSharedEnvironment({ ...options, learners })
      : createEnvironment(options));
    await answerLines(environment, stdin(), print, ({ code, message }) =>
      stderr.write(printable(`Notice (${code}): ${message}\n`)),
    );
  },
};
