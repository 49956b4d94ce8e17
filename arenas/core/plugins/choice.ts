import { z } from 'zod';
import type { Configured } from '../../../engine/index.js';
import type { Agent, MatchingRule, Mechanism, PriceRule, Scenario } from '../../../sdk/index.js';

/** `NAME` or `./file.ts`, then `:key=value,key=value`; or the agent itself. */
export type AgentChoice = string | Agent | Configured<Agent>;

/** `NAME` or `./file.ts`, then `:key=value,key=value`; or the mechanism itself. A rule is wrapped in Chain. */
export type MechanismChoice = string | Mechanism | Configured<Mechanism> | MatchingRule | PriceRule;

/** `NAME` or `./file.ts`, then `:key=value,key=value`; or the scenario itself. */
export type ScenarioChoice = string | Scenario | Configured<Scenario>;

export type Choice = AgentChoice | MechanismChoice | ScenarioChoice;

/** A plugin, as a result records it. */
export interface PluginConfig {
  /** Its name plus the parameters given. */
  readonly label: string;
  /** Its name, without parameters. */
  readonly name: string;
  /** Every parameter, with its default. */
  readonly params: Readonly<Record<string, unknown>>;
  /** The file that it came from, as it was given. */
  readonly file: string | null;
  /** Present for an agent whose orders reached the market late: by how many periods. */
  readonly latency?: number;
}

/** What a plugin declares about itself, as far as notices depend on it. */
export interface PluginTraits {
  /** An agent that is written for open markets, or a mechanism that is one. */
  readonly open: boolean;
  readonly trains: boolean;
  readonly truthful: boolean;
  /** A mechanism whose auctioneer keeps stock. */
  readonly deals: boolean;
  /** A mechanism whose settlement is delayed. */
  readonly delayed: boolean;
  /** An agent in another language. */
  readonly program: boolean;
}

const isChoice = (choice: unknown): boolean =>
  typeof choice === 'string' ||
  (typeof choice === 'object' && !!choice && ('kind' in choice || 'plugin' in choice));

function hintFor(input: unknown): string {
  // `optionsOf` gives `null` for what a result does not hold.
  if (input === null) return '. A result does not hold one that was given in code';
  const isModule = typeof input === 'object' && 'default' in input && isChoice(input.default);
  return isModule
    ? '. This is a whole module, as a CommonJS file arrives: pass its .default, or its path'
    : '';
}

/** The message for a wrong option. */
export const asking = (wanted: string): { error: (issue: { input: unknown }) => string } => ({
  error: ({ input }) => `give ${wanted}${hintFor(input)}`,
});

export const agentChoiceSchema = z
  .custom<AgentChoice>(isChoice, asking('a name, a file or an agent'))
  .meta({ type: 'string' });
export const mechanismChoiceSchema = z
  .custom<MechanismChoice>(isChoice, asking('a name, a file or a mechanism'))
  .meta({ type: 'string' });
export const scenarioChoiceSchema = z
  .custom<ScenarioChoice>(isChoice, asking('a name, a file or a scenario'))
  .meta({ type: 'string' });
