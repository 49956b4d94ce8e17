import type { Trader } from '../../../sdk/index.js';
import type { TimelineChart } from '../../report/chart.js';
import { amount, plural } from '../../report/format.js';
import type { Section } from '../../report/summary.js';
import type { AuditExample, Ending } from '../result.js';
import { claimText, moneyAmong, stayText } from '../examples/story.js';

/** The most traders that an example's table and timelines show. */
const MOST_SHOWN = 30;
const ENDINGS =
  'A refused order was turned away as it arrived. One that is priced out was let in, and then dropped. One that ' +
  'expired waited in vain until it departed.';

/** The places in `traders` of the liar and of those who arrive nearest to it. */
function shownPlaces({ traders, trader: liar }: AuditExample): number[] {
  const centre = traders.findIndex(({ id }) => id === liar.id);
  const from = Math.max(0, Math.min(centre - MOST_SHOWN / 2, traders.length - MOST_SHOWN));
  return traders.slice(from, from + MOST_SHOWN).map((_, offset) => from + offset);
}

function timeline(example: AuditExample, number: number, lying: boolean): TimelineChart {
  const { fills, endings } = lying ? example.lyingPlay : example.truthfulPlay;
  const liar = example.trader.id;
  const stays = shownPlaces(example).map((at) => {
    const trader = example.traders[at];
    const highlight = trader.id === liar;
    const claim = highlight && lying ? example.claim : undefined;
    return { ...trader, status: endings[at].status, highlight, claim };
  });
  const shown = new Set(stays.map(({ id }) => id));
  return {
    type: 'timeline',
    name: `example-${number}-${lying ? 'lying' : 'truthful'}`,
    title: lying ? `${liar} claims ${claimText(example.trader, example.claim)}` : `${liar} tells the truth`,
    stays,
    matches: fills.filter(({ buyer, seller }) => shown.has(buyer) && shown.has(seller)),
  };
}

function endingText({ side }: Trader, { status, period, price }: Ending): string {
  const what =
    price === null ? status.replace('-', ' ') : `${side === 'buyer' ? 'buys' : 'sells'} at ${amount(price)}`;
  return `${what} in period ${period}`;
}

/** @param commands - Those that replay it, if its files were saved. */
export function exampleSection(example: AuditExample, number: number, commands?: readonly string[]): Section {
  const { traders, found, truthfulPlay, lyingPlay, patience } = example;
  const liar = example.trader.id;
  const places = shownPlaces(example);
  const money = moneyAmong(places.map((at) => traders[at].value));
  const origin =
    `${liar} could have gained ${amount(found.gain)} in the audited market. This is that case, made as small and as round ` +
    `as the audit could: ${plural(traders.length, 'trader')}, and a maximal patience of ${patience}.`;
  const notes = number === 1 ? [ENDINGS] : [];
  if (places.length < traders.length)
    notes.push(`The ${places.length} traders nearest to the liar are shown.`);
  if (commands) {
    notes.push(
      'These commands replay it, first with the truth and then with the lie. Add --outcomes FILE to see the ' +
        `prices. The second takes the claim for ${liar}'s true type, so reckon the gain from the first file.`,
    );
    if (!example.replayable) {
      notes.push(
        "The second command's fills differ from those above: the mechanism depends on which periods are " +
          'played, and a trader file with another stay in it changes that.',
      );
    }
  }
  return {
    title: `Example ${number}`,
    paragraphs: [origin, example.story],
    charts: [timeline(example, number, false), timeline(example, number, true)],
    table: {
      name: `example-${number}`,
      columns: ['trader', 'side', 'periods', 'value', 'with the truth', 'with the lie'].map((title) => ({
        title,
      })),
      rows: places.map((at) => {
        const trader = traders[at];
        const endings = [truthfulPlay, lyingPlay].map((play) => endingText(trader, play.endings[at]));
        const value = money === amount ? trader.value : money(trader.value);
        return [trader.id, trader.side, stayText(trader), value, ...endings];
      }),
    },
    notes,
    verbatim: commands,
  };
}
