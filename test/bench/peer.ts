// The peer's own process. Sent a number of orders, it answers with its CPU seconds for each.
import { Simulation } from 'single-market-robot-simulator';
import { cpuEach } from './measure.js';

/**
 * Has the peer take at least this many orders, and returns how many reached its market. Of 1 to 20
 * zero-intelligence traders a side, with order logs in memory or off, five with the logs off was its fastest.
 */
function peerOrders(wanted) {
  const simulation = new Simulation({
    buyerValues: [110, 106, 102, 98, 94],
    sellerCosts: [90, 94, 98, 102, 106],
    buyerAgentType: ['ZIAgent'],
    sellerAgentType: ['ZIAgent'],
    L: 1,
    H: 200,
    periodDuration: 1000,
    silent: true,
    withoutOrderLogs: true,
  });
  const market = simulation.xMarket;
  const submit = market.submit.bind(market);
  let orders = 0;
  market.submit = (order) => {
    orders++;
    return submit(order);
  };
  while (orders < wanted) simulation.runPeriod(true);
  return orders;
}

process.on('message', (wanted) => process.send(cpuEach(() => peerOrders(wanted))));
