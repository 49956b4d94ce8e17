import type { Span } from '../../../engine/internal.js';
import type { Fill, MarketRules, NoTradeReason, Trader } from '../../../sdk/index.js';

/** A valid order, in the period in which the market took it. A trader's later ones are revisions. */
export interface RecordedClaim {
  readonly period: number;
  readonly departure: number;
  readonly value: number;
  /** Makes it the withdrawal of the order that stood. */
  readonly withdraw?: boolean;
}

/** How a stay ended. */
export interface RecordedEnding {
  readonly status: 'traded' | NoTradeReason;
  readonly period: number;
  readonly price?: number;
  /** What it adds to its agent's score. */
  readonly utility: number;
}

/** A trader's true type, and all that it did. */
export interface RecordedTrader extends Trader {
  /** Its place in the recording's `agents`. */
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
  /** The id that it named, which may be nobody's. */
  readonly trader: string;
  readonly period: number;
  readonly explanation: string;
}

interface RecordedAgent {
  readonly label: string;
  /** How many periods its orders take to reach the market, if any. */
  readonly latency?: number;
  /** Its score as the window opens. */
  readonly opening: number;
  /** Its score at the end of the whole market. */
  readonly final: number;
}

/** One market, or a window of its periods, as plain JSON. Each period's book follows from the claims and endings. */
export interface Recording {
  readonly title: string;
  readonly rules: MarketRules;
  readonly agents: readonly RecordedAgent[];
  /** The whole market: its first and last period, and how many traders it had. */
  readonly market: Span & { readonly traders: number };
  /** The periods that are held. Those between two spans were not played. Empty if not even one period fitted. */
  readonly spans: readonly Span[];
  /** Everybody who is there in one of those periods, by arrival. */
  readonly traders: readonly RecordedTrader[];
  readonly fills: readonly Fill[];
  readonly rejections: readonly RecordedRejection[];
  /** The id of the trader to show first. */
  readonly focus?: string;
}

/** What one replay shows: a market, or the truth and a lie side by side. */
export interface ReplayPage {
  /** Its page in an output folder. */
  readonly file: string;
  readonly title: string;
  /** Plain text, shown under the title. */
  readonly caption: string;
  readonly recordings: readonly Recording[];
}

/** JSON that is safe inside a script element. It is ASCII, so its length is its size in bytes. */
export const embeddedJson = (data: unknown): string =>
  JSON.stringify(data).replace(
    /[<\u007f-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
