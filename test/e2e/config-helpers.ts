import { agentSource } from '../arenas/plugins/sources.js';

export const FILES = {
  'mine.ts': agentSource({
    top: `import { cut } from './_cut.js';`,
    value: 'trader.value * (cut - params.margin)',
  }),
  '_cut.ts': 'export const cut = 0.99;',
  'rule.ts': `import { definePriceRule, stateless } from 'chainmarket/sdk';
    export default definePriceRule({ name: 'last', create: () => stateless(({ left }) => left.at(-1)?.value) });`,
  'class/a.ts': agentSource({ value: 'trader.value * 0.9' }),
  'class/b.ts': agentSource(),
  'class/broken.ts': 'export default {',
  'market.csv':
    'id;side;arrival;departure;value\na;b;1;2;1,200\nb;s;1;3;1,100\nc;b;3;4;1,300\nd;s;4;4;1,000\n',
};
