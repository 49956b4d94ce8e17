import type { Losses, TraderStatus } from '../../engine/index.js';
import { LOSSES, STATUSES } from '../../engine/internal.js';
import { describeMarket } from '../core/markets/source.js';
import { REPLAY_FILE } from '../core/output.js';
import { LOSS_TERMS, lossChart, LOSSES_TITLE, lossNotes } from '../report/losses.js';
import { namer } from '../report/plugin-names.js';
import type { Chart } from '../report/charts/chart.js';
import { amount, percent, plural, capitalized } from '../core/format.js';
import { type Section, type Summary, NO_OPTIMUM } from '../report/summary.js';
import { dealerSection } from './dealer.js';
import type { RunResult } from './result.js';

const MEANINGS: Record<TraderStatus, string> = {
  traded: 'was matched',
  refused: 'was not admitted',
  'priced-out': 'lost, and was not allowed to wait',
  expired: 'its order ran out, was withdrawn, or came too late',
  'no-order': 'its agent sent no order',
  'invalid-order': 'its agent sent only invalid orders',
};

function surplusSection(result: RunResult): Section {
  const { optimum, surplus } = result;
  // The two are sums in different orders, so at full efficiency they may differ by rounding.
  const lost = Math.abs(optimum - surplus) > 1e-12 * optimum ? optimum - surplus : 0;
  const parts = [
    { label: 'buyers', value: result.buyerUtility, tone: 'buyer' },
    { label: 'sellers', value: result.sellerUtility, tone: 'seller' },
    { label: 'auctioneer', value: result.takings, tone: 'neutral' },
    {
      label: lost < 0 ? `lost (below 0: gained by ${result.dealer ? 'storage' : 'overstaying'})` : 'lost',
      value: lost,
      tone: 'faint',
    },
  ] as const;
  const title = 'Where the optimum went';
  return {
    title,
    paragraphs: ['The optimum is the most surplus that any matching could have given, with hindsight.'],
    charts: [{ type: 'bars', name: 'surplus', title, axis: { title: 'Money' }, rows: parts }],
    table: {
      name: 'surplus',
      columns: [{ title: 'to' }, { title: 'money' }, { title: 'share', format: 'share' }],
      rows: [...parts, { label: 'optimum', value: optimum }].map(({ label, value }) => [
        label,
        value,
        optimum > 0 ? value / optimum : null,
      ]),
    },
  };
}

function lossSection({ allocative, config }: RunResult, losses: Losses): Section {
  const bar = { label: config.mechanism.label, allocative, losses };
  return {
    title: LOSSES_TITLE,
    charts: [lossChart({ name: 'losses', title: LOSSES_TITLE }, [bar])],
    table: {
      name: 'losses',
      columns: [{ title: 'loss' }, { title: 'share', format: 'share' }, { title: 'cause' }],
      rows: LOSSES.map((loss) => [LOSS_TERMS[loss].label, losses[loss], LOSS_TERMS[loss].meaning]),
    },
    notes: lossNotes([losses]),
  };
}

const statusesSeen = (statuses: RunResult['statuses']): TraderStatus[] =>
  STATUSES.filter((status) => status === 'traded' || statuses[status] > 0);

function statusSection({ statuses }: RunResult): Section {
  const seen = statusesSeen(statuses);
  const rows = seen.map(
    (status) =>
      ({ label: status, value: statuses[status], tone: status === 'traded' ? 'neutral' : 'faint' }) as const,
  );
  const title = 'Who traded, and why the rest did not';
  return {
    title,
    charts: [{ type: 'bars', name: 'statuses', title, axis: { title: 'Traders' }, rows }],
    table: {
      name: 'statuses',
      columns: [{ title: 'status' }, { title: 'traders', format: 'count' }, { title: 'meaning' }],
      rows: seen.map((status) => [status, statuses[status], MEANINGS[status]]),
    },
  };
}

function agentSection({ agents, statuses, config }: RunResult): Section {
  const nameOf = namer(config.agents);
  const unserved = statusesSeen(statuses).slice(1);
  const titles = ['agent', 'traders', 'traded', 'utility', 'faults', 'as buyer', 'as seller', ...unserved];
  return {
    title: 'Agents',
    table: {
      name: 'agents',
      columns: titles.map((title) => ({ title })),
      rows: agents.map((own) => [
        nameOf(own.agent),
        own.traders,
        own.traded,
        own.utility,
        own.faults,
        own.buyerUtility,
        own.sellerUtility,
        ...unserved.map((status) => own.statuses[status]),
      ]),
    },
    notes: agents.flatMap(({ agent, firstFault }) =>
      firstFault ? [`First fault of ${nameOf(agent)}. ${firstFault}`] : [],
    ),
  };
}

export function summarizeRun(
  result: RunResult,
  charts: readonly Chart[] = [],
  dealerCharts: readonly Chart[] = [],
): Summary {
  const { config, allocative, net, revenue } = result;
  const trades = `${config.mechanism.label} made ${plural(result.trades, 'trade')} among ${plural(result.traders, 'trader')}`;
  const setting = `${capitalized(describeMarket(config.market))}, seed ${config.seed}.`;
  return {
    title: `One market under ${config.mechanism.label}`,
    answer:
      allocative === null || net === null || revenue === null
        ? `${trades}. ${NO_OPTIMUM}`
        : `${trades}, for a surplus of ${amount(result.surplus)}. Its allocative efficiency is ` +
          `${percent(allocative)} of the optimum: ${percent(net)} net, and ${percent(revenue)} revenue.`,
    sections: [
      { title: 'The market', paragraphs: [setting], replay: REPLAY_FILE, charts },
      surplusSection(result),
      ...(result.losses ? [lossSection(result, result.losses)] : []),
      ...(result.dealer ? [dealerSection(result.dealer, dealerCharts)] : []),
      statusSection(result),
      agentSection(result),
    ],
  };
}
