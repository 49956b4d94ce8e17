import { InvalidArgumentError, type Command } from 'commander';
import type { TuneOptions } from '../../../experiments/tune/tune.js';
import { addMarketFlags, addOutputFlags, asNumber, collect, once, addExecutionFlags } from '../flags.js';
import { present, type OutputFlags } from '../present.js';

type Range = Pick<TuneOptions, 'min' | 'max'>;
type Flags = TuneOptions & OutputFlags & { agent?: string[]; range?: Range };

const EXAMPLES = `
Examples:
  chainmarket tune --mechanism chain-ewma --param smoothing --volatility 0.04
  chainmarket tune --agent shade --param margin --range 0:0.1 --mechanism greedy`;

function asRange(text: string): Range {
  const ends = text.split(/[:,]/);
  if (ends.length !== 2) throw new InvalidArgumentError('Give two numbers: MIN:MAX.');
  return { min: asNumber(ends[0]), max: asNumber(ends[1]) };
}

export function addCommand(program: Command): void {
  const command = program
    .command('tune')
    .description('find the best value of a numeric parameter of a mechanism or an agent')
    .option('--mechanism <plugin>', 'NAME or ./file.ts, then :key=value,… (default: chain-mcafee)', once)
    .option(
      '--agent <plugin>',
      'repeatable; the first can be tuned, against the others or truthful (default: truthful)',
      collect,
    )
    .option('--param <name>', 'the parameter to tune (default: the only numeric one)', once)
    .option('--range <min:max>', "where to search (default: from the parameter's schema)", asRange)
    .option('--scale <name>', 'linear or log spacing of the samples (default: from the schema, or linear)')
    .option(
      '--objective <name>',
      'allocative, net or revenue; an agent is tuned for its own utility (default: allocative)',
    )
    .option('--samples <n>', 'values to try in each of the three rounds (default: 9)', asNumber)
    .option('--trials <n>', 'markets on which the answer is measured (default: 20)', asNumber)
    .option('--tuning-trials <n>', 'other markets, for the search (default: as many as --trials)', asNumber)
    .addHelpText('after', EXAMPLES);
  addOutputFlags(addExecutionFlags(addMarketFlags(command))).action(
    async ({ agent: agents, range, ...flags }: Flags) => {
      const { tuneArena } = await import('../../../experiments/tune/tune.js');
      const { summarizeTune } = await import('../../../experiments/tune/summary.js');
      await present(tuneArena, { ...flags, ...range, agents }, summarizeTune);
    },
  );
}
