// Learns by trial and error how much to shade a claim, and how long to wait before making it.
import { createEnvironment, type Environment } from 'chainmarket';
import { createRandom, type Trader } from 'chainmarket/sdk';

interface Action {
  readonly margin: number;
  readonly delay: number;
}

const ACTIONS: Action[] = [0, 0.02, 0.04, 0.08, 0.16].flatMap((margin) =>
  [0, 1, 2].map((delay) => ({ margin, delay })),
);
const [TRUTH] = ACTIONS;

/** Plays one market. Gives each trader's action and its utility as a share of its value, and the total reward. */
function play(env: Environment, seed: number, choose: () => Action) {
  const chosen = new Map<string, { trader: Trader; action: Action; gain: number }>();
  let waiting: { trader: Trader; action: Action }[] = [];
  let total = 0;
  for (let { observation } = env.reset({ seed }), over = false; !over;) {
    for (const trader of observation.arrivals) {
      const choice = { trader, action: choose(), gain: 0 };
      chosen.set(trader.id, choice);
      waiting.push(choice);
    }
    const { period } = observation;
    const due = waiting.filter(
      ({ trader, action }) => period >= Math.min(trader.arrival + action.delay, trader.departure),
    );
    waiting = waiting.filter((choice) => !due.includes(choice));
    const step = env.step(
      due.map(({ trader: { id, side, departure, value }, action: { margin } }) => ({
        trader: id,
        departure,
        value: value * (side === 'buyer' ? 1 - margin : 1 + margin),
      })),
    );
    for (const outcome of step.observation.outcomes) {
      const choice = chosen.get(outcome.trader);
      if (choice && outcome.status === 'traded') choice.gain = outcome.utility / choice.trader.value;
    }
    [observation, over, total] = [step.observation, step.terminated, total + step.reward];
  }
  return { choices: chosen.values(), total };
}

/** After each round of training, the best action so far, and what it earns against the truth in unseen markets. */
export async function learn(mechanism: string, { rounds = 12, markets = 5, unseen = 40 } = {}) {
  // The learner gets a tenth of the traders.
  const env = await createEnvironment({ mechanism, opponents: new Array(9).fill('truthful'), size: 500 });
  const random = createRandom('learner');
  const tried = new Map(ACTIONS.map((action) => [action, { times: 0, mean: 0 }]));
  const best = () => [...tried].reduce((one, other) => (other[1].mean > one[1].mean ? other : one))[0];

  const earned = new Map<Action, number>();
  function earnings(action: Action): number {
    const seeds = Array.from({ length: earned.has(action) ? 0 : unseen }, (_, at) => -1 - at);
    earned.set(
      action,
      seeds.reduce((sum, seed) => sum + play(env, seed, () => action).total, earned.get(action) ?? 0),
    );
    return earned.get(action)!;
  }

  const curve = [];
  for (let seed = 1; seed <= rounds * markets; seed++) {
    const { choices } = play(env, seed, () => (random() < 0.5 ? random.pick(ACTIONS) : best()));
    for (const { action, gain } of choices) {
      const record = tried.get(action)!;
      record.mean += (gain - record.mean) / ++record.times;
    }
    if (seed === 1 || seed % markets === 0)
      curve.push({ markets: seed, ...best(), againstTruth: earnings(best()) / earnings(TRUTH) });
  }
  return curve;
}
