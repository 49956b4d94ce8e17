/** One policy, which learns and draws random numbers, as the source of each form that an agent can take. */
const formOf = (strategy) => `import { defineAgent, everyPeriod } from 'chainmarket/sdk';
import { map } from 'rxjs';
export default defineAgent({
  name: 'policy',
  create({ random }) {
    let margin = 0.05;
    const learn = ({ status }) => (margin *= status === 'traded' ? 1.05 : 0.95);
    const order = ({ id, side, departure, value }) =>
      ({ trader: id, departure, value: value * (1 + margin * random() * Math.random() * (side === 'buyer' ? -1 : 1)) });
    const decide = ({ arrivals, outcomes }) => (outcomes.forEach(learn), arrivals.map(order));
    const aWhile = () => new Promise((go) => setTimeout(go, crypto.getRandomValues(new Uint8Array(1))[0] % 4));
    return ${strategy};
  },
});`;

export const FORMS = {
  stream: formOf('(market) => (market.outcomes$.subscribe(learn), market.arrivals$.pipe(map(order)))'),
  function: formOf('everyPeriod(decide)'),
  waiting: formOf(
    'everyPeriod(async (seen) => (seen.arrivals.length > 0 && (await aWhile()), decide(seen)))',
  ),
};

/** An agent whose `everyPeriod` function is on line 5, and has this body from line 6. */
export const waiterSource = (body, top = '') => `import { defineAgent, everyPeriod } from 'chainmarket/sdk';
const sleep = (ms) => new Promise((go) => setTimeout(go, ms)); ${top}
export default defineAgent({
  name: 'waiter',
  create: ({ cached }) => everyPeriod(async ({ period, arrivals }) => {
    ${body}
  }),
});`;

/** Pays for each answer with a line in `calls`, and never gives the same one twice. With STALL=N, stops after N. */
export const modelSource = waiterSource(
  `return Promise.all(arrivals.map(async ({ id, departure, value }) => {
      const share = await cached({ value }, ask);
      return { trader: id, departure, value: value * (0.9 + 0.1 * share) };
    })).then((orders) => orders.map((order) => ({ ...order, value: order.value + Math.random() })));`,
  `import { appendFileSync, readFileSync } from 'node:fs';
  async function ask() {
    appendFileSync('calls', process.pid + '\\n');
    const isStalled = readFileSync('calls', 'utf8').split('\\n').length - 1 > Number(process.env.STALL);
    await sleep(isStalled ? 1e6 : 5 * Math.random());
    return crypto.getRandomValues(new Uint32Array(1))[0] / 2 ** 32;
  }`,
);
