import { init as writeStarter, initOptions } from '../init/init.js';
import { summarizeInit } from '../init/summary.js';
import { json } from './flags.js';
import { optionsFrom, show, type OwnCommand } from './present.js';

export const init: OwnCommand = {
  command: 'init',
  description: 'write a starter project, replacing no file',
  options: initOptions,
  flags: { json },
  async run(call) {
    const result = await writeStarter((await optionsFrom(init, call.flags)).options);
    await show({ result, summarize: () => summarizeInit(result) }, call);
  },
};
