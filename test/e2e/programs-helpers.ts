import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './cli.js';

const read = (path) => readFileSync(join(root, 'docs', path), 'utf8');
export const CAUTIOUS = read('learning/cautious.py');
export const SMALL = '--mechanism greedy --size 30';

/** A truthful Python agent with more lines: `top` before its loop, and `each` for every message. */
export const bot = ({ top = '', each = '', flush = 'True' }) => `import json, os, sys, time
${top}
for line in sys.stdin:
    m = json.loads(line)
    ${each}
    if m["type"] == "step":
        print(json.dumps([dict(trader=t["id"], departure=t["departure"], value=t["value"]) for t in m["arrivals"]]), flush=${flush})
`;
