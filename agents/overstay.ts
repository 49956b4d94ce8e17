import { z } from 'zod';
import { defineAgent } from '../sdk/index.js';
import { periodsParam, report, type Misreport } from './reporting.js';

export const leaveLater =
  (periods: number): Misreport =>
  (trader, patience) => ({
    ...trader,
    departure: Math.min(trader.departure + periods, trader.arrival + patience),
  });

/** Claims a later departure, up to the maximal patience. */
export const overstay = defineAgent({
  name: 'overstay',
  description: 'Claims a later departure, up to the maximal patience.',
  params: z.object({ periods: periodsParam }),
  create:
    ({ params }) =>
    (market) =>
      report(market, leaveLater(params.periods)),
});
