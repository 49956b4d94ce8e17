import type { Explanation, PlottedFigure } from '../../../engine/index.js';
import type { Span } from '../../../engine/internal.js';
import type { Fill, MarketRules, NoTradeReason, Trader } from '../../../sdk/index.js';

/** A valid order, in the period in which the market took it. A trader's later ones are revisions. */
export interface RecordedClaim {
  readonly period: number;
  readonly departure: number;
  readonly value: number;
  /** Set if this claim withdraws the trader's standing order. */
  readonly withdraw?: boolean;
}

/** How a stay ended and, without a trade, why. */
export interface RecordedEnding extends Partial<Explanation> {
  readonly status: 'traded' | NoTradeReason;
  readonly period: number;
  readonly price?: number;
  /** What the trader adds to its agent's score. */
  readonly utility: number;
}

/** A trader's true type, with its orders and its outcome. */
export interface RecordedTrader extends Trader {
  /** The index of the trader's agent in the recording's `agents`. */
  readonly agent: number;
  readonly claims: readonly RecordedClaim[];
  /** Missing if the stay ends after the window. */
  readonly ending?: RecordedEnding;
  /** For an audit's extra order, which is nobody's true type: the id of the trader who sent it. */
  readonly sentBy?: string;
}

/** An invalid order. */
export interface RecordedRejection {
  readonly agent: number;
  /** The trader's id in the order. There may be no such trader. */
  readonly trader: string;
  readonly period: number;
  readonly explanation: string;
}

interface RecordedAgent {
  readonly label: string;
  /** How many periods the agent's orders take to reach the market, if any. */
  readonly latency?: number;
  /** The agent's score before the first recorded period. */
  readonly opening: number;
  /** The agent's score at the end of the whole market. */
  readonly final: number;
}

/** One market, or a window of its periods, as plain JSON. Each period's book follows from the claims and endings. */
export interface Recording {
  readonly title: string;
  readonly rules: MarketRules;
  readonly agents: readonly RecordedAgent[];
  /** The whole market: its first and last period, and how many traders it had. */
  readonly market: Span & { readonly traders: number };
  /** The recorded periods. Those between two spans were not played. Empty if not even one period fitted. */
  readonly spans: readonly Span[];
  /** The traders present in any recorded period, by arrival. */
  readonly traders: readonly RecordedTrader[];
  readonly fills: readonly Fill[];
  readonly rejections: readonly RecordedRejection[];
  /** Each change in what the mechanism gave to plot. Those that hold as the window opens come first. */
  readonly figures: readonly PlottedFigure[];
  /** The id of the trader to show first. */
  readonly focus?: string;
}

/** What one replay shows: a market, or the truth and a lie side by side. */
export interface ReplayPage {
  /** The name of the replay's page in an output folder. */
  readonly file: string;
  readonly title: string;
  /** Plain text, shown under the title. */
  readonly caption: string;
  readonly recordings: readonly Recording[];
}

/** A recording without what happened after this period. */
export function endingAt(recording: Recording, last: number): Recording {
  const held = ({ period }: { period: number }): boolean => period <= last;
  const spans = recording.spans
    .filter(({ first }) => first <= last)
    .map((span) => ({ first: span.first, last: Math.min(span.last, last) }));
  return {
    ...recording,
    spans,
    traders: recording.traders
      .filter(({ arrival }) => arrival <= last && spans.length > 0)
      .map(({ claims, ending, ...trader }) => {
        return { ...trader, claims: claims.filter(held), ...(ending && held(ending) && { ending }) };
      }),
    fills: recording.fills.filter(held),
    rejections: recording.rejections.filter(held),
    figures: recording.figures.filter(held),
  };
}
