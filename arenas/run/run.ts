import { z } from 'zod';
import { InputError, type MarketEvent } from '../../engine/index.js';
import { lossesOf, paramsCopy, rulesOf, scoreAgents, scoreMarket } from '../../engine/internal.js';
import type { Fill } from '../../sdk/index.js';
import { playField } from '../core/markets/play.js';
import { checkRepeats } from '../core/markets/repeats.js';
import type { Host, FileRole } from '../core/host.js';
import { type Finished, defineArena } from '../arena.js';
import { resolveMarket } from '../core/markets/resolve.js';
import { describeMarket, marketsOf } from '../core/markets/source.js';
import { evidenceOf } from '../report/notices/evidence.js';
import { observe, playNotices } from '../report/notices/play-notices.js';
import { inLabelOrder, withLatency } from '../core/plugins/label-order.js';
import {
  fileOf,
  loadAgent,
  loadMechanism,
  pluginConfig,
  pluginTraits,
  loadScenario,
} from '../core/plugins/load.js';
import { lossesOption } from '../report/losses.js';
import { namer } from '../report/plugin-names.js';
import {
  PAGE_FILE,
  REPLAY_FILE,
  RESULT_FILE,
  outputOptions,
  pathIn,
  type OutputOptions,
} from '../core/output.js';
import { Recorder } from '../report/recording/recorder.js';
import { capitalized } from '../core/format.js';
import { flag, inGroup, optionTable, toggle, type Validated } from '../core/option-table.js';
import { marketCharts, SMALL_MARKET } from './charts.js';
import { dealerAccount, dealerCharts } from './dealer.js';
import { agentColumnNotices, agentsNamedIn, keptDeal, withKeptDigest } from './keep-agents.js';
import { OutcomeReasons, writeOutcomes } from './outcomes.js';
import type { RunResult } from './result.js';
import { summarizeRun } from './summary.js';
import {
  specsOf,
  mechanismOption,
  agentsSchema,
  agentsOption,
  latencyOption,
} from '../core/plugins/options.js';
import type { AgentChoice, MechanismChoice } from '../core/plugins/choice.js';
import { waitingOptions, type CacheUse } from '../core/trials/execution.js';
import { marketOptions, type MarketOptions } from '../core/markets/options.js';

/** What {@link run} takes. */
export interface RunOptions extends MarketOptions, OutputOptions {
  /** The default is `chain-mcafee`. */
  readonly mechanism?: MechanismChoice;
  /** The traders are dealt to these at random. The default is `truthful` alone. */
  readonly agents?: readonly AgentChoice[];
  /** Deals a trader file's traders by its `agent` column. The default agents are then the built-in ones that it names. */
  readonly keepAgents?: boolean;
  /** How many periods late an agent's orders reach the market, by its label. A second copy is `zic#2`. */
  readonly latency?: Readonly<Record<string, number>>;
  /** Adds `losses` to the result: where the rest of the optimum went. */
  readonly losses?: boolean;
  /** A CSV file to write, with a row for each trader. */
  readonly outcomes?: string;
  /** A JSON Lines file to write, with every event on the bus. */
  readonly events?: string;
  /** The first period of the replay that `out` saves. The default is the market's first. */
  readonly replayFrom?: number;
  /** Seconds that a program, or an agent that waits, may take over one answer. The default is 10. */
  readonly timeLimit?: number;
  /** A folder in which `cached` keeps agents' answers. It is made if need be. */
  readonly cache?: string;
  /** Called once a command with a `cache` has ended, even if it failed. */
  readonly onCacheUse?: (use: CacheUse) => void;
}

const DEFAULT_AGENT = 'truthful';

const runOptions = optionTable<RunOptions, RunResult>()({
  mechanism: mechanismOption,
  agents: {
    ...agentsOption,
    schema: agentsSchema.optional(),
    shownDefault: DEFAULT_AGENT,
    // With keepAgents, the file's agent column names the built-in agents, and may have been edited since.
    read: ({ config, agents }) =>
      config.keepAgents && agents.every(({ traders }, at) => traders > 0 && !config.agents[at].file)
        ? undefined
        : specsOf(config.agents),
  },
  keepAgents: toggle('--keep-agents', "assign a trader file's traders by its agent column"),
  latency: latencyOption,
  ...marketOptions,
  ...waitingOptions,
  ...outputOptions,
  ...inGroup('Output:', {
    losses: lossesOption,
    outcomes: flag('--outcomes <file>', 'save a CSV row for each trader', {
      schema: z.string().min(1).optional(),
      isPath: true,
    }),
    events: flag('--events <file>', 'save every market event as JSON Lines', {
      schema: z.string().min(1).optional(),
      isPath: true,
    }),
    replayFrom: flag('--replay-from <period>', 'where the replay of --out starts', {
      schema: z.int().min(1).optional(),
      shownDefault: "the market's start",
    }),
  }),
});

type Options = Validated<typeof runOptions>;

