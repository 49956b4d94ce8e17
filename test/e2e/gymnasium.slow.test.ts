import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { claimedStay, claimedValue } from '../../arenas/exploit/family.js';
import { GoingPrice } from '../../arenas/exploit/going-price.js';
import { createEnvironment } from '../../arenas/node/index.js';
import { cliJson } from './cli.js';
import { blocksOf } from './manual.js';
import { projectWith, runPython } from './python.js';

const python = process.env.GYMNASIUM_PYTHON ?? 'python3';
const hasGymnasium = spawnSync(python, ['-c', 'import gymnasium']).status === 0;
if (!hasGymnasium)
  process.stderr.write(
    `${python} lacks Gymnasium, so market_gym.py is not tested. Set GYMNASIUM_PYTHON to one that has it.\n`,
  );

const PRELUDE = `import gymnasium, numpy as np
from market_gym import Knowledge, TraderEnv
def episode(env, policy, seed):
    (observation, _), over, steps = env.reset(seed=seed), False, []
    while not over:
        known = observation.tolist()
        observation, reward, over, _, info = env.step(policy())
        steps.append({"known": known, "reward": reward, **info})
    return steps
`;
const inGym = (script, cwd = undefined) => runPython(PRELUDE + script, { python, cwd });

test.runIf(process.env.GYMNASIUM_PYTHON)('GYMNASIUM_PYTHON has Gymnasium', () => {
  expect(hasGymnasium).toBe(true);
});

