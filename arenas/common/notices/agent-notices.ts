import type { Notice } from './notice.js';
import { amount, count, percent, plural } from '../summary/format.js';
import { noEvidence, SCALE, type AgentEvidence } from './evidence.js';
import { groupsOf, placesOf, type Observation, type ObservedAgent } from './observation.js';

/** An agent may pass over this share of its traders unremarked. */
const MOST_UNORDERED = 0.01;
/** Any latency loses the traders who stay least. */
const MOST_LATE = 0.25;
/** Low claims harm little, and `zic` makes some. So many point to a wrong unit. */
const MOST_TINY = 0.4;
/** In the unit of a score. `overbid` gives away half as much under `greedy`, by design. */
const MOST_OVERPAID = 1;

/** What the notices on agents need to know of a command. */
interface Circumstances {
  /** Whether agents whose results are compared share a market. */
  readonly shared: boolean;
  /** Whether training and scoring have the same traders. */
  readonly givenTraders: boolean;
}

interface Sighting extends Circumstances {
  readonly agent: ObservedAgent;
  readonly evidence: AgentEvidence;
  readonly observation: Observation;
}

/** Says what an agent did and what follows from it, or nothing if it did not. `under` names the mechanisms. */
type Rule = (sighting: Sighting, under: string) => string | false;

export const SOLO = 'To score each agent beyond the reach of the others, use tournament --solo.';

const shareOf = (part: number, { traders }: AgentEvidence): string =>
  part < traders / 1000
    ? `${count(part)} of ${plural(traders, 'trader')}`
    : `${percent(part / traders)} of its traders`;

const outOfScale: Rule = ({ evidence, shared }, under) => {
  const { huge, tiny, traders, hugeExample, tinyExample } = evidence;
  if (huge === 0 && tiny <= MOST_TINY * traders) return false;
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
  overpaid > MOST_OVERPAID * traders &&
  `trades at a loss ${under}: its traders give away ${amount(Number((overpaid / traders).toPrecision(2)))} times their share of the ` +
    `optimum, in prices worse than their values. Those losses feed the others, whose results then show who met it most. ${SOLO}`;

const silent: Rule = ({ evidence }, under) =>
  evidence.silent > MOST_UNORDERED * evidence.traders &&
  `sent no order for ${shareOf(evidence.silent, evidence)} ${under}, so those earned nothing. ` +
    'If that is not its plan, run --outcomes FILE shows who they are, with the status no-order.';

const rejected: Rule = ({ evidence }, under) =>
  evidence.rejected > MOST_UNORDERED * evidence.traders &&
  `had all its orders rejected for ${shareOf(evidence.rejected, evidence)} ${under}, so the figures show a fault and ` +
    `not its strategy. Fix the first, and run again. ${evidence.firstFault}`;

const RULES: Readonly<Record<string, Rule>> = {
  'out-of-scale': outOfScale,
  'losses-feed-others': feedsOthers,
  'orders-rejected': rejected,
  'no-orders': silent,
  'orders-too-late': ({ evidence }, under) =>
    (evidence.late ?? 0) > MOST_LATE * evidence.traders &&
    `lost every order to its latency for ${shareOf(evidence.late!, evidence)} ${under}: each came after its departure. ` +
      'Those count as expired. Lower the latency, or lengthen the stays.',
  'needs-open-market': ({ agent, observation }, under) =>
    agent.traits.open &&
    !observation.traits.open &&
    `is written for open markets, but ${under} books come late and no order can be revised. ` +
      'Its results there say little of it. Try --mechanism open-outcry.',
  'reads-clock': ({ evidence }) =>
    evidence.clockReads > 0 &&
    'reads the clock. If its orders depend on the time of day, this result cannot be repeated. ' +
      "The market's own time is market.period.",
  'trains-on-scored-traders': ({ agent, givenTraders }) =>
    agent.traits.trains &&
    givenTraders &&
    'trains on the very traders that it is scored on, as given traders are the same in every market. ' +
      'It can learn them by heart, and do better here than on new ones. Compare with a generated market.',
};

/** One notice for each agent and cause. Its figures are those of the first mechanism that it names. */
export function agentNotices(observations: readonly Observation[], circumstances: Circumstances): Notice[] {
  const sightings = observations.flatMap((observation) =>
    observation.agents.map((agent) => ({
      ...circumstances,
      agent,
      observation,
      evidence: agent.evidence ?? noEvidence(),
    })),
  );
  const byAgent = groupsOf(sightings, ({ agent }) => agent.name);
  return Object.entries(RULES).flatMap(([code, rule]) =>
    byAgent.flatMap((own) => {
      const seen = own.filter((sighting) => rule(sighting, ''));
      if (seen.length === 0) return [];
      const under = `under ${placesOf(seen.map(({ observation }) => observation))}`;
      return { code, message: `${seen[0].agent.name} ${rule(seen[0], under)}` };
    }),
  );
}
