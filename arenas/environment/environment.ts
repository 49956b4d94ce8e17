import { z } from 'zod';
import { InputError } from '../../engine/index.js';
import { trialSeed, validate, type AgentStats } from '../../engine/internal.js';
import type { MarketRules, Order } from '../../sdk/index.js';
import type { Host } from '../core/host.js';
import { resolveMarket } from '../core/markets/resolve.js';
import { marketsOf } from '../core/markets/source.js';
import type { Notice } from '../core/notice.js';
import type { Observation } from '../core/observation.js';
import { inLabelOrder } from '../core/plugins/label-order.js';
import { fileOf, loadAgent, loadMechanism, loadScenario, pluginConfig } from '../core/plugins/load.js';
import { plural } from '../core/format.js';
import { flag, once, optionTable, schemaOf } from '../core/option-table.js';
import { Episode, type Setting } from './episode.js';
import { mechanismOption } from '../core/plugins/options.js';
import { agentChoiceSchema, type AgentChoice, type MechanismChoice } from '../core/plugins/choice.js';
import { marketOptions, type MarketOptions } from '../core/markets/options.js';

/** What {@link createEnvironment} takes. */
export interface EnvironmentOptions extends MarketOptions {
  /** The default is `chain-mcafee`. */
  readonly mechanism?: MechanismChoice;
  /** The traders are dealt to these and the learner at random. The default is none. */
  readonly opponents?: readonly AgentChoice[];
  /** The learner gets the traders that `run` would deal to an agent with this label. The default is `learner`. */
  readonly label?: string;
  /** The seed of the first market, which also decides those after it. The default is a random one. */
  readonly seed?: number;
}

export const environmentOptions = optionTable<EnvironmentOptions, never>()({
  mechanism: mechanismOption,
  opponents: flag('--opponent <plugin>', 'an agent or a folder of them', {
    schema: z.array(agentChoiceSchema).default([]),
    shownDefault: 'none',
  }),
  label: flag('--label <name>', 'play the traders that run would assign to an agent with this label', {
    schema: z
      .string()
      .regex(/^(?=.*\S)\P{Cc}+$/u, 'give a name on one line')
      .default('learner'),
    parse: once,
  }),
  ...marketOptions,
  seed: { ...marketOptions.seed, schema: z.int().optional(), shownDefault: 'a random one' },
});

/** How a market begins. */
export interface Opening {
  /** What has happened up to the first period's arrivals. */
  readonly observation: Observation;
  /** The public rules. */
  readonly rules: MarketRules;
  /** This market's seed. Give it to `reset` or to `run` to play the market again. */
  readonly seed: number;
}

/** What one period's orders led to. */
export interface Transition {
  /** What has happened since, up to the next period's arrivals. */
  readonly observation: Observation;
  /** The true utility in the observation's outcomes. */
  readonly reward: number;
  /** Whether the market is over. */
  readonly terminated: boolean;
}

/** Markets that your own code plays, a period at a time. */
export interface Environment {
  /** How the market's input may have been misread. An opponent whose orders are rejected is added as its market ends. */
  readonly notices: readonly Notice[];
  /** Opens the market that `run` plays with this seed. Without one, it opens the next trial of the last seed, which is random if none was ever given. */
  reset(options?: { readonly seed?: number }): Opening;
  /** Takes this period's orders, clears, and runs on through the next period's arrivals. */
  step(orders: readonly Order[]): Transition;
  /** Drops the market under way, and ends any opponent that is a program. */
  close(): void;
}

export const environmentSchema = schemaOf(environmentOptions);

const resetSchema = z.object({ seed: z.int().optional() });

/** Environments that were given no seed must not play each other's markets. */
function randomSeed(): number {
  return crypto.getRandomValues(new Uint8Array(6)).reduce((seed, byte) => seed * 256 + byte, 0);
}

function rewardOf({ outcomes }: Observation): number {
  let reward = 0;
  for (const outcome of outcomes) if (outcome.status === 'traded') reward += outcome.utility;
  return reward;
}

/** @param named - The agents that need no notice of their faults: the learner, and any that has had one. */
function environmentOf(
  settingOf: (seed: number) => Setting,
  firstSeed: number,
  notices: Notice[],
  named: Set<string>,
): Environment {
  let [seed, trial] = [firstSeed, 0];
  let episode: Episode | undefined;
  let whyNone = 'There is no market yet';
  function noteFaults({ label, faults, firstFault }: AgentStats): void {
    if (faults === 0 || named.has(label)) return;
    named.add(label);
    notices.push({
      code: 'orders-rejected',
      message: `The opponent ${label} had ${plural(faults, 'order')} rejected, so it did not play as it was meant to. ${firstFault}`,
    });
  }
  function close(): void {
    episode?.abandon();
    episode = undefined;
  }
  function advance(current: Episode, orders: readonly Order[]): boolean {
    episode = undefined;
    whyNone = 'A plugin broke, which ended the market';
    const goesOn = current.advance(orders);
    episode = current;
    whyNone = 'The market is over';
    return goesOn;
  }
  return {
    notices,
    close,
    reset(options = {}) {
      const given = validate(resetSchema, options).seed;
      if (given !== undefined) [seed, trial] = [given, 0];
      close();
      const used = trialSeed(seed, trial++);
      const opened = new Episode(settingOf(used));
      advance(opened, []);
      return { observation: opened.observe(), rules: opened.rules, seed: used };
    },
    step(orders) {
      const current = episode;
      if (!current) throw new InputError(`${whyNone}. Call reset to open one.`);
      if (!Array.isArray(orders)) throw new InputError('A step takes an array of orders. For none, give [].');
      const terminated = !advance(current, orders);
      if (terminated) {
        episode = undefined;
        current.agentStats().forEach(noteFaults);
      }
      const observation = current.observe();
      return { observation, reward: rewardOf(observation), terminated };
    },
  };
}

export async function openEnvironment(
  host: Host,
  options: z.output<typeof environmentSchema>,
): Promise<Environment> {
  const loading = { files: host.plugins };
  const market = await resolveMarket(host, options);
  const scenario = market.scenario && (await loadScenario(market.scenario.choice, loading));
  const mechanism = await loadMechanism(options.mechanism, loading);
  const choices = host.plugins.expandFolders(options.opponents);
  const { label } = options;
  const opponents = [];
  for (const choice of choices) {
    const agent = await loadAgent(choice, loading);
    opponents.push({ agent, config: pluginConfig(agent, choice) });
  }
  const learner = { agent: undefined, config: { label, name: label, params: {}, file: null } };
  const seating = inLabelOrder([learner, ...opponents]).map(({ agent, config }) =>
    agent ? { ...agent, label: config.label } : config.label,
  );
  const watched = [options.mechanism, ...choices].some(
    (choice) => typeof choice !== 'string' || fileOf(choice) !== null,
  );
  return environmentOf(
    (seed) => ({ markets: marketsOf(market.source, seed, scenario), mechanism, seating, watched }),
    options.seed ?? randomSeed(),
    [...host.header('environment', market.notices).notices],
    new Set(seating.filter((agent) => typeof agent === 'string')),
  );
}
