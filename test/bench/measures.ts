import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { truthful } from '../../dist/agents/index.js';
import { FULL_EFFORT, MarketSearch } from '../../dist/arenas/audit/search/market-search.js';
import { sampleTraders } from '../../dist/arenas/audit/hindsight/sample.js';
import { replayWhole } from '../../dist/arenas/core/lies/whole-replay.js';
import { loadAgent, loadMechanism } from '../../dist/arenas/core/plugins/load.js';
import { PluginFiles } from '../../dist/arenas/node/loader/plugin-files.js';
import { stopPretenuring } from '../../dist/arenas/node/pool/pretenuring.js';
import { playField } from '../../dist/arenas/core/markets/play.js';
import { fixedMarkets } from '../../dist/engine/market/market-spec.js';
import { mechanisms } from '../../dist/engine/mechanisms/index.js';
import { generatePopulation, generatorSettings } from '../../dist/engine/traders/generator.js';
import { offlineOptimum } from '../../dist/engine/traders/optimum.js';
import { createRandom } from '../../dist/sdk/index.js';
import { learningMeasures } from './learning.js';
import { alternate, bin, cpuEach, wholeProcess } from './measure.js';
import { withOrderLog } from './order-log.js';
import { againstRelease } from './release.js';
import { inContinuous, inOrderBook, orderStream } from './standing-orders.js';
import { withPeer } from './with-peer.js';

// As the command line does.
stopPretenuring();

const HEADLINE_MECHANISMS = ['chain-mcafee', 'chain-ewma', 'posted-queue', 'dealer-queue:rule=steady'];
const SWEPT_MECHANISMS = ['chain-mcafee', 'chain-ewma', 'chain-median', 'posted-queue', 'greedy'];
const TRUTHFUL_FILE = fileURLToPath(new URL('truthful-from-file.ts', import.meta.url));

const populationOf = (options) => generatePopulation(generatorSettings(options), 1);
const perSecond = (secondsEach) => Math.round(1 / secondsEach).toLocaleString('en');
const inSeconds = (...figures) => figures.map((seconds) => `${seconds.toPrecision(3)} s`).join(' against ');
const chainmarket = (words, options) => wholeProcess([bin, ...words.split(' ')], options);

const importMillion = () =>
  withOrderLog(1_000_000, (file) =>
    wholeProcess([bin, 'import', file, '--to', `${file}.out`, '--period-length', '30s']),
  );

/** A contender that plays one market as `run` does, and gives its CPU seconds for each valid order. */
async function player(mechanismChoice, agentChoice, market) {
  const mechanism = await loadMechanism(mechanismChoice, { files: new PluginFiles() });
  const agents = [await loadAgent(agentChoice, { files: new PluginFiles() })];
  const population = populationOf(market);
  return () =>
    cpuEach(
      () => playField({ markets: fixedMarkets(population, 1), mechanism, agents }).agentStats[0].orders,
    );
}

const SMALL_TOURNAMENT = 'tournament --size 10 --trials 2';
const LABORATORY = 'run --mechanism continuous --agent zic --scenario laboratory:days=2000';
const command = (words, options) => againstRelease(words, words.split(' '), options);

const againstPeer = (mechanism, agent, atLeast) => ({
  name: `${mechanism} with ${parse(agent).name}, orders a second, against the peer`,
  atLeast,
  async measure() {
    const play = await player(mechanism, agent, { size: 200_000 });
    const [ours, theirs] = await withPeer((peer) => alternate([play, () => peer(200_000)], 9));
    return [theirs / ours, `${perSecond(ours)} against ${perSecond(theirs)}`];
  },
});

const tenfoldTraders = (name, contenderOf) => ({
  name: `${name}, time for 1,000,000 traders against 100,000`,
  atMost: 13,
  async measure() {
    const contenders = [await contenderOf(500_000), await contenderOf(50_000)];
    const [large, small] = await alternate(contenders, 3);
    return [(10 * large) / small, inSeconds(large * 1e6, small * 1e5)];
  },
});