describe.skipIf(!hasGymnasium)('with Gymnasium', () => {
  test('check_env has no complaint, and each copy in a vector plays as it would alone', async () => {
    const { alone, together } = await inGym(`
import warnings
from gymnasium.utils.env_checker import check_env
warnings.simplefilter("error", UserWarning)
make = lambda: gymnasium.make("market_gym:Trader-v0", flags="--mechanism greedy --size 40 --opponent zic")
action = np.float32([0, 0, 0.2])
with make() as env:
    check_env(env.unwrapped)
    alone = [[step["utility"] for seed in (seed, None) for step in episode(env, lambda: action, seed)] for seed in (1, 2)]
envs, together = gymnasium.vector.SyncVectorEnv([make, make]), [[], []]
envs.reset(seed=1)
for _ in range(30):
    info = envs.step(np.stack([action, action]))[4]
    for at in np.flatnonzero(info.get("_utility", [])): together[at].append(info["utility"][at])
envs.close()
print(json.dumps({"alone": alone, "together": [own[:len(one)] for own, one in zip(together, alone)]}))`);
    expect(alone[0]).not.toEqual(alone[1]);
    expect(together).toEqual(alone);
  });

  test('a step gives what its trader earns in run, and the actions do not decide whose turn it is', async () => {
    const flags = '--mechanism greedy --size 300';
    const folder = projectWith();
    cliJson(`run ${flags} --seed 7 --agent truthful --outcomes fates.csv`, folder);
    const fates = parse(readFileSync(join(folder, 'fates.csv')), { columns: true, cast: true });
    const [truthful, random] = await inGym(`
with TraderEnv("${flags}") as env:
    env.action_space.seed(1)
    print(json.dumps([episode(env, lambda: [0, 0, 0], 7), episode(env, env.action_space.sample, 7)]))`);
    expect(new Set(truthful.map(({ known }) => known[0]))).toEqual(new Set([1, -1]));
    expect(truthful.filter(({ utility }) => utility > 0).length).toBeGreaterThan(3);
    for (const { trader, utility } of truthful)
      expect(utility).toBeCloseTo(fates.find(({ id }) => id === trader).utility, 6);
    expect(random.map(({ trader }) => trader)).toEqual(truthful.map(({ trader }) => trader));
  });

  test('a lie earns what it should by hand', async () => {
    // The going price stays near the median, 8, so a spread is about 12 - 4. Greedy trades at the midpoint.
    const rows = ['b1,buyer,1,3,12', 's1,seller,2,3,4', 'b2,buyer,20,22,12', 's2,seller,21,22,4'];
    const folder = projectWith({ 'four.csv': ['id,side,arrival,departure,value', ...rows].join('\n') });
    const firsts = await inGym(
      `
with TraderEnv("--mechanism greedy --traders four.csv") as env:
    print(json.dumps([episode(env, lambda: action, 1)[0] for action in ([0, 0, 0], [1, 0, 0.5], [0, -1, 0])]))`,
      folder,
    );
    const near = (number) => expect.closeTo(number, 1);
    expect(firsts).toMatchObject([
      { known: [1, 1, near(0.5)], utility: 4, reward: near(0.5) },
      { utility: near(6), reward: near(0.75) },
      { utility: 0, status: 'expired' },
    ]);
  });

  test("the going price and the actions are those of exploit's policies", async () => {
    const env = await createEnvironment({ mechanism: 'greedy', size: 30, opponents: ['random-lie'] });
    const books = [];
    for (let step = env.reset({ seed: 1 }); !step.terminated; books.push(...step.observation.books))
      step = env.step([]);
    const scale = { start: 90, decay: 0.8, reach: 0.1, spread: 0.2 };
    const going = new GoingPrice(scale);
    for (const { period, bids, asks } of books)
      going.follow([...bids, ...asks].filter(({ arrival }) => arrival === period).map(({ value }) => value));

    const trader = { id: 's', side: 'seller', arrival: 10, departure: 15, value: 80 };
    const lies = [
      [{ delay: 'none', departure: 'true' }, [-1, 0, 0.3]],
      [{ delay: 'one', departure: 'early' }, [1 / 5, -1 / 4, -0.2]],
      [{ delay: 'half', departure: 'late' }, [0.5, 1 / 4, 1]],
      [{ delay: 'none', departure: 'at-once' }, [0, -1, 0]],
      [{ delay: 'all', departure: 'latest' }, [1, 1, 0.05]],
    ];
    const given = { books, scale, trader, actions: lies.map(([, action]) => action) };
    const orders = await inGym(
      `
given = json.load(open("given.json"))
knowledge = Knowledge({"patience": 6, "settlement": "immediate"}, **given["scale"])
knowledge.follow(given["books"])
print(json.dumps([knowledge.order(given["trader"], action) for action in given["actions"]]))`,
      projectWith({ 'given.json': JSON.stringify(given) }),
    );
    expect(going.price).not.toBe(scale.start);
    expect(orders).toEqual(
      lies.map(([timing, [, , margin]]) => ({
        trader: 's',
        ...claimedStay(trader, timing, 6),
        value: expect.closeTo(claimedValue(trader, margin, going.price * scale.spread), 9),
      })),
    );
  });

  test('a learner in NumPy comes to beat the truth under greedy, and only to match it under posted-queue', async () => {
    const [greedy, queue] = await inGym(`
from learner import gain, learn
def learnt(mechanism):
    with TraderEnv(f"--mechanism {mechanism} --patience 2 --size 1000") as env:
        return gain(env, learn(env, batches=12), markets=5)
print(json.dumps([learnt("greedy"), learnt("posted-queue")]))`);
    const low = ([gain, error]) => gain - 3 * error;
    expect(low(greedy)).toBeGreaterThan(0.05);
    expect(low(queue)).toBeLessThanOrEqual(0);
    expect(Math.abs(queue[0])).toBeLessThan(0.05);
  });

  test("the manual's sample runs", async () => {
    const { code } = blocksOf('docs/programs.md#Gymnasium').find(({ language }) => language === 'python');
    expect(await runPython(code, { python })).toBeGreaterThan(0);
  });

  test('market_env.py takes NumPy numbers', async () => {
    const outcomes = await inGym(`
from market_env import MarketEnv
env = MarketEnv("--mechanism", "greedy", "--size", "1", "--interarrival", "0.001")
arrivals = env.reset(seed=np.int64(1))[0]["arrivals"]
values = {"buyer": np.float32(12), "seller": np.array(4)}
orders = [dict(trader=np.str_(t["id"]), departure=np.int32(t["departure"]), value=values[t["side"]]) for t in arrivals]
print(json.dumps(env.step([{**orders[0], "value": np.float32("nan")}, *orders])[0]["outcomes"]))`);
    expect(outcomes).toMatchObject([{ status: 'rejected' }, { price: 8 }, { price: 8 }]);
  });
});
