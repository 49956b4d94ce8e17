import { z } from 'zod';
import { InputError } from '../../engine/index.js';
import { trialSeed, validate, type AgentStats } from '../../engine/internal.js';
import type { MarketRules, Observation, Order } from '../../sdk/index.js';
import { plural } from '../core/format.js';
import type { Host } from '../core/host.js';
import { resolveMarket } from '../core/markets/resolve.js';
import { marketsOf } from '../core/markets/source.js';
import type { Notice } from '../core/notice.js';
import { inLabelOrder } from '../core/plugins/label-order.js';
import { fileOf, loadAgent, loadMechanism, loadScenario, pluginConfig } from '../core/plugins/load.js';
import { Episode, type EpisodeSpec } from './episode.js';
import type { SharedSettings } from './options.js';

const resetSchema = z.object({ seed: z.int().optional() });

/** Environments that were given no seed must not play each other's markets. */
function randomSeed(): number {
  return crypto.getRandomValues(new Uint8Array(6)).reduce((seed, byte) => seed * 256 + byte, 0);
}

/** One market after another, for any number of learners. Their orders and observations are in the order of `learners`. */
class Episodes {
  private trial = 0;
  private current: Episode | undefined;
  private whyNone = 'There is no market yet';

  /** @param named - The agents that need no notice of their faults: the learners, and any that has had one. */
  constructor(
    private readonly specOf: (seed: number) => EpisodeSpec,
    private seed: number,
    readonly notices: Notice[],
    private readonly named: Set<string>,
  ) {}

  reset(options: unknown = {}): { observations: Observation[]; rules: MarketRules; seed: number } {
    const given = validate(resetSchema, options).seed;
    if (given !== undefined) [this.seed, this.trial] = [given, 0];
    this.close();
    const seed = trialSeed(this.seed, this.trial++);
    const episode = new Episode(this.specOf(seed));
    this.advance(episode, []);
    return { observations: episode.observe(), rules: episode.rules, seed };
  }

  step(orders: readonly (readonly Order[])[]): { observations: Observation[]; terminated: boolean } {
    const episode = this.current;
    if (!episode) throw new InputError(`${this.whyNone}. Call reset to open one.`);
    const terminated = !this.advance(episode, orders);
    if (terminated) {
      this.current = undefined;
      for (const stats of episode.agentStats()) this.noteFaults(stats);
    }
    return { observations: episode.observe(), terminated };
  }

  close(): void {
    this.current?.abandon();
    this.current = undefined;
  }

  private advance(episode: Episode, orders: readonly (readonly Order[])[]): boolean {
    this.current = undefined;
    this.whyNone = 'A plugin broke, which ended the market';
    const goesOn = episode.advance(orders);
    this.current = episode;
    this.whyNone = 'The market is over';
    return goesOn;
  }

  private noteFaults({ label, faults, firstFault }: AgentStats): void {
    if (faults === 0 || this.named.has(label)) return;
    this.named.add(label);
    this.notices.push({
      code: 'orders-rejected',
      message: `The opponent ${label} had ${plural(faults, 'order')} rejected, so it did not play as it was meant to. ${firstFault}`,
    });
  }
}

export async function openEpisodes(host: Host, options: SharedSettings): Promise<Episodes> {
  const loading = { files: host.plugins };
  const market = await resolveMarket(host, options);
  const scenario = market.scenario && (await loadScenario(market.scenario.choice, loading));
  const mechanism = await loadMechanism(options.mechanism, loading);
  const choices = host.plugins.expandFolders(options.opponents);
  const opponents = [];
  for (const choice of choices) {
    const agent = await loadAgent(choice, loading);
    opponents.push({ agent, config: pluginConfig(agent, choice) });
  }
  const learners = options.learners.map((label, learner) => ({
    agent: { learner },
    config: { label, name: label, params: {}, file: null },
  }));
  const seating = inLabelOrder([...learners, ...opponents]).map(({ agent, config }) => ({
    ...agent,
    label: config.label,
  }));
  const watched = [options.mechanism, ...choices].some(
    (choice) => typeof choice !== 'string' || fileOf(choice) !== null,
  );
  return new Episodes(
    (seed) => ({ markets: marketsOf(market.source, seed, scenario), mechanism, seating, watched }),
    options.seed ?? randomSeed(),
    [...host.header('environment', market.notices).notices],
    new Set(seating.filter((agent) => 'learner' in agent).map(({ label }) => label)),
  );
}
