import { z } from 'zod';
import { defineAgent } from '../sdk/index.js';
import { arriveLater } from './delay.js';
import { leaveEarlier } from './early-exit.js';
import { arriveLast } from './last-minute.js';
import { offerMore } from './overbid.js';
import { leaveLater } from './overstay.js';
import { marginParam, periodsParam, report } from './reporting.js';
import { askForMore } from './shade.js';

/** Tells, for each trader, one of the other six misreporters' lies, picked at random. */
export const randomLie = defineAgent({
  name: 'random-lie',
  description: "Tells one of the other misreporters' lies for each trader, picked at random.",
  params: z.object({ periods: periodsParam, margin: marginParam }),
  create({ params: { periods, margin }, random }) {
    const aboutTime = [arriveLater(periods), arriveLast, leaveEarlier(periods), leaveLater(periods)];
    const lies = [...aboutTime, askForMore(margin), offerMore(margin)];
    return (market) => report(market, (trader, patience) => random.pick(lies)(trader, patience));
  },
});
