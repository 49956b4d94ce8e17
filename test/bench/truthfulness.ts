// Searches the mechanisms that claim to be truthful for a lie that pays, and prints the manual's table.
// Usage: npm run truthfulness [-- MECHANISM…]. It exits 1 if one of those mechanisms has such a lie.
import { availableParallelism } from 'node:os';
import { audit } from '../../dist/arenas/index.js';

const REPAIRS = [
  'chain-mcafee:variant=strict',
  'chain-ewma:variant=strict',
  'posted-queue',
  // Clearing every period, strict Chain hardly trades in the large market.
  'chain-mcafee:variant=strict,clearEvery=3',
  'chain-ewma:variant=strict,clearEvery=3',
];
/** The same search must be able to find something. */
const CONTROLS = ['chain-mcafee', 'chain-ewma'];
const MARKETS = { small: { search: 400 }, large: { sample: 300 } };
const LEAST_REPORTS = 1_000_000;

const given = process.argv.slice(2);
const claimed = given.length > 0 ? given : REPAIRS;
const count = (number) => number.toLocaleString('en-US');

console.log('| Mechanism | Markets | Trades | Traders searched | Misreports | Traders who could gain |');
console.log('| --- | --- | --: | --: | --: | --: |');
for (const mechanism of given.length > 0 ? given : [...REPAIRS, ...CONTROLS]) {
  const options = { mechanism, agents: ['truthful'], trials: 1, workers: availableParallelism() };
  const examples = claimed.includes(mechanism) ? 1 : 0;
  let reports = 0;
  for (const [name, market] of Object.entries(MARKETS)) {
    const { hindsight } = await audit({ ...options, ...market, examples });
    const figures = [hindsight.trades, hindsight.traders, hindsight.reports, hindsight.profitable].map(count);
    console.log(`| \`${mechanism}\` | ${[name, ...figures].join(' | ')} |`);
    reports += hindsight.reports;
    for (const { story, traders, seed, patience, prior } of hindsight.examples) {
      console.error(story, { traders, seed, patience, prior });
      process.exitCode = 1;
    }
  }
  if (reports < LEAST_REPORTS)
    throw new Error(`Only ${count(reports)} misreports were tried under ${mechanism}.`);
}