async function playRun(host: Host, options: Options): Promise<Finished<RunResult>> {
  const { source, scenario, notices, agents: column } = await resolveMarket(host, options);
  if (options.keepAgents && !column) {
    throw new InputError(
      'keepAgents needs a trader file with an agent column, as --outcomes saves. Give one, or leave it out.',
    );
  }
  if (options.replayFrom !== undefined && !host.records)
    throw new InputError('replayFrom needs a folder for the replay. Give one with --out, or leave it out.');
  const kept = options.keepAgents ? column : undefined;
  const mechanism = await loadMechanism(options.mechanism, { files: host.plugins });
  const loaded = [];
  for (const choice of host.plugins.expandFolders(
    options.agents ?? (kept ? agentsNamedIn(kept) : [DEFAULT_AGENT]),
  )) {
    const agent = await loadAgent(choice, { files: host.plugins });
    loaded.push({ agent, choice, config: pluginConfig(agent, choice), traits: pluginTraits(agent) });
  }
  const entrants = inLabelOrder(withLatency(loaded, options.latency));

  const { out } = options;
  host.files.checkDistinct(
    [
      ['the trader file', source.config.source === 'traders' ? source.config.file : null],
      ['a plugin', fileOf(options.mechanism)],
      ['a plugin', scenario?.config.file],
      ...entrants.map(({ config }): FileRole => ['a plugin', config.file]),
    ],
    [
      ['the outcomes file', options.outcomes],
      ['the events file', options.events],
    ],
    out === undefined ? [] : [RESULT_FILE, PAGE_FILE, REPLAY_FILE].map((name) => pathIn(out, name)),
  );

  const [outcomes, events] = [options.outcomes, options.events].map((path) =>
    path === undefined ? undefined : host.files.create(path),
  );
  const markets = marketsOf(
    source,
    options.seed,
    scenario && (await loadScenario(scenario.choice, { files: host.plugins, label: scenario.config.label })),
  );
  const traits = pluginTraits(mechanism);
  const fills: Fill[] = [];
  const labels = entrants.map(({ config }) => config.label);
  const { replayFrom: from } = options;
  if (from !== undefined && from > markets.scored.lastPeriod) {
    throw new InputError(
      `replayFrom is ${from}, but the market ends in period ${markets.scored.lastPeriod}. Give an earlier period.`,
    );
  }
  const recorder = host.records ? new Recorder(labels, { from }) : undefined;
  const reasons = outcomes && new OutcomeReasons(markets.scored);
  function onEvent(event: MarketEvent): void {
    events?.write(`${JSON.stringify(event)}\n`);
    recorder?.take(event);
    reasons?.take(event);
  }
  const spec = {
    markets,
    mechanism,
    assignment: kept && keptDeal(markets.scored, kept, labels),
    onEvent: (events ?? recorder ?? reasons) && onEvent,
    explain: () => (events ?? reasons) !== undefined || !recorder?.isFull,
    onFigure: recorder?.plot,
    skipBooks: !events,
    onFill:
      markets.scored.size <= SMALL_MARKET || traits.deals ? (fill: Fill) => fills.push(fill) : undefined,
  };
  const played = await checkRepeats(async (change, again) => {
    const agents = [];
    for (const { agent, choice, config } of entrants) {
      const fresh = again ? await loadAgent(choice, { files: host.plugins }) : agent;
      agents.push({ ...fresh, label: config.label, latency: config.latency });
    }
    return playField(change({ ...spec, agents }));
  });
  events?.finish();
  if (outcomes && reasons) await writeOutcomes(outcomes, played, reasons);

  const config = {
    mechanism: pluginConfig(mechanism, options.mechanism),
    agents: entrants.map((entrant) => entrant.config),
    market: kept ? withKeptDigest(source.config, markets.scored, kept) : source.config,
    seed: options.seed,
    ...(kept && { keepAgents: true }),
    ...(options.losses && { losses: true }),
  };
  const place = { mechanism: mechanism.label, traits, patience: source.config.patience };
  const observation = observe(place, entrants, evidenceOf(played));
  const capital = mechanism.plugin.capital?.(paramsCopy(mechanism));
  const score = scoreMarket(played);
  const result = {
    ...host.header('run', [
      ...notices,
      ...(kept ? [] : agentColumnNotices(column, entrants.length)),
      ...playNotices([observation], source),
    ]),
    config,
    ...score,
    ...(capital !== undefined && { dealer: dealerAccount(fills, capital, score.takings) }),
    ...(options.losses && { losses: lossesOf(played, score.surplus) }),
    agents: scoreAgents(played),
  } as const;
  const title = `One market under ${mechanism.label}`;
  return {
    result,
    replays: recorder && [
      {
        file: REPLAY_FILE,
        title,
        caption: `${capitalized(describeMarket(config.market))}, seed ${config.seed}.`,
        recordings: [
          recorder.finish(
            { title, rules: rulesOf(mechanism, markets.scored) },
            config.agents.map(({ latency }) => latency),
          ),
        ],
      },
    ],
    summarize: ({ textOnly } = {}) =>
      textOnly
        ? summarizeRun(result)
        : summarizeRun(
            result,
            marketCharts(played, fills, namer(config.agents)),
            capital === undefined ? [] : dealerCharts(fills, capital, played.population),
          ),
  };
}

export const runArena = defineArena({
  command: 'run',
  description: 'play one market under one mechanism',
  options: runOptions,
  play: playRun,
});
