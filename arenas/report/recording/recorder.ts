import type { MarketEvent, PlottedFigure } from '../../../engine/index.js';
import { Sum } from '../../../engine/internal.js';
import type { Fill } from '../../../sdk/index.js';
import {
  endingAt,
  type RecordedClaim,
  type RecordedEnding,
  type RecordedRejection,
  type RecordedTrader,
  type Recording,
} from './recording.js';

/** The most JSON that a recording takes by default. It compresses to about what a page may hold. */
const MOST_BYTES = 9_000_000;

interface Window {
  /** The first period to record. The default is the market's first. */
  readonly from?: number;
  /** The window ends with the last period that fits in so many bytes of JSON. */
  readonly bytes?: number;
}

type Stay = RecordedTrader & { claims: RecordedClaim[]; ending?: RecordedEnding };

/** Makes a recording from a market's events. It needs no `book` event, and its memory does not grow past the window. */
export class Recorder {
  private state: 'early' | 'holding' | 'full' = 'early';
  private room: number;
  private readonly places: ReadonlyMap<string, number>;
  private readonly scores: Sum[];
  private opening: number[] = [];
  private readonly market = { first: 0, last: 0, traders: 0 };
  private readonly spans: { first: number; last: number }[] = [];
  private readonly present = new Map<string, Stay>();
  private readonly traders: Stay[] = [];
  private readonly fills: Fill[] = [];
  private readonly rejections: RecordedRejection[] = [];
  private readonly figures: PlottedFigure[] = [];
  /** The latest figure of each name, until the window opens. */
  private readonly earlierFigures = new Map<string, PlottedFigure>();

  /** @param labels - The agents' labels, as the events have them. */
  constructor(
    private readonly labels: readonly string[],
    private readonly window: Window = {},
  ) {
    this.room = (window.bytes ?? MOST_BYTES) - JSON.stringify(labels).length - 80 * labels.length;
    this.places = new Map(labels.map((label, place) => [label, place]));
    this.scores = labels.map(() => new Sum());
  }

  /** Whether the window has ended. */
  get isFull(): boolean {
    return this.state === 'full';
  }

  readonly take = (event: MarketEvent): void => {
    if (event.type === 'tick') this.tick(event.period);
    else if (event.type === 'arrival') this.market.traders++;
    else if (event.type === 'outcome' && event.status === 'traded')
      this.scores[this.places.get(event.agent)!].add(event.utility);
    if (this.state !== 'full') this.note(event);
  };

  readonly plot = (figure: PlottedFigure): void => {
    if (this.state === 'early') this.earlierFigures.set(figure.name, figure);
    else this.keep(this.figures, figure);
  };

  /** @param latencies - The agents' latencies, in the order of their labels. */
  finish(
    about: Pick<Recording, 'title' | 'rules' | 'focus'>,
    latencies: readonly (number | undefined)[] = [],
  ): Recording {
    const { market, spans, traders, fills, rejections, figures } = this;
    const agents = this.labels.map((label, place) => {
      const [opening = 0, latency] = [this.opening[place], latencies[place]];
      return { label, opening, final: this.scores[place].total, ...(latency && { latency }) };
    });
    const recording = { ...about, agents, market, spans, traders, fills, rejections, figures };
    return endingAt(recording, spans.at(-1)?.last ?? 0);
  }

  private tick(period: number): void {
    this.market.first ||= period;
    this.market.last = period;
    const opens = this.state === 'early' && period >= (this.window.from ?? 0);
    if (opens) this.state = 'holding';
    if (this.state !== 'holding') return;
    const span = this.spans.at(-1);
    if (span?.last === period - 1) span.last = period;
    else this.keep(this.spans, { first: period, last: period });
    if (!opens) return;
    this.opening = this.scores.map(({ total }) => total);
    for (const stay of this.present.values()) this.keep(this.traders, stay);
    for (const figure of this.earlierFigures.values()) this.keep(this.figures, { ...figure, period });
  }

  private note(event: MarketEvent): void {
    const { period } = event;
    if (event.type === 'arrival') {
      const { id, side, arrival, departure, value, owner } = event;
      const agent = this.places.get(event.agent)!;
      const stay = { id, side, arrival, departure, value, ...(owner && { owner }), agent, claims: [] };
      this.present.set(id, stay);
      this.keep(this.traders, stay);
    } else if (event.type === 'order') {
      const { departure, value } = event;
      const claim = { period, departure, value, ...(event.withdraw && { withdraw: true }) };
      this.present.get(event.trader)!.claims.push(claim);
      this.spend(claim);
    } else if (event.type === 'fill') {
      const { buyer, seller, buyerPrice, sellerPrice, dealer } = event;
      this.keep(this.fills, { period, buyer, seller, buyerPrice, sellerPrice, ...(dealer && { dealer }) });
    } else if (event.type === 'outcome' && event.status === 'rejected') {
      const { trader, explanation } = event;
      this.keep(this.rejections, { agent: this.places.get(event.agent)!, trader, period, explanation });
    } else if (event.type === 'outcome') {
      const { status, utility, trader, reason, needed, reasons } = event;
      const how = status === 'traded' ? { price: event.price } : { reason, needed, reasons };
      const ending = { status, period, utility, ...how };
      this.present.get(trader)!.ending = ending;
      this.present.delete(trader);
      this.spend({ ending });
    }
  }

  private keep<Item>(list: Item[], item: Item): void {
    if (this.state !== 'holding') return;
    list.push(item);
    this.spend(item);
  }

  /** Once there is no room, the current period is dropped: half a period would show a false book. */
  private spend(item: unknown): void {
    if (this.state !== 'holding') return;
    this.room -= JSON.stringify(item).length + 1;
    if (this.room >= 0) return;
    this.state = 'full';
    const span = this.spans.at(-1)!;
    if (span.last-- === span.first) this.spans.pop();
  }
}
