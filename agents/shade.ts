import { z } from 'zod';
import { defineAgent } from '../sdk/index.js';
import { marginParam, report, withMargin, type Misreport } from './reporting.js';

export const askForMore =
  (margin: number): Misreport =>
  (trader) => ({ ...trader, value: withMargin(trader, margin) });

/** Claims a lower value for a buyer, and a higher cost for a seller. */
export const shade = defineAgent({
  name: 'shade',
  description: 'Claims a lower value for a buyer, and a higher cost for a seller.',
  params: z.object({ margin: marginParam }),
  create:
    ({ params }) =>
    (market) =>
      report(market, askForMore(params.margin)),
});
