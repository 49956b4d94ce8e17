import { z } from 'zod';
import { defineAgent } from '../sdk/index.js';
import { periodsParam, report, type Misreport } from './reporting.js';

export const leaveEarlier =
  (periods: number): Misreport =>
  (trader) => ({ ...trader, departure: Math.max(trader.departure - periods, trader.arrival) });

/** Claims an earlier departure. */
export const earlyExit = defineAgent({
  name: 'early-exit',
  description: 'Claims an earlier departure.',
  params: z.object({ periods: periodsParam }),
  create:
    ({ params }) =>
    (market) =>
      report(market, leaveEarlier(params.periods)),
});
