"""Learns a linear policy by REINFORCE, and compares it with the truth. Try: python learner.py --mechanism greedy"""
import sys

import numpy as np
from market_gym import TraderEnv

BATCH = 200


def features(observation):
    side, patience, excess = observation
    # How much better than the going price the trader's value is, whichever its side.
    return np.array([1, patience - 0.5, np.clip(side * excess, -1, 1)])


def learn(env, batches=30):
    """Tries random changes to each action, and moves the policy toward those that earned more than was expected."""
    random = np.random.default_rng(1)
    weights = np.zeros((3, 3))
    observation, _ = env.reset(seed=1)
    for noise in np.geomspace(0.3, 0.1, batches):
        known, changes, rewards = [], random.normal(size=(BATCH, 3)), []
        for change in changes:
            known.append(features(observation))
            observation, reward, over, _, _ = env.step(known[-1] @ weights + noise * change)
            rewards.append(reward)
            if over:
                observation, _ = env.reset()
        known = np.array(known)
        surprises = rewards - known @ np.linalg.lstsq(known, rewards, rcond=None)[0]
        weights += noise * (known.T * surprises / (surprises.std() or 1)) @ changes / BATCH
    return lambda observation: features(observation) @ weights


def earnings(env, policy, seed):
    (observation, _), total, over = env.reset(seed=seed), 0, False
    while not over:
        observation, reward, over, _, _ = env.step(policy(observation))
        total += reward
    return total


def gain(env, policy, markets=10):
    """The policy's gain over the truth for the same traders, in markets that it has not seen, and its standard error."""
    seeds = range(2, 2 + markets)
    truth = np.array([earnings(env, lambda _: np.zeros(3), seed) for seed in seeds])
    gains = (np.array([earnings(env, policy, seed) for seed in seeds]) - truth) / truth.mean()
    return gains.mean(), gains.std(ddof=1) / markets**0.5


if __name__ == "__main__":
    with TraderEnv(sys.argv[1:]) as env:
        print("Gain over the truth: {:.1%}, with a standard error of {:.1%}".format(*gain(env, learn(env))))
