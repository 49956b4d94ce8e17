import { InputError } from '../../../engine/index.js';
import { type MarketSource, marketOf } from '../../core/markets/source.js';

/** The markets to tune on, and those to measure on afterwards. */
interface Split {
  readonly tuning: MarketSource;
  readonly measured: MarketSource;
  /** For given traders, the first period of the measured part. */
  readonly measuredFrom: number | null;
}

/** The generator makes new markets from another seed. Given traders are cut in two, as near the middle as periods allow. */
export function splitMarket(source: MarketSource): Split {
  const { traders, config } = source;
  if (!traders || config.source !== 'traders')
    return { tuning: source, measured: source, measuredFrom: null };
  const offCentre = (cut: number): number => Math.abs(2 * cut - traders.length);
  let cut = 0;
  for (let at = 1; at < traders.length; at++) {
    if (traders[at].arrival > traders[at - 1].arrival && offCentre(at) < offCentre(cut)) cut = at;
  }
  if (cut === 0) {
    throw new InputError(
      'Tuning uses the earlier traders and measures on the later ones, so they must arrive in at least two periods. ' +
        'To compare values on all of them, use `chainmarket sweep`.',
    );
  }
  const { patience, prior } = config;
  return {
    tuning: marketOf({ traders: traders.slice(0, cut), patience, prior }),
    measured: marketOf({ traders: traders.slice(cut), patience, prior }),
    measuredFrom: traders[cut].arrival,
  };
}
