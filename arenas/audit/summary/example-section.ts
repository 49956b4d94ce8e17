import type { Trader } from '../../../sdk/index.js';
import type { TimelineChart } from '../../report/charts/chart.js';
import { amount, moneyAmong } from '../../core/format.js';
import type { Cell, Section } from '../../report/summary.js';
import type { AuditExample } from '../result.js';
import { claimsOf, type Ending } from '../../core/lies/lie.js';
import { lieOf } from '../coalition.js';
import { reelFileOf } from '../examples/example-replays.js';
import { reasonLines } from '../examples/reasons.js';
import { liarsText, lieText, originText, stayText } from '../examples/wording.js';

/** The most traders that an example's table and timelines show. */
const MOST_SHOWN = 30;
const ENDINGS =
  'A refused order was turned away as it arrived. One that is priced out was let in, and then dropped. One that ' +
  'expired was still unmatched at its departure.';

/** The places in `traders` of the liar and of those who arrive nearest to it. */
function shownPlaces({ traders, trader: liar }: AuditExample): number[] {
  const centre = traders.findIndex(({ id }) => id === liar.id);
  const from = Math.max(0, Math.min(centre - MOST_SHOWN / 2, traders.length - MOST_SHOWN));
  return traders.slice(from, from + MOST_SHOWN).map((_, offset) => from + offset);
}

function timeline(example: AuditExample, number: number, lying: boolean): TimelineChart {
  const { fills, endings } = lying ? example.lyingPlay : example.truthfulPlay;
  const claims = claimsOf(lieOf(example));
  const { shill, partner } = example;
  const stays = shownPlaces(example).map((at) => {
    const trader = example.traders[at];
    const claim = lying ? claims.get(trader.id) : undefined;
    return { ...trader, status: endings[at].status, highlight: claims.has(trader.id), claim };
  });
  if (lying && shill)
    stays.push({ ...shill.order, status: shill.ending.status, highlight: true, claim: undefined });
  const shown = new Set(stays.map(({ id }) => id));
  return {
    type: 'timeline',
    name: `example-${number}-${lying ? 'lying' : 'truthful'}`,
    title: lying ? lieText(example) : `${liarsText(example)} ${partner ? 'tell' : 'tells'} the truth`,
    stays,
    matches: fills.filter(
      ({ buyer, seller, dealer }) =>
        (dealer === 'buyer' || shown.has(buyer)) && (dealer === 'seller' || shown.has(seller)),
    ),
  };
}

function endingText({ side }: Trader, { status, period, price }: Ending): string {
  const what =
    price === null ? status.replace('-', ' ') : `${side === 'buyer' ? 'buys' : 'sells'} at ${amount(price)}`;
  return `${what} in period ${period}`;
}

/** @param commands - Those that replay it, if its files were saved. */
export function exampleSection(example: AuditExample, number: number, commands?: readonly string[]): Section {
  const { traders, truthfulPlay, lyingPlay, shill, partner } = example;
  const places = shownPlaces(example);
  const money = moneyAmong(places.map((at) => traders[at].value));
  const notes = [...reasonLines(example), ...(number === 1 ? [ENDINGS] : [])];
  if (places.length < traders.length)
    notes.push(`The ${places.length} traders nearest to the liar are shown.`);
  if (commands) {
    notes.push(
      'These commands replay it, first with the truth and then with the lie. Add --outcomes FILE to see the ' +
        'prices. The second treats every order as a true type, so compute the gain from the first file.',
    );
    if (!example.replayable) {
      notes.push(
        "The second command's fills differ from those above: the mechanism depends on which periods are " +
          'played, and a trader file with another stay in it changes that.',
      );
    }
  }
  const row = (trader: Trader, ...endings: (Ending | undefined)[]): Cell[] => [
    trader.id,
    trader.side,
    stayText(trader),
    money === amount ? trader.value : money(trader.value),
    ...endings.map((ending) => (ending ? endingText(trader, ending) : 'not sent')),
  ];
  return {
    title: `Example ${number}${shill ? ': a shill' : partner ? ': a pair' : ''}`,
    paragraphs: [originText(example), example.story],
    replay: commands && reelFileOf(number - 1),
    charts: [timeline(example, number, false), timeline(example, number, true)],
    table: {
      name: `example-${number}`,
      columns: ['trader', 'side', 'periods', 'value', 'with the truth', 'with the lie'].map((title) => ({
        title,
      })),
      rows: [
        ...places.map((at) => row(traders[at], truthfulPlay.endings[at], lyingPlay.endings[at])),
        ...(shill ? [row(shill.order, undefined, shill.ending)] : []),
      ],
    },
    notes,
    verbatim: commands,
  };
}
