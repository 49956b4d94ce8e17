# Claims a little less than the truth. Try: chainmarket run --agent ./cautious.py:margin=0.05 --mechanism greedy
import json
import sys

for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "start":
        margin = message["params"].get("margin", 0.02)
    elif message["type"] == "step":
        orders = []
        for trader in message["arrivals"]:
            share = 1 - margin if trader["side"] == "buyer" else 1 + margin
            orders.append({"trader": trader["id"], "departure": trader["departure"], "value": trader["value"] * share})
        print(json.dumps(orders), flush=True)