const otherMarket = (mechanism, change, market) => ({
  name: `${mechanism}, time with ${change}`,
  atMost: 3,
  async measure() {
    const size = 100_000;
    const contenders = [
      await player(mechanism, 'truthful', { size, ...market }),
      await player(mechanism, 'truthful', { size }),
    ];
    const [changed, usual] = await alternate(contenders);
    return [changed / usual, inSeconds(2 * size * changed, 2 * size * usual)];
  },
});

/** The generator's 25,000 traders as a file. A tenth stay up to `longest` periods, and the others up to 5. */
function fileWithStays(folder, longest) {
  const random = createRandom(1, 'stays');
  const rows = populationOf({ size: 12_500 })
    .traders()
    .map(({ id, side, arrival, value }) => {
      const stay = random.integer(0, random() < 0.1 ? longest : 5);
      return [id, side, arrival, arrival + stay, value].join();
    });
  const file = join(folder, `stays-${longest}.csv`);
  writeFileSync(file, ['id,side,arrival,departure,value', ...rows].join('\n'));
  return file;
}

const longStays = {
  name: `whole runs of ${HEADLINE_MECHANISMS.join(', ')}, time with long stays against stays of 5`,
  atMost: 3,
  async measure() {
    const folder = mkdtempSync(join(tmpdir(), 'chainmarket-bench-'));
    const runAll = (file) => () =>
      HEADLINE_MECHANISMS.reduce(
        (cpu, name) => cpu + wholeProcess([bin, 'run', '--mechanism', name, '--traders', file]).cpu,
        0,
      );
    try {
      const contenders = [15_000, 5].map((longest) => runAll(fileWithStays(folder, longest)));
      const [long, short] = await alternate(contenders, 3, 0);
      return [long / short, inSeconds(long, short)];
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};

/** Each measure gives its figure, and the measurements behind it in words. */
export const measures = [
  command(SMALL_TOURNAMENT, { atMost: 0.3, rounds: 9 }),
  againstRelease(
    `${SMALL_TOURNAMENT}, with an agent from a file`,
    [...SMALL_TOURNAMENT.split(' '), '--agent', TRUTHFUL_FILE],
    { atMost: 0.5, rounds: 9 },
  ),
  command('run --size 10', { atMost: 0.6, rounds: 9 }),
  command('tournament', { atMost: 0.7, rounds: 5 }),
  command(LABORATORY, { atMost: 0.75, rounds: 5 }),
  command(`sweep --mechanism ${SWEPT_MECHANISMS.join(' --mechanism ')}`),
  command('tune --mechanism chain-ewma --param smoothing'),
  command('run --size 200000'),
  ...[
    ['exploit', 1.5],
    ['exploit --mechanism greedy', 1.5],
    ['exploit --mechanism greedy --equilibrium', 4],
  ].map(([words, atMost]) =>
    againstRelease(`${words} beside audit`, words.split(' '), { atMost, rounds: 1, released: ['audit'] }),
  ),
  command('tournament', { figure: 'megabytes', rounds: 1 }),
  command('run --size 500000', { figure: 'megabytes', rounds: 1 }),
  againstPeer('continuous', 'zic', 4),
  {
    name: 'continuous with 100 standing orders, orders a second, against nodejs-order-book',
    async measure() {
      const orders = orderStream(100);
      const [ours, theirs] = await alternate([inContinuous(orders), inOrderBook(orders)], 9);
      return [theirs / ours, `${perSecond(ours)} against ${perSecond(theirs)}`];
    },
  },
  {
    name: 'continuous, time for an order with 10,000 standing against 100',
    atMost: 5,
    async measure() {
      const [long, short] = await alternate(
        [10_000, 100].map((length) => inContinuous(orderStream(length))),
        9,
      );
      return [long / short, `${perSecond(long)} against ${perSecond(short)} orders a second`];
    },
  },
  againstPeer('open-outcry', 'zic', 4),
  ...HEADLINE_MECHANISMS.flatMap((mechanism) => [
    againstPeer(mechanism, 'truthful', 6),
    againstPeer(mechanism, TRUTHFUL_FILE),
  ]),
  {
    name: 'a whole run of 400,000 traders, time against the peer for as many orders',
    atMost: 0.7,
    async measure() {
      const [ours, theirs] = await withPeer((peer) =>
        alternate([
          () => chainmarket('run --mechanism chain-mcafee --size 200000').cpu,
          async () => 400_000 * (await peer(400_000)),
        ]),
      );
      return [ours / theirs, inSeconds(ours, theirs)];
    },
  },
  {
    name: 'an agent from a file, time against the same agent built in',
    atMost: 1.1,
    async measure() {
      const market = { size: 200_000 };
      const contenders = [
        await player('chain-mcafee', TRUTHFUL_FILE, market),
        // A copy goes over the bus, as the file does.
        await player('chain-mcafee', { ...truthful }, market),
      ];
      const [fromFile, builtIn] = await alternate(contenders, 9);
      return [fromFile / builtIn, `${perSecond(fromFile)} against ${perSecond(builtIn)} orders a second`];
    },
  },
  ...Object.values(mechanisms).map(({ name }) =>
    tenfoldTraders(name, (size) => player(name, 'truthful', { size })),
  ),
  tenfoldTraders('the optimum', (size) => {
    const population = populationOf({ size });
    return () => cpuEach(() => (offlineOptimum(population), population.size));
  }),
  ...HEADLINE_MECHANISMS.flatMap((mechanism) => [
    otherMarket(mechanism, 'ten times the arrival rate', { interarrival: 0.05 }),
    otherMarket(mechanism, 'patience 60 against 6', { patience: 60 }),
  ]),
  longStays,
  {
    name: "hindsight audit at the paper's size under chain-mcafee, misreports a second, against a whole replay for each",
    atLeast: 20,
    async measure() {
      const population = populationOf({});
      const market = {
        mechanism: await loadMechanism('chain-mcafee', { files: new PluginFiles() }),
        population,
        seed: 1,
      };
      const sample = sampleTraders(population.size, 40, 1);
      // The search's time includes its truthful play of the market, and the replays that confirm its findings.
      const searchAll = () => {
        const search = new MarketSearch(market, true);
        return sample.reduce(
          (reports, trader) => reports + search.search(trader, { ...FULL_EFFORT, wideStays: 1 }).reports,
          0,
        );
      };
      const replayAll = () => {
        for (const trader of sample) {
          const truth = population.trader(trader);
          replayWhole(market, [{ id: truth.id, claim: { ...truth, value: 0.95 * truth.value } }]);
        }
        return sample.length;
      };
      const [short, whole] = await alternate([() => cpuEach(searchAll), () => cpuEach(replayAll)], 3);
      return [whole / short, `${perSecond(short)} against ${perSecond(whole)}`];
    },
  },
  {
    name: 'a whole run of 1,000,000 traders, resident gigabytes',
    atMost: 1,
    measure: () => [chainmarket('run --size 500000').megabytes / 1000, 'the peak'],
  },
  {
    name: 'import of a log of 1,000,000 rows, CPU seconds',
    atMost: 15,
    measure: () => [importMillion().cpu, 'each row another order'],
  },
  {
    name: 'import of a log of 1,000,000 rows, resident megabytes',
    atMost: 500,
    measure: () => [importMillion().megabytes, 'the peak'],
  },
  {
    name: "a tournament's memory, 1,000 trials against 100",
    atMost: 1.2,
    measure() {
      const [many, few] = [1000, 100].map(
        (trials) => chainmarket(`tournament --agent truthful --agent shade --trials ${trials}`).megabytes,
      );
      return [many / few, `${Math.round(many)} against ${Math.round(few)} MB in the largest process`];
    },
  },
  {
    name: 'two workers, speed against one',
    atLeast: 1.6,
    async measure() {
      const job = (workers) => () => chainmarket(`tournament --trials 300 --workers ${workers}`).seconds;
      const [two, one] = await alternate([job(2), job(1)], 1, 0);
      return [one / two, `${inSeconds(two, one)} by the clock`];
    },
  },
  {
    name: 'chainmarket --help, time against node -e 0',
    atMost: 4,
    async measure() {
      const contenders = [
        [bin, '--help'],
        ['-e', '0'],
      ].map((args) => () => wholeProcess(args, { usage: false }).seconds);
      const [help, bare] = await alternate(contenders, 21);
      return [help / bare, `${inSeconds(help, bare)} by the clock`];
    },
  },
  ...learningMeasures,
];
