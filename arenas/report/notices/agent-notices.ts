import type { Notice } from '../../core/notice.js';
import { amount, count, percent, plural } from '../../core/format.js';
import { noEvidence, SCALE, type AgentEvidence } from './evidence.js';
import { groupsOf, placesOf, type PlayEvidence, type ObservedAgent } from './play-evidence.js';

/** An agent may send no valid order for this share of its traders without getting a notice. */
const MAX_UNORDERED = 0.01;
/** The share of its traders that an agent may lose to latency without a notice. The shortest stays are always lost. */
const MAX_LATE = 0.25;
/** The share of tiny claims that suggests a wrong unit. Fewer do little harm, and `zic` makes some. */
const MAX_TINY = 0.4;
/** How much an agent may overpay without a notice, in the unit of a score. `overbid` pays half that under `greedy`. */
const MAX_OVERPAID = 1;

interface Context {
  /** Whether agents whose results are compared share a market. */
  readonly shared: boolean;
  /** Whether training and scoring have the same traders. */
  readonly givenTraders: boolean;
}

interface AgentCase extends Context {
  readonly agent: ObservedAgent;
  readonly evidence: AgentEvidence;
  readonly play: PlayEvidence;
}

/** Says what an agent did and what follows from it, or nothing if it did not. `under` names the mechanisms. */
type Rule = (agentCase: AgentCase, under: string) => string | false;

export const SOLO = 'To score each agent where the others cannot affect it, use tournament --solo.';

const shareOf = (part: number, { traders }: AgentEvidence): string =>
  part < traders / 1000
    ? `${count(part)} of ${plural(traders, 'trader')}`
    : `${percent(part / traders)} of its traders`;

const outOfScale: Rule = ({ evidence, shared }, under) => {
  const { huge, tiny, traders, hugeExample, tinyExample } = evidence;
  if (huge === 0 && tiny <= MAX_TINY * traders) return false;
  const what =
    huge > 0
      ? `over ${SCALE} times the market's values for ${shareOf(huge, evidence)} ${under}, such as ${hugeExample}`
      : `less than 1/${SCALE} of the true value for ${shareOf(tiny, evidence)} ${under}, such as ${tinyExample}`;
  return (
    `claims ${what}. Claims so far out of scale can move prices, and with them everybody's figures. ` +
    `Check its units; to keep a trader out, send no order.${shared ? ` ${SOLO}` : ''}`
  );
};

const feedsOthers: Rule = ({ evidence: { overpaid, traders }, shared }, under) =>
  shared &&
  overpaid > MAX_OVERPAID * traders &&
  `trades at a loss ${under}: its traders give away ${amount(Number((overpaid / traders).toPrecision(2)))} times their share of the ` +
    `optimum, in prices worse than their values. The other agents collect those losses, so their results show who traded with it most. ${SOLO}`;

const silent: Rule = ({ evidence }, under) =>
  evidence.silent > MAX_UNORDERED * evidence.traders &&
  `sent no order for ${shareOf(evidence.silent, evidence)} ${under}, so those earned nothing. ` +
    'If that is not intended, run --outcomes FILE shows who they are, with the status no-order.';

const rejected: Rule = ({ evidence }, under) =>
  evidence.rejected > MAX_UNORDERED * evidence.traders &&
  `had all its orders rejected for ${shareOf(evidence.rejected, evidence)} ${under}, so the figures show a bug and ` +
    `not its strategy. Fix the first error, and run again. ${evidence.firstFault}`;

const RULES: Readonly<Record<string, Rule>> = {
  'out-of-scale': outOfScale,
  'losses-feed-others': feedsOthers,
  'orders-rejected': rejected,
  'no-orders': silent,
  'orders-too-late': ({ evidence }, under) =>
    (evidence.late ?? 0) > MAX_LATE * evidence.traders &&
    `lost every order to its latency for ${shareOf(evidence.late!, evidence)} ${under}: each came after its departure. ` +
      'Those count as expired. Lower the latency, or lengthen the stays.',
  'needs-open-market': ({ agent, play }, under) =>
    agent.traits.open &&
    !play.traits.open &&
    `is written for open markets, but ${under} books come late and no order can be revised. ` +
      'Its results there say little about its strategy. Try --mechanism open-outcry.',
  'reads-clock': ({ evidence }) =>
    evidence.clockReads > 0 &&
    'reads the clock. If its orders depend on the time of day, this result cannot be repeated. ' +
      "The market's own time is market.period.",
  unrepeatable: ({ evidence }, under) =>
    !!evidence.unrepeatable &&
    `gave different orders when the same market was played again ${under}, so this result cannot be repeated, and ` +
      'paired comparisons are noisier. Ask through cached, and give --cache DIR. Draw random numbers before you await.',
  'trains-on-scored-traders': ({ agent, givenTraders }) =>
    agent.traits.trains &&
    givenTraders &&
    'trains on the same traders that it is scored on, since given traders are the same in every market. ' +
      'It can memorize them, and do better here than on new ones. Compare with a generated market.',
};

/** One notice for each agent and cause. Its figures are those of the first mechanism that it names. */
export function agentNotices(plays: readonly PlayEvidence[], context: Context): Notice[] {
  const cases = plays.flatMap((play) =>
    play.agents.map((agent) => ({
      ...context,
      agent,
      play,
      evidence: agent.evidence ?? noEvidence(),
    })),
  );
  const byAgent = groupsOf(cases, ({ agent }) => agent.name);
  return Object.entries(RULES).flatMap(([code, rule]) =>
    byAgent.flatMap((own) => {
      const seen = own.filter((agentCase) => rule(agentCase, ''));
      if (seen.length === 0) return [];
      const under = `under ${placesOf(seen.map(({ play }) => play))}`;
      return { code, message: `${seen[0].agent.name} ${rule(seen[0], under)}` };
    }),
  );
}
