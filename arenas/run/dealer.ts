import type { Population } from '../../engine/internal.js';
import type { Fill } from '../../sdk/index.js';
import type { Chart } from '../report/charts/chart.js';
import { amount, count, plural } from '../core/format.js';
import type { Section } from '../report/summary.js';
import { Bins } from './bins.js';
import type { DealerAccount } from './result.js';

export function dealerAccount(fills: readonly Fill[], capital: number, takings: number): DealerAccount {
  const [bought, sold] = ['buyer', 'seller'].map(
    (side) => fills.filter(({ dealer }) => dealer === side).length,
  );
  return { capital, bought, sold, stock: bought - sold, cash: Math.max(0, capital + takings) };
}

/** The stock and the cash at the end of each period. */
export function dealerCharts(
  fills: readonly Fill[],
  capital: number,
  { spans, lastPeriod }: Population,
): Chart[] {
  if (spans.length === 0) return [];
  const [stocks, cashes] = [0, 1].map(() => new Bins(spans[0].first, lastPeriod));
  let [stock, cash, next] = [0, capital, 0];
  for (const { first, last } of spans) {
    for (let period = first; period <= last; period++) {
      for (; fills[next]?.period === period; next++) {
        const { dealer, buyerPrice, sellerPrice } = fills[next];
        stock += Number(dealer === 'buyer') - Number(dealer === 'seller');
        cash += (dealer === 'buyer' ? 0 : buyerPrice) - (dealer === 'seller' ? 0 : sellerPrice);
      }
      stocks.add(period, stock);
      cashes.add(period, Math.max(0, cash));
    }
  }
  const chartOf = (what: string, unit: string, bins: Bins): Chart => ({
    type: 'lines',
    name: `dealer-${what}`,
    title: `The dealer's ${what} over time`,
    x: { title: bins.axisTitle },
    y: { title: unit },
    series: [
      { label: bins.width > 1 ? `${what}: mean and range` : what, tone: 'neutral', points: bins.points() },
    ],
  });
  return [chartOf('stock', 'Items', stocks), chartOf('cash', 'Money', cashes)];
}

export function dealerSection(
  { capital, bought, sold, stock, cash }: DealerAccount,
  charts: readonly Chart[],
): Section {
  const idle =
    bought === 0 && capital === 0
      ? ' With no capital, it can buy only with its profit from earlier trades.'
      : '';
  return {
    title: 'The dealer',
    paragraphs: [
      `It bought ${plural(bought, 'item')} and sold ${count(sold)}, so it was left with ${count(stock)}. ` +
        `Its cash went from ${amount(capital)} to ${amount(cash)}.${idle}`,
    ],
    charts,
  };
}
