import { fileURLToPath } from 'node:url';
import { merge, ignoreElements, map } from 'rxjs';
import { createEnvironment, run } from '../../dist/arenas/node/index.js';
import { defineAgent } from '../../dist/sdk/index.js';
import { alternate } from './measure.js';

const MARKET = { mechanism: 'chain-mcafee', size: 50_000 };
const truth = ({ id, departure, value }) => ({ trader: id, departure, value });

async function cpuOf(action) {
  const before = process.cpuUsage();
  await action();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** A plugin that takes these streams besides its arrivals. A learner is given all three. */
const pluginOn = (streams) =>
  defineAgent({
    name: 'learner',
    create: () => (market) =>
      merge(...streams.map((name) => market[name].pipe(ignoreElements())), market.arrivals$.pipe(map(truth))),
  });

const stepAgainst = (what, streams) => ({
  name: `A market through step, time against a plugin that ${what}`,
  atMost: 1.5,
  async measure() {
    const env = await createEnvironment(MARKET);
    function stepwise() {
      for (let step = env.reset({ seed: 1 }); !step.terminated;)
        step = env.step(step.observation.arrivals.map(truth));
    }
    const agents = [pluginOn(streams)];
    const [stepped, plugin] = await alternate(
      [() => cpuOf(stepwise), () => cpuOf(() => run({ ...MARKET, agents }))],
      7,
    );
    return [stepped / plugin, `${stepped.toPrecision(3)} s against ${plugin.toPrecision(3)} s`];
  },
});

export const learningMeasures = [
  stepAgainst('takes every stream', ['books$', 'fills$', 'outcomes$']),
  stepAgainst('takes its arrivals alone', []),
  {
    name: 'The Python agent, steps a second on the clock',
    atLeast: 10_000,
    async measure() {
      const env = await createEnvironment({ seed: 1, ...MARKET });
      const steps = env.reset().rules.lastPeriod;
      const agents = [fileURLToPath(new URL('../../docs/learning/cautious.py', import.meta.url))];
      async function secondsOfRun() {
        const start = performance.now();
        await run({ ...MARKET, agents });
        return (performance.now() - start) / 1000;
      }
      const [seconds] = await alternate([secondsOfRun], 3, 0);
      return [steps / seconds, `${steps.toLocaleString('en')} steps in ${seconds.toPrecision(3)} s`];
    },
  },
];
