import { InputError } from '../../../engine/index.js';
import { asConfigured, DEFAULT_SEED } from '../../../engine/internal.js';
import { fieldNotices } from './field-notices.js';
import type { Notice } from '../notice.js';
import type { ScenarioChoice } from '../plugins/choice.js';
import { withSettings, parseSpec, type Settings } from '../plugins/spec.js';
import type { TrialRunner } from '../trials/trial.js';
import type { PluginHandle } from '../plugins/handle.js';
import { firstMarketTrial, type FirstMarket } from './first-market.js';
import { GENERATOR_OPTIONS, type MarketOptions } from './options.js';
import type { MarketSource, ScenarioChanges } from './source.js';

type Handle = PluginHandle<ScenarioChoice>;

const hasParam = ({ paramsSchema }: Handle, name: string): boolean =>
  Object.hasOwn(paramsSchema.properties ?? {}, name);

function choiceWith(choice: ScenarioChoice, settings: Settings): ScenarioChoice {
  if (typeof choice !== 'string') return withSettings(asConfigured(choice), settings);
  const spec = parseSpec(choice);
  return `${spec.source}:${Object.entries({ ...spec.settings, ...settings })
    .map((pair) => pair.join('='))
    .join()}`;
}

/** Loads a scenario, and gives it each setting of the generator that it has a parameter for. */
export async function describeScenario(
  runner: TrialRunner,
  choice: ScenarioChoice,
  options: MarketOptions,
): Promise<Handle> {
  const plain = await runner.describe('scenario', choice);
  const given = GENERATOR_OPTIONS.filter((name) => options[name] !== undefined);
  const inapplicable = given.find((name) => name !== 'patience' && !hasParam(plain, name));
  if (inapplicable) {
    throw new InputError(
      `${inapplicable} is for the paper's generator, and the scenario ${plain.config.name} has no such parameter. Leave it out.`,
    );
  }
  const settings = given
    .filter((name) => hasParam(plain, name))
    .map((name) => [name, options[name]!] as const);
  return settings.length > 0
    ? runner.describe('scenario', choiceWith(choice, Object.fromEntries(settings)))
    : plain;
}

/** A runner that gives every batch this scenario. */
export const withScenario = (runner: TrialRunner, scenario: Handle): TrialRunner => ({
  describe: (role, choice) => runner.describe(role, choice),
  begin: (config) => runner.begin(config),
  run: (batch, fold) => runner.run({ ...batch, plugins: [...batch.plugins, scenario] }, fold),
});

/** @param settings - Replace some of the scenario's parameters. */
export async function scenarioSource(
  runner: TrialRunner,
  scenario: Handle,
  { patience, prior, seed = DEFAULT_SEED }: MarketOptions,
  settings: Settings = {},
): Promise<{ source: MarketSource; notices: Notice[] }> {
  const changes: ScenarioChanges = {
    settings,
    patience: hasParam(scenario, 'patience') ? undefined : patience,
    prior,
  };
  const firsts: FirstMarket[] = [];
  const batch = {
    kind: firstMarketTrial,
    title: 'Making a market',
    setup: { changes, seed },
    count: 1,
    plugins: [scenario],
  };
  await runner.run(batch, (first) => firsts.push(first));
  const [{ config, readsClock, ignored = [] }] = firsts;
  const message = `The scenario ${scenario.config.label} reads the clock, so the same seed may give other traders next time. Use only the random that create is given.`;
  return {
    source: { config: { ...config, scenario: scenario.config }, scenario: changes },
    notices: [
      ...fieldNotices(ignored, `the scenario ${scenario.config.name}`),
      ...(readsClock ? [{ code: 'reads-clock', message }] : []),
    ],
  };
}
