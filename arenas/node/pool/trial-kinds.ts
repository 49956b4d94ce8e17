import type { TrialKind } from '../../core/trials/trial.js';

/** Every kind of trial, by its id. A child process loads only those that it is asked to run. */
export const TRIAL_KINDS: Readonly<Record<string, () => Promise<TrialKind<unknown, unknown>>>> = {
  'audit/average/average-trial': async () =>
    (await import('../../audit/average/average-trial.js')).averageTrial,
  'audit/examples/example-trial': async () =>
    (await import('../../audit/examples/example-trial.js')).exampleTrial,
  'audit/hindsight/plan-trial': async () => (await import('../../audit/hindsight/plan-trial.js')).planTrial,
  'audit/hindsight/search-trial': async () =>
    (await import('../../audit/hindsight/search-trial.js')).searchTrial,
  'audit/self-trades': async () => (await import('../../audit/self-trades.js')).selfTradeTrial,
  'check/check-trial': async () => (await import('../../check/check-trial.js')).checkTrial,
  'common/markets/first-market': async () =>
    (await import('../../core/markets/first-market.js')).firstMarketTrial,
  'experiments/efficiency-trial': async () =>
    (await import('../../experiments/efficiency-trial.js')).efficiencyTrial,
  'experiments/reproduce/laboratory/days-trial': async () =>
    (await import('../../experiments/reproduce/laboratory/days-trial.js')).daysTrial,
  'exploit/learning': async () => (await import('../../exploit/trials.js')).learningTrial,
  'exploit/measuring': async () => (await import('../../exploit/trials.js')).measuringTrial,
  'exploit/pilot': async () => (await import('../../exploit/trials.js')).pilotTrial,
  'tournament/lineup-trial': async () => (await import('../../tournament/lineup-trial.js')).lineupTrial,
  'tournament/solo-trial': async () => (await import('../../tournament/solo-trial.js')).soloTrial,
};
