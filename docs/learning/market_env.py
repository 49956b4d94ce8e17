"""Gymnasium's reset and step, over `chainmarket serve`. A step is one period."""
import json
import shutil
import subprocess
from contextlib import suppress

# With these flags, npx runs the chainmarket that is installed, and never fetches one.
COMMAND = ("npx", "--no", "--offline", "--", "chainmarket")


class MarketEnv:
    """With --learner flags, the orders, observations and rewards are dictionaries by label."""

    def __init__(self, *flags, command=COMMAND):
        # On Windows npx is npx.cmd, which Popen does not find by itself.
        words = [shutil.which(command[0]) or command[0], *command[1:], "serve", *map(str, flags)]
        self.server = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

    def reset(self, *, seed=None, options=None):
        reply = self._ask({"type": "reset", "seed": seed})
        return _own(reply, "observation"), {"rules": reply["rules"], "seed": reply["seed"]}

    def step(self, orders):
        reply = self._ask({"type": "step", "orders": orders})
        return _own(reply, "observation"), _own(reply, "reward"), reply["terminated"], False, {}

    def close(self):
        if not self.server.stdin.closed:
            self.server.communicate()

    def _ask(self, request):
        text = json.dumps(request, default=_plain)
        if "NaN" in text or "Infinity" in text:
            # JSON has no such numbers. As text, they make only their own order invalid.
            text = json.dumps(json.loads(text, parse_constant=str))
        with suppress(OSError):
            print(text, file=self.server.stdin, flush=True)
        line = self.server.stdout.readline()
        if not line:
            raise RuntimeError("chainmarket serve has ended, or is not installed here. See standard error.")
        reply = json.loads(line)
        if reply["type"] == "error":
            raise RuntimeError(reply["error"])
        return reply


def _own(reply, field):
    return reply[field] if field in reply else reply[field + "s"]


def _plain(value):
    """Converts NumPy's numbers and arrays, without importing NumPy."""
    if not hasattr(value, "tolist"):
        raise TypeError(f"A {type(value).__name__} cannot be sent as JSON.")
    return value.tolist()
