import { join } from 'node:path';
import type { Trader } from '../../sdk/index.js';
import type { MechanismChoice } from '../plugins/choice.js';
import { shellCommand } from '../report/format.js';
import { writeWhole } from '../report/whole-file.js';
import { withClaim } from './scenario.js';
import type { AuditResult } from './result.js';

/** What the commands that replay an example need, and a result does not hold. */
export interface Destination {
  readonly out: string;
  /** As it was given: a label does not say which file a rule came from. */
  readonly mechanism?: MechanismChoice;
}

const COLUMNS = ['id', 'side', 'arrival', 'departure', 'value'] as const;
const PLAYS = ['truthful', 'lying'] as const;

const fileOf = (out: string, index: number, play: (typeof PLAYS)[number]): string =>
  join(out, `example-${index + 1}-${play}.csv`);

/** The truthful and the lying `run` command of an example, for the folder in which the audit ran. */
export function replayCommands(
  result: AuditResult,
  index: number,
  { out, mechanism }: Destination,
): string[] {
  const { seed, patience, prior } = result.hindsight.examples[index];
  return PLAYS.map((play) => {
    const flags = {
      mechanism: typeof mechanism === 'string' ? mechanism : result.config.mechanism.label,
      traders: fileOf(out, index, play),
      seed,
      patience,
      prior: [prior.typical, prior.min, prior.max].join(),
    };
    const words = Object.entries(flags).flatMap(([flag, setting]) => [`--${flag}`, String(setting)]);
    return shellCommand(['chainmarket', 'run', ...words]);
  });
}

/** Saves each example as a truthful and a lying trader file, and a script with the commands that play them. */
export async function saveExamples(result: AuditResult, destination: Destination): Promise<void> {
  const { csvRows } = await import('../report/csv.js');
  const csv = (traders: readonly Trader[]): string =>
    csvRows([COLUMNS, ...traders.map((trader) => COLUMNS.map((column) => trader[column]))]);
  const { out } = destination;
  result.hindsight.examples.forEach(({ traders, trader, claim }, index) => {
    writeWhole(fileOf(out, index, 'truthful'), csv(traders));
    writeWhole(fileOf(out, index, 'lying'), csv(withClaim(traders, trader.id, claim)));
    writeWhole(
      join(out, `example-${index + 1}.sh`),
      `${replayCommands(result, index, destination).join('\n')}\n`,
    );
  });
}
