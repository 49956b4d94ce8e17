import { InputError } from '../../../engine/index.js';
import { describeAll, type Host } from '../../core/host.js';
import { type Finished, defineArena } from '../../arena.js';
import type { Validated } from '../../core/option-table.js';
import type { LaboratoryResult } from './laboratory/result.js';
import { playLaboratory } from './laboratory/study.js';
import { INTERARRIVALS, SCENARIOS, GROUPS } from './paper.js';
import { AGENTS, measurePoints } from './points.js';
import type { ReproduceResult, ReproducePoint } from './result.js';
import { summarizeReproduce } from './summary.js';
import { tableRows } from './table.js';
import { reproduceOptions, FULL, QUICK, PAPER_SIZE } from './options.js';

type Options = Validated<typeof reproduceOptions>;

async function playPaper(host: Host, options: Options): Promise<Finished<ReproduceResult>> {
  const { quick, size = PAPER_SIZE, seed } = options;
  const effort = quick ? QUICK : FULL;
  const trials = options.trials ?? effort.trials;
  const config = {
    quick,
    trials,
    tuningTrials: options.tuningTrials ?? Math.min(2 * trials, effort.mostTuningTrials),
    samples: effort.samples,
    size,
    interarrivals: [...INTERARRIVALS],
    scenarios: structuredClone(SCENARIOS),
    seed,
  };
  const agents = await describeAll(host, 'agent', AGENTS);
  host.trials.begin({ command: 'reproduce', ...config });
  const points: ReproducePoint[] = [];
  for (const group of GROUPS) {
    const mechanisms = await describeAll(
      host,
      'mechanism',
      group.map(({ mechanism }) => mechanism),
    );
    points.push(...(await measurePoints({ runner: host.trials, mechanisms, agents }, group, config)));
  }
  const result = { ...host.header('reproduce'), config, rows: tableRows(points), points };
  return { result, summarize: () => summarizeReproduce(result) };
}

function playStudy(host: Host, options: Options): Promise<Finished<ReproduceResult | LaboratoryResult>> {
  if (options.study === 'paper') return playPaper(host, options);
  for (const name of ['size', 'tuningTrials'] as const) {
    if (options[name] !== undefined) throw new InputError(`${name} is for the paper's study. Leave it out.`);
  }
  return playLaboratory(host, options);
}

export const reproduceArena = defineArena({
  command: 'reproduce',
  description: "run the paper's experiments or the classic ones, and compare with the published figures",
  options: reproduceOptions,
  play: playStudy,
});
