import { playTruthfully } from '../../engine/internal.js';
import { selfTradeEvidence, type SelfTradeEvidence } from '../report/notices/evidence.js';
import { selfTradeNotices } from '../report/notices/market-notices.js';
import type { Notice } from '../core/notice.js';
import type { TrialKind } from '../core/trials/trial.js';
import type { AuditContext } from './context.js';
import { marketsAt, type AuditSource } from './markets.js';

/** Plays the market that is searched with hindsight, with everybody truthful. */
export const selfTradeTrial: TrialKind<{ source: AuditSource; seed: number }, SelfTradeEvidence> = {
  id: 'audit/self-trades',
  run(setup, index, { scenario }, withFresh) {
    const { scored: population, seed } = marketsAt(setup.source, setup.seed, index, scenario);
    return withFresh({ agents: [], mechanism: 0, seed: [seed, 0] }, ({ mechanism }) =>
      selfTradeEvidence(playTruthfully({ population, mechanism, seed, label: 'truthful' })),
    );
  },
};

/** Says whether the audited market's owners trade with themselves. */
export async function askSelfTrades({ runner, mechanism, source, config }: AuditContext): Promise<Notice[]> {
  if (source.config.source !== 'traders' || !source.config.owners) return [];
  const notices: Notice[] = [];
  await runner.run(
    {
      kind: selfTradeTrial,
      title: 'Looking for trades within an owner',
      setup: { source, seed: config.seed },
      count: 1,
      plugins: [mechanism],
    },
    (market) => notices.push(...selfTradeNotices([{ mechanism: mechanism.config.label, market }])),
  );
  return notices;
}
