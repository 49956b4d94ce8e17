import { z } from 'zod';
import { defineAgent } from '../sdk/index.js';
import { periodsParam, report, type Misreport } from './reporting.js';

export const arriveLater =
  (periods: number): Misreport =>
  (trader) => ({ ...trader, arrival: Math.min(trader.arrival + periods, trader.departure) });

/** Claims a later arrival. */
export const delay = defineAgent({
  name: 'delay',
  description: 'Claims a later arrival.',
  params: z.object({ periods: periodsParam }),
  create:
    ({ params }) =>
    (market) =>
      report(market, arriveLater(params.periods)),
});
