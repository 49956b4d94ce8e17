import { map, Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { configure, generateTraders, mechanisms } from '../../../engine/index.js';
import { RunningMarket, playMarket } from '../../../engine/market/play-market.js';
import { Seat } from '../../../engine/market/seat.js';
import { populationOf } from '../../../engine/traders/from-list.js';

/** Some orders are invalid. */
const orderFor = ({ id, departure, value }) => ({
  trader: id,
  departure,
  value: id.endsWith('7') ? -1 : 0.99 * value,
});

test.each(Object.keys(mechanisms))(
  'under %s, orders sent in the pauses give the market that a strategy gives',
  (name) => {
    for (const [seed, interarrival] of [0.1, 1, 9].entries()) {
      const population = populationOf(generateTraders({ size: 40, patience: 2, interarrival }, seed));
      const setup = (strategy, events) => ({
        ...{
          population,
          seed,
          mechanism: configure(mechanisms[name]),
          assignment: new Uint16Array(80),
          training: false,
        },
        seats: [Seat.of('only', strategy)],
        onEvent: (event) => event.type === 'order' || event.type === 'arrival' || events.push(event),
      });
      const [whole, stepped] = [[], []];
      const expected = playMarket(setup(({ arrivals$ }) => arrivals$.pipe(map(orderFor)), whole));

      const orders = new Subject();
      const arrivals = [];
      const market = new RunningMarket(
        setup(({ arrivals$ }) => (arrivals$.subscribe((one) => arrivals.push(one)), orders), stepped),
      );
      while (market.step()) for (const trader of arrivals.splice(0)) orders.next(orderFor(trader));
      expect(market.step()).toBe(false);
      expect(market.finish()).toEqual(expected);
      expect(stepped).toEqual(whole);
    }
  },
);
