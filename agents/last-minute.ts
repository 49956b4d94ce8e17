import { defineAgent } from '../sdk/index.js';
import { report, type Misreport } from './reporting.js';

export const arriveLast: Misreport = (trader) => ({ ...trader, arrival: trader.departure });

/** Claims to arrive in the trader's last period. */
export const lastMinute = defineAgent({
  name: 'last-minute',
  description: "Claims to arrive in the trader's last period.",
  create: () => (market) => report(market, arriveLast),
});
