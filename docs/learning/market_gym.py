"""A Gymnasium environment over `chainmarket serve`. An episode is one market, and a step is one trader's decision."""
import json
import math
import shlex
import shutil
import subprocess
from contextlib import suppress

import gymnasium
import numpy as np

# With these flags, npx runs the chainmarket that is installed, and never fetches one.
COMMAND = ("npx", "--no", "--offline", "--", "chainmarket")
MOST_SPREADS = 10
DECAYS = (0.995, 0.99, 0.98, 0.95, 0.9, 0.8, 0.7, 0.5, 0.3)
PILOT_TRADERS, PILOT_MARKETS = 1000, 20


class Knowledge:
    """What traders know in one market. It turns a trader into an observation, and an action into an order."""

    def __init__(self, rules, start, decay, reach, spread):
        self.most = rules["patience"]
        # Under delayed settlement, a trader who overstays gets nothing for what it gives.
        self.overstay = self.most if rules["settlement"] == "immediate" else 0
        self.price, self.decay, self.reach, self.spread = start, decay, reach, spread
        self.weight = 1 / (1 - decay)

    def follow(self, books):
        """Keeps the going price: a fading mean of the published claims, in which a wild one counts for little."""
        for book in books:
            claims = [order["value"] for order in book["bids"] + book["asks"] if order["arrival"] == book["period"]]
            claims = [claim for claim in claims if self.price / 100 < claim < self.price * 100]  # not placeholders
            if claims:
                far = self.reach * self.price
                self.weight = self.weight * self.decay + len(claims)
                self.price += sum(min(max(claim - self.price, -far), far) for claim in claims) / self.weight

    def observe(self, trader):
        side = 1 if trader["side"] == "buyer" else -1
        patience = (trader["departure"] - trader["arrival"]) / max(self.most, 1)
        excess = (trader["value"] / self.price - 1) / self.spread
        return np.array([side, patience, min(max(excess, -MOST_SPREADS), MOST_SPREADS)], np.float32)

    def order(self, trader, action):
        """The order that an action stands for. It is to be sent in the period of its `arrival`."""
        if np.shape(action) != (3,) or np.isnan(action).any():
            raise ValueError(f"An action is three numbers from -1 to 1: delay, departure and margin. Got {action}.")
        delay, shift, margin = np.clip(action, -1, 1).tolist()
        arrival, departure = trader["arrival"], trader["departure"]
        sent = arrival + math.floor(max(delay, 0) * (departure - arrival) + 0.5)
        room = departure - sent if shift < 0 else max(sent + self.overstay - departure, 0)
        ask = margin * self.price * self.spread
        return {
            "trader": trader["id"],
            "arrival": sent,
            "departure": departure + math.floor(shift * room + 0.5),
            "value": max(0.0, trader["value"] + (-ask if trader["side"] == "buyer" else ask)),
        }


class TraderEnv(gymnasium.Env):
    """One trader at a time may lie, while the learner's other traders tell the truth.

    flags: those of `chainmarket serve`, as one string or as a list.
    Observation: side (1 buys, -1 sells), patience as a share of the longest, and value over the going price in spreads.
    Action: delay, departure and margin, each from -1 to 1. Zeros are the truth.
    Reward: that trader's utility, in spreads.
    """

    def __init__(self, flags=(), command=COMMAND):
        self.observation_space = gymnasium.spaces.Box(
            np.float32([-1, 0, -MOST_SPREADS]), np.float32([1, 1, MOST_SPREADS])
        )
        self.action_space = gymnasium.spaces.Box(-1, 1, (3,), np.float32)
        self._trader = None
        self._market = _Market(shlex.split(flags) if isinstance(flags, str) else flags, command)
        try:
            # The seed that the flags give, or else a random one.
            self._first_seed = abs(self._market.open(None))
            self.scale = _fit_scale(self._market)
        except BaseException:
            self.close()
            raise

    def reset(self, *, seed=None, options=None):
        if seed is None and self._np_random is None:
            seed = self._first_seed
        super().reset(seed=None if seed is None else int(seed))
        seed = int(self.np_random.integers(2**48) if seed is None else seed)
        # The market's seed alone decides whose turn it is, so that it opens the same episode again.
        self._turns = np.random.default_rng([seed, 1])
        self._market.open(seed)
        self._knowledge = Knowledge(self._market.rules, **self.scale)
        self._knowledge.follow(self._market.seen["books"])
        self._play_until_after(0)
        if self._trader is None:
            raise RuntimeError(f"The learner has no trader in the market of seed {seed}.")
        return self._knowledge.observe(self._trader), {"seed": seed}

    def step(self, action):
        trader, knowledge = self._trader, self._knowledge
        if trader is None:
            raise gymnasium.error.ResetNeeded("No market is under way. Call reset to open one.")
        spread = knowledge.price * knowledge.spread
        order = knowledge.order(trader, action)
        # No claim can last longer than this. The wait is the same for every action, so haste earns no extra turns.
        outcome = self._play_until_after(trader["departure"] + knowledge.overstay, order)
        over = self._trader is None
        observation = np.zeros(3, np.float32) if over else knowledge.observe(self._trader)
        info = {"trader": trader["id"], "status": outcome["status"], "utility": float(outcome["utility"])}
        return observation, info["utility"] / spread, over, False, info

    def close(self):
        self._market.close()

    def _play_until_after(self, period, order=None):
        """Plays on until a trader arrives after this period, and gives it the turn. Returns the order's outcome."""
        market, liar, outcome = self._market, order and order["trader"], None
        self._trader = None
        while not market.over:
            now, arrivals = market.seen["period"], market.seen["arrivals"]
            if now > period and arrivals:
                self._trader = arrivals[self._turns.integers(len(arrivals))]
                break
            truths = [_truth(trader) for trader in arrivals if trader["id"] != liar]
            market.step(truths + ([order] if order and order["arrival"] == now else []))
            self._knowledge.follow(market.seen["books"])
            outcome = next((one for one in market.seen["outcomes"] if one["trader"] == liar), outcome)
        return outcome


