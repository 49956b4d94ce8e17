import { InputError } from '../../../engine/index.js';
import { unnumbered } from '../../../engine/internal.js';
import type { AuditOptions, AuditResult } from '../../audit/index.js';
import type { CheckOptions, CheckResult } from '../../check/index.js';
import type { PluginConfig } from '../../core/plugins/choice.js';
import { latencyOf } from '../../core/plugins/label-order.js';
import { RULE_TAKERS } from '../../core/plugins/load.js';
import type {
  LaboratoryOptions,
  LaboratoryResult,
  ReproduceOptions,
  ReproduceResult,
  SweepOptions,
  SweepResult,
  TuneOptions,
  TuneResult,
} from '../../experiments/index.js';
import type { RunOptions, RunResult } from '../../run/index.js';
import type { TournamentOptions, TournamentResult } from '../../tournament/index.js';
import type { ImportOptions, ImportResult } from '../../import/result.js';
import type { ListOptions, ListResult } from '../list.js';
import { fileHashesOf } from './file-hashes.js';

/** For each command that can be run again, its result and its options. */
export interface Repeatable {
  /** As {@link run} gives and takes them. */
  readonly run: [RunResult, RunOptions];
  /** As {@link tournament} gives and takes them. */
  readonly tournament: [TournamentResult, TournamentOptions];
  /** As {@link audit} gives and takes them. */
  readonly audit: [AuditResult, AuditOptions];
  /** As {@link check} gives and takes them. */
  readonly check: [CheckResult, CheckOptions];
  /** As {@link sweep} gives and takes them. */
  readonly sweep: [SweepResult, SweepOptions];
  /** As {@link tune} gives and takes them. */
  readonly tune: [TuneResult, TuneOptions];
  /** As {@link reproduce} gives and takes them. */
  readonly reproduce: [ReproduceResult, ReproduceOptions];
  /** As {@link importTraders} gives and takes them. */
  readonly import: [ImportResult, ImportOptions];
  /** As {@link list} gives and takes them. */
  readonly list: [ListResult, ListOptions];
}

type Options = Record<string, unknown>;

/** A plugin as the command line names it. A label is the name, the settings given, and perhaps a copy's number. */
function specOf({ label, name, file, params }: PluginConfig, among: readonly PluginConfig[] = []): string {
  // A schema may transform a parameter's text, so `params` cannot always tell. But a copy has an original that is like it.
  const original = among.find(
    (other) =>
      other.label === unnumbered(label, among) &&
      (other.file !== file || JSON.stringify(other.params) === JSON.stringify(params)),
  );
  const settings = (original?.label ?? label).slice(name.length);
  if (file === null) return name + settings;
  const withRuleFile = settings.replace(/([:,]rule=)[^,]*/, (_, key: string) => key + file);
  return RULE_TAKERS.has(name) && withRuleFile !== settings ? name + withRuleFile : file + settings;
}

function marketOptions({
  config: { market },
  provenance,
}: Pick<AuditResult, 'provenance'> & { config: Pick<AuditResult['config'], 'market'> }): Options {
  if (market.source === 'traders') {
    const { file, patience, prior, scenario, owners } = market;
    if (scenario) return { scenario: specOf(scenario) };
    // Only a provenance tells whether the patience and the prior were given, or came from the file.
    return provenance ? { traders: file, owners: owners && true } : { traders: file, patience, prior };
  }
  const { source, markets, prior, ...settings } = { markets: undefined, ...market };
  return { ...settings, prior: prior ?? undefined, search: source === 'search' ? markets : undefined };
}

const plugins = (configs: readonly PluginConfig[]): string[] =>
  configs.map((config) => specOf(config, configs));

const READERS: { [Command in keyof Repeatable]: (result: Repeatable[Command][0]) => Options } = {
  run: ({ config, agents }) => ({
    mechanism: specOf(config.mechanism),
    // The agent column names the built-in agents, and may have been edited.
    agents:
      config.keepAgents && agents.every(({ traders }, at) => traders > 0 && !config.agents[at].file)
        ? undefined
        : plugins(config.agents),
    seed: config.seed,
    latency: latencyOf(config.agents),
    keepAgents: config.keepAgents,
  }),
  tournament: ({
    config: { mechanisms, agents, field, share, groups, seed, trials, headToHead, evolve, solo },
  }) => ({
    mechanisms: plugins(mechanisms),
    agents: plugins(agents),
    latency: latencyOf(agents),
    field: field ? specOf(field) : undefined,
    share: share ?? undefined,
    groups: groups ?? undefined,
    ...{ seed, trials, headToHead, evolve, solo },
  }),
  audit: ({
    config: { mechanism, agents, trials, sample, seed, share, examples, also, alone },
    notices,
  }) => ({
    mechanism: specOf(mechanism),
    agents: plugins(agents),
    trials: notices?.some(({ code }) => code === 'fewer-trials') ? undefined : trials,
    sample: sample ?? undefined,
    ...{ seed, share, examples, also, alone },
  }),
  check: ({ config: { trials, seed }, results }) => ({
    plugins: results.map(({ source }) => source),
    trials,
    seed,
  }),
  sweep: ({ config: { axes, mechanisms, agents, trials, seed } }) => ({
    // What is varied is recorded with its first value, and may not be given as well.
    ...Object.fromEntries(axes.map(({ name }) => [name, undefined])),
    vary: Object.fromEntries(axes.map(({ name, values }) => [name, values])),
    mechanisms: plugins(mechanisms),
    agents: plugins(agents),
    ...{ trials, seed },
  }),
  tune: ({
    config: { role, plugin, param, range, mechanism, agents, objective, samples, trials, tuningTrials, seed },
  }) => ({
    mechanism: specOf(mechanism),
    agents: plugins(agents.toSorted((a, b) => Number(b.label === plugin) - Number(a.label === plugin))),
    param: `${role}.${param}`,
    ...{ min: range.min, max: range.max, scale: range.scale, objective, samples, trials, tuningTrials, seed },
  }),
  reproduce: ({ config }: ReproduceResult | LaboratoryResult) => {
    const { trials, seed } = config;
    if ('study' in config) return { study: config.study, trials, seed };
    return { quick: config.quick, trials, tuningTrials: config.tuningTrials, size: config.size, seed };
  },
  import: ({ config }) => ({ ...config }),
  list: ({ config }) => ({ plugins: config.plugins }),
};

/** The options that give the laboratory study again. */
export function optionsOf(result: LaboratoryResult): LaboratoryOptions;
/**
 * The options that give a result again, whether it was just returned or read from the `result.json` of any release.
 * Traders and plugins that were given as objects are not in a result: each is `null` here, until you replace it.
 */
export function optionsOf<Command extends keyof Repeatable>(
  result: Repeatable[Command][0] & { readonly command: Command },
): Repeatable[Command][1];
export function optionsOf(result: Repeatable[keyof Repeatable][0] | LaboratoryResult): object {
  const { format, command, config } = (result ?? {}) as Partial<typeof result>;
  if (format !== 1 || !config || !Object.hasOwn(READERS, command ?? '')) {
    throw new InputError('This is not a result that this version of chainmarket can run again.');
  }
  let options: Options;
  try {
    const fileHashes = fileHashesOf(result);
    options = {
      ...('market' in config && marketOptions(result as RunResult)),
      ...READERS[result.command](result as never),
      ...result.provenance?.options,
      fileHashes: Object.keys(fileHashes).length > 0 ? fileHashes : undefined,
    };
  } catch (cause) {
    throw new InputError(`Part of the config of this ${command} result is missing. Use it as it was saved.`, {
      cause,
    });
  }
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}
