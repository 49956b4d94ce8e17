/** An agent's file. `top` starts on line 4; with `top` on one line, `create` is line 8 and `each` line 10. */
export function agentSource({
  name = 'mine',
  top = '',
  create = '',
  each = '',
  value = 'trader.value',
} = {}) {
  return `import { defineAgent, type Trader } from 'chainmarket/sdk';
import { map } from 'rxjs';
import { z } from 'zod';
${top}
export default defineAgent({
  name: '${name}', params: z.object({ margin: z.number().default(0) }),
  create: ({ params, random }) => {
    ${create}
    return (market) => market.arrivals$.pipe(map((trader: Trader) => {
      ${each}
      return { trader: trader.id, departure: trader.departure, value: ${value} };
    }));
  },
});
`;
}

/** A mechanism's file, which never trades. `each` is line 6. */
export function mechanismSource({ name = 'idle', each = '' } = {}) {
  return `import { defineMechanism } from 'chainmarket/sdk';

export default defineMechanism({
  name: '${name}',
  create: () => ({ period }) => {
    ${each}
    return { matches: [] };
  },
});
`;
}
