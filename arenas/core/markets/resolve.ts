import { InputError } from '../../../engine/index.js';
import { checkOwners, checkTraders, hasOwners, withoutOwners } from '../../../engine/internal.js';
import type { Trader } from '../../../sdk/index.js';
import type { Host } from '../host.js';
import { fieldNotices, ignoredFields } from './field-notices.js';
import type { Notice } from '../notice.js';
import type { ScenarioChoice } from '../plugins/choice.js';
import type { TrialRunner } from '../trials/trial.js';
import type { PluginHandle } from '../plugins/handle.js';
import { GENERATOR_OPTIONS, type MarketOptions } from './options.js';
import { describeScenario, scenarioSource, withScenario } from './scenario-market.js';
import { marketOf, type MarketSource } from './source.js';

/** A command's market, ready to play. */
export interface ResolvedMarket<Source = MarketSource> {
  readonly source: Source;
  /** Runs the trials that play it. */
  readonly runner: TrialRunner;
  readonly notices: readonly Notice[];
  readonly scenario?: PluginHandle<ScenarioChoice>;
  /** A trader file's `agent` column, by the traders' ids. */
  readonly agents?: ReadonlyMap<string, string>;
}

function checkOptions(options: MarketOptions): void {
  const { traders, scenario, owners } = options;
  const forFile = (['decimal', 'encoding'] as const).find((name) => options[name] !== undefined);
  if (forFile && typeof traders !== 'string') {
    throw new InputError(`${forFile} is for a trader file, and none is given. Give one, or leave it out.`);
  }
  if (traders === undefined) {
    if (owners && scenario === undefined)
      throw new InputError(
        'owners is for given traders, and there are none. Give a trader file, or leave it out.',
      );
    return;
  }
  const inapplicable = [...GENERATOR_OPTIONS, 'scenario' as const].find(
    (name) => name !== 'patience' && options[name] !== undefined,
  );
  if (inapplicable)
    throw new InputError(
      `${inapplicable} is for a generated market, and traders are given. Leave one of them out.`,
    );
}

/** @param where - The file, or what stands for it in a message. */
function applyOwners(
  traders: readonly Trader[],
  wanted: boolean,
  where: string,
): { traders: readonly Trader[]; notices: Notice[] } {
  if (wanted) {
    if (!hasOwners(traders))
      throw new InputError(`No trader in ${where} has an owner. Add an owner column, or leave out --owners.`);
    checkOwners(traders);
    return { traders, notices: [] };
  }
  const owners = traders.flatMap(({ owner }) => owner ?? []);
  const message =
    `Some traders in ${where} share an owner, which was ignored: one owner's traders may go to different agents. ` +
    'To assign them all to one agent, add --owners.';
  return {
    traders: withoutOwners(traders),
    notices: new Set(owners).size < owners.length ? [{ code: 'owners-ignored', message }] : [],
  };
}

export async function resolveMarket(host: Host, options: MarketOptions): Promise<ResolvedMarket> {
  checkOptions(options);
  const { traders: given, owners = false, patience, decimal, encoding } = options;
  const runner = host.trials;
  if (options.scenario !== undefined) {
    const scenario = await describeScenario(runner, options.scenario, options);
    return {
      ...(await scenarioSource(runner, scenario, options)),
      runner: withScenario(runner, scenario),
      scenario,
    };
  }
  if (given === undefined) return { source: marketOf({ ...options, traders: given }), runner, notices: [] };
  if (typeof given !== 'string') {
    checkTraders(given, patience);
    const { traders, notices } = applyOwners(given, owners, 'the list');
    notices.push(...fieldNotices(ignoredFields(given), 'the list'));
    return { source: marketOf({ ...options, traders }), runner, notices };
  }
  const file = await host.files.readTraders(given, { patience, decimal, encoding });
  const owned = file.traders.map((trader, row) =>
    file.owners?.[row] ? { ...trader, owner: file.owners[row] } : trader,
  );
  const { traders, notices } = applyOwners(owned, owners, given);
  const agents = file.agents && new Map(file.agents.map((agent, row) => [traders[row].id, agent]));
  return { source: marketOf({ ...options, traders }, given), runner, notices, agents };
}
