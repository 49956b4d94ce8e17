"""Gymnasium's reset and step, over `chainmarket serve`."""
import json
import subprocess


class MarketEnv:
    def __init__(self, *flags, command=("npx", "chainmarket")):
        self.server = subprocess.Popen(
            [*command, "serve", *flags], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )

    def reset(self, *, seed=None, options=None):
        reply = self._ask({"type": "reset", "seed": seed})
        return reply["observation"], {"rules": reply["rules"], "seed": reply["seed"]}

    def step(self, orders):
        reply = self._ask({"type": "step", "orders": orders})
        return reply["observation"], reply["reward"], reply["terminated"], False, {}

    def close(self):
        self.server.communicate()

    def _ask(self, request):
        print(json.dumps(request), file=self.server.stdin, flush=True)
        line = self.server.stdout.readline()
        if not line:
            raise RuntimeError("chainmarket serve has ended. Its reason is on standard error.")
        reply = json.loads(line)
        if reply["type"] == "error":
            raise RuntimeError(reply["error"])
        return reply
