// Searches the mechanisms that claim to be truthful for a lie that pays, and prints the manual's two tables.
// Usage: npm run truthfulness [-- MECHANISM…]. It exits 1 if a lie of one order pays under one of those mechanisms.
import { availableParallelism } from 'node:os';
import { audit } from '../../dist/arenas/node/index.js';

const REPAIRS = [
  'chain-mcafee:variant=strict',
  'chain-ewma:variant=strict',
  'posted-queue',
  // Clearing every period, strict Chain hardly trades in the default market.
  'chain-mcafee:variant=strict,clearEvery=3',
  'chain-ewma:variant=strict,clearEvery=3',
  'chain-guided-mcafee:clearEvery=3',
  // With room for one item, and money for one or two, both limits bind.
  'dealer-queue:capacity=1,capital=150',
];
/** The same search must be able to find something. */
const CONTROLS = ['chain-mcafee', 'chain-ewma'];
const LEAST_REPORTS = 1_000_000;

const given = process.argv.slice(2);
const claimed = given.length > 0 ? given : REPAIRS;
const count = (number) => number.toLocaleString('en-US');
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
const gainers = (search) => (search ? `${count(search.profitable)} of ${count(search.traders)}` : '');
const largest = ({ findings: [best] }) =>
  best ? `${best.gain.toFixed(1)} (${count(Math.round(100 * best.gainShare))}%)` : '0';

const auditOf = (mechanism, options) =>
  audit({
    mechanism,
    agents: ['truthful'],
    trials: 1,
    workers: availableParallelism(),
    examples: 0,
    ...options,
  });

const shillRows = [];
printRow(['Mechanism', 'Markets', 'Misreports', 'Traded', 'Could gain: sample', 'Targeted']);
printRow(['---', '---', '--:', '--:', '--:', '--:']);
for (const mechanism of given.length > 0 ? given : [...REPAIRS, ...CONTROLS]) {
  const isClaimed = claimed.includes(mechanism);
  const wider = isClaimed ? { also: ['shill', 'pair'] } : {};
  const random = await auditOf(mechanism, { search: 150 });
  const usual = await auditOf(mechanism, wider);
  let reports = 0;
  for (const [name, { hindsight, targeted }] of Object.entries({ random, default: usual })) {
    const total = (field) => hindsight[field] + (targeted?.[field] ?? 0);
    const traded = [hindsight, targeted].map((search) => count(search?.traded ?? 0)).join(' and ');
    printRow([
      `\`${mechanism}\``,
      name,
      count(total('reports')),
      traded,
      gainers(hindsight),
      gainers(targeted),
    ]);
    reports += total('reports');
    if (isClaimed && total('profitable') > 0) {
      console.error(hindsight.findings[0] ?? targeted.findings[0]);
      process.exitCode = 1;
    }
  }
  if (reports < LEAST_REPORTS)
    throw new Error(`Only ${count(reports)} misreports were tried under ${mechanism}.`);
  if (!isClaimed) continue;
  const few = await auditOf(mechanism, { search: 15, ...wider });
  for (const [name, { shill, pair }] of Object.entries({ random: few, default: usual })) {
    shillRows.push([`\`${mechanism}\``, name, gainers(shill), largest(shill), gainers(pair), largest(pair)]);
  }
}

console.log();
printRow(['Mechanism', 'Markets', 'By a shill', 'Largest gain', 'In a pair', 'Largest gain']);
printRow(['---', '---', '--:', '--:', '--:', '--:']);
shillRows.forEach(printRow);
