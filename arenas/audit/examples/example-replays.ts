import type { MarketEvent } from '../../../engine/index.js';
import { populationOf, type Span } from '../../../engine/internal.js';
import type { Trader } from '../../../sdk/index.js';
import type { PluginTraits } from '../../core/plugins/choice.js';
import { PAGE_BYTES } from '../../report/recording/packing.js';
import { Recorder } from '../../report/recording/recorder.js';
import type { Recording, ReplayPage } from '../../report/recording/recording.js';
import { claimsOf, type Claim, type Ending } from '../../core/lies/lie.js';
import { liarsOf, lieOf } from '../coalition.js';
import type { AuditExample, AuditResult } from '../result.js';
import { examplesOf } from '../searches.js';
import { liarsText, lieText, originText } from './wording.js';

const OTHERS = 'everybody else';
const liarsLabel = (example: AuditExample): string =>
  `${liarsText(example)} (the liar${example.partner ? 's' : ''})`;

export const reelFileOf = (index: number): string => `example-${index + 1}-replay.html`;

/** One play's events, from the result itself: so a replay cannot disagree with its report, and runs no plugin. */
function* eventsOf(example: AuditExample, lying: boolean, spans: readonly Span[]): Generator<MarketEvent> {
  const { fills, endings, explanations } = lying ? example.lyingPlay : example.truthfulPlay;
  const explained = new Map(explanations?.map((why) => [why.trader, why]));
  const claims = claimsOf(lieOf(example));
  const byPeriod = new Map<number, MarketEvent[]>();
  function add(event: MarketEvent): void {
    if (!byPeriod.get(event.period)?.push(event)) byPeriod.set(event.period, [event]);
  }
  function addStay(type: Trader, claim: Claim, { status, period, price, utility }: Ending): void {
    const about = { agent: claims.has(type.id) ? liarsLabel(example) : OTHERS, trader: type.id };
    add({ type: 'arrival', period: type.arrival, agent: about.agent, ...type });
    add({ type: 'order', period: claim.arrival, ...about, departure: claim.departure, value: claim.value });
    const outcome =
      status === 'traded' ? { status, price: price!, utility } : { status, utility: 0 as const };
    add({ type: 'outcome', period, ...about, ...outcome, ...explained.get(type.id) });
  }
  example.traders.forEach((type, at) => addStay(type, (lying && claims.get(type.id)) || type, endings[at]));
  if (lying && example.shill) addStay(example.shill.order, example.shill.order, example.shill.ending);
  for (const fill of fills) add({ type: 'fill', ...fill });
  for (const { first, last } of spans) {
    for (let period = first; period <= last; period++) {
      yield { type: 'tick', period };
      yield* byPeriod.get(period) ?? [];
    }
  }
}

function recordingsOf(example: AuditExample, { open, delayed }: PluginTraits): Recording[] {
  const { spans, patience, lastPeriod } = populationOf(example.traders, example);
  const rules = {
    patience,
    visibility: open ? 'open' : 'sealed',
    settlement: delayed ? 'delayed' : 'immediate',
    lastPeriod,
  } as const;
  function record(lying: boolean, from?: number): Recording {
    // Two recordings of this size fit in a page once they are compressed.
    const recorder = new Recorder([liarsLabel(example), OTHERS], { from, bytes: PAGE_BYTES });
    const { figures = [] } = lying ? example.lyingPlay : example.truthfulPlay;
    let next = 0;
    for (const event of eventsOf(example, lying, spans)) {
      recorder.take(event);
      while (figures[next]?.period <= event.period) recorder.plot(figures[next++]);
    }
    const title = lying ? `The lie: ${lieText(example)}` : 'The truth';
    const recording = recorder.finish({ title, rules, focus: example.trader.id });
    const traders = recording.traders.map((trader) =>
      trader.id === example.shill?.order.id ? { ...trader, sentBy: example.trader.id } : trader,
    );
    return { ...recording, traders };
  }
  const whole = [false, true].map((lying) => record(lying));
  if (whole.every((recording) => recording.spans.at(-1)?.last === lastPeriod)) return whole;
  // The whole market does not fit in a page, so start the recording at the lie.
  const from = Math.min(
    ...liarsOf(example).map(({ trader }) => trader.arrival),
    ...lieOf(example).map(({ claim }) => claim.arrival),
  );
  return [false, true].map((lying) => record(lying, from));
}

/** Each example's truth and lie, side by side. */
export const exampleReplays = (result: AuditResult, traits: PluginTraits): ReplayPage[] =>
  examplesOf(result).map((example, index) => ({
    file: reelFileOf(index),
    title: `Example ${index + 1} under ${result.config.mechanism.label}`,
    caption: `${originText(example)} ${example.story}`,
    recordings: recordingsOf(example, traits),
  }));
