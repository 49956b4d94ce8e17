import type { Configured } from '../../../engine/index.js';
import type { Agent, Visibility } from '../../../sdk/index.js';
import type { MarketInput } from './outcome.js';
import { play } from './play.js';
import { Violation, forAll, type Check, type Stage } from './property.js';
import { marketStages } from './random-inputs.js';
import { samenessChecks } from './sameness-checks.js';

const MECHANISMS: Record<Visibility, readonly string[]> = {
  sealed: ['chain-mcafee', 'chain-ewma', 'posted-queue', 'greedy'],
  open: ['open-outcry'],
};

/** An agent that plays more markets than this in a trial, training included, gets fewer trials. */
const MARKETS_PER_TRIAL = 4;

const visibilitiesOf = ({ plugin }: Configured<Agent>): Visibility[] =>
  plugin.needs === 'open' ? ['open'] : ['sealed', 'open'];

/** Markets in which the agent plays alone, or beside another agent. */
export function agentStages(agent: Configured<Agent>, kinds = visibilitiesOf(agent)): Stage<MarketInput>[] {
  const pluginSets = kinds
    .flatMap((kind) => MECHANISMS[kind])
    .flatMap((mechanism) => [[], ['truthful']].map((agents) => ({ mechanism, agents })));
  const cost = Math.max(1, (1 + (agent.plugin.training ?? 0)) / MARKETS_PER_TRIAL);
  return marketStages(pluginSets).map(({ inputs, share }) => ({ inputs, share: share / cost }));
}

function validOrders(agent: Configured<Agent>, visibility: Visibility): Check {
  const claim = `every order is valid in ${visibility} markets`;
  const heading = { name: `valid-${visibility}-orders`, claim, unit: 'order', basic: true };
  return forAll(heading, agentStages(agent, [visibility]), function* (input) {
    const agentStats = (yield* play({ agent }, input)).agentStats.find(({ label }) => label === agent.label);
    if (agentStats?.firstFault) throw new Violation(`An order was rejected. ${agentStats.firstFault}`);
    return agentStats?.orders ?? 0;
  });
}

export function agentChecks(agent: Configured<Agent>): Check[] {
  return [
    ...samenessChecks({ agent }, agentStages(agent)),
    ...visibilitiesOf(agent).map((visibility) => validOrders(agent, visibility)),
  ];
}
