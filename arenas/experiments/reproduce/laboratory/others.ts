import type { OthersFigure } from './result.js';

export const SMITH = 'Smith 1962';
const GODE_SUNDER = 'Gode and Sunder 1993';
const CLIFF = "Cliff's program";
const BRISTOL = 'Bristol Stock Exchange';
const TESAURO_DAS = 'Tesauro and Das 2001';

/** What each source is, and how its market differs from ours. */
export const SOURCES: Readonly<Record<string, string>> = {
  [SMITH]:
    'An Experimental Study of Competitive Market Behavior, Journal of Political Economy 70. Its test 1, with people.',
  [GODE_SUNDER]:
    'Allocative Efficiency of Markets with Zero-Intelligence Traders, Journal of Political Economy 101. Five other markets.',
  [CLIFF]:
    'the code of Minimal-Intelligence Agents for Bargaining Behaviors in Market-Based Environments, HPL-97-91, 1997, as we ran it. ' +
    'It has no order book: a quote is accepted at once or discarded. For ZIP, the range is over all four markets, and α is about 1.',
  [BRISTOL]:
    'github.com/davecliff/BristolStockExchange, as we ran it. Its ceiling is 500 and its tick is 1, where ours are 400 and 5.',
  [TESAURO_DAS]:
    'High-Performance Bidding Agents for the Continuous Double Auction, ACM Conference on Electronic Commerce. Other markets, with ten units a trader.',
};

const CLIFF_ZIC = { symmetric: 200, 'flat-supply': 234, 'excess-demand': 137, 'excess-supply': 251 };
const TESAURO_DAS_EFFICIENCY = { zic: 0.983, sniper: 0.964, 'zip-classic': 0.997, gd: 0.995 };

export const OTHERS: readonly OthersFigure[] = [
  ...[11.8, 8.1, 5.2, 5.5, 3.5].map((alpha, past) => ({
    source: SMITH,
    agent: 'people',
    market: 'symmetric',
    day: past + 1,
    alpha: [alpha],
  })),
  ...Object.entries(CLIFF_ZIC).flatMap(([market, price]) => [
    { source: CLIFF, agent: 'zic', market, day: null, price: [price] },
    { source: CLIFF, agent: 'zip-classic', market, day: 10, price: [198, 202], alpha: [1] },
  ]),
  { source: BRISTOL, agent: 'zic', market: 'symmetric', day: null, efficiency: [0.952], price: [205] },
  { source: BRISTOL, agent: 'zic', market: 'flat-supply', day: null, efficiency: [0.996], price: [226] },
  { source: BRISTOL, agent: 'shaver', market: 'symmetric', day: null, efficiency: [0.957], price: [219] },
  { source: BRISTOL, agent: 'shaver', market: 'flat-supply', day: null, efficiency: [1], price: [211] },
  { source: GODE_SUNDER, agent: 'zic', market: null, day: null, efficiency: [0.971, 0.999] },
  ...Object.entries(TESAURO_DAS_EFFICIENCY).map(([agent, efficiency]) => ({
    source: TESAURO_DAS,
    agent,
    market: null,
    day: null,
    efficiency: [efficiency],
  })),
];
