import { z } from 'zod';
import { defineAgent } from '../sdk/index.js';
import { marginParam, report, withMargin, type Misreport } from './reporting.js';

export const offerMore =
  (margin: number): Misreport =>
  (trader) => ({ ...trader, value: withMargin(trader, -margin) });

/** Claims a higher value for a buyer, and a lower cost for a seller. */
export const overbid = defineAgent({
  name: 'overbid',
  description: 'Claims a higher value for a buyer, and a lower cost for a seller.',
  params: z.object({ margin: marginParam }),
  create:
    ({ params }) =>
    (market) =>
      report(market, offerMore(params.margin)),
});