def _truth(trader):
    return {"trader": trader["id"], "departure": trader["departure"], "value": trader["value"]}


def _fit_scale(market):
    """Takes the going price's settings and the spread from truthful pilot markets, which are the same every time."""
    pilots, values = [], []
    while len(values) < PILOT_TRADERS and len(pilots) < PILOT_MARKETS:
        market.open(-1 - len(pilots))
        pilots.append([])
        while not market.over and len(values) < PILOT_TRADERS:
            pilots[-1].append(market.seen)
            values += [trader["value"] for trader in market.seen["arrivals"]]
            market.step([_truth(trader) for trader in market.seen["arrivals"]])
    if not values:
        raise RuntimeError("The learner has no traders in these markets.")
    values = np.array(values, float)
    differ = values[1:] != values[:-1]
    gaps = np.abs(np.diff(values))[differ] / np.maximum(values[1:], values[:-1])[differ]
    reach = 6 * float(np.median(gaps)) if differ.any() else 0.0
    start = float(np.median(values[values > 0][:20])) if values.any() else 1.0

    def over_price(decay):
        prices = []
        for pilot in pilots:
            knowledge = Knowledge(market.rules, start, decay, reach, spread=None)
            for seen in pilot:
                knowledge.follow(seen["books"])
                prices += [knowledge.price] * len(seen["arrivals"])
        return values / prices

    with np.errstate(divide="ignore"):
        decay = min(DECAYS, key=lambda decay: np.minimum(reach, np.abs(np.log(over_price(decay)))).sum())
    low, high = np.quantile(over_price(decay), [0.25, 0.75]).tolist()
    # Values that are nearly all the same would allow no margin.
    return {"start": start, "decay": decay, "reach": reach, "spread": high - low if high - low > 1e-9 else 0.1}


class _Market:
    """A running `chainmarket serve`, and the latest observation that it gave."""

    def __init__(self, flags, command):
        # On Windows npx is npx.cmd, which Popen does not find by itself.
        words = [shutil.which(command[0]) or command[0], *command[1:], "serve", *map(str, flags)]
        self.server = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

    def open(self, seed):
        reply = self._ask({"type": "reset", "seed": seed})
        self.rules = reply["rules"]
        return reply["seed"]

    def step(self, orders):
        self._ask({"type": "step", "orders": orders})

    def close(self):
        if not self.server.stdin.closed:
            self.server.communicate()

    def _ask(self, request):
        with suppress(OSError):
            print(json.dumps(request), file=self.server.stdin, flush=True)
        line = self.server.stdout.readline()
        if not line:
            raise RuntimeError("chainmarket serve has ended, or is not installed here. See standard error.")
        reply = json.loads(line)
        if reply["type"] == "error":
            raise RuntimeError(reply["error"])
        if "observations" in reply:
            raise ValueError("TraderEnv has one learner. For --learner, use market_env.py.")
        self.seen, self.over = reply["observation"], reply.get("terminated", False)
        return reply


gymnasium.register("Trader-v0", entry_point=TraderEnv)
