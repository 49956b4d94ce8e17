import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import { simulate } from '../../../engine/index.js';
import { folderWith } from '../../e2e/cli.js';
import { loadMechanism } from '../plugins/load.js';
import { buyer, searchesOf, seller } from './helpers.js';

test.each(['chain-mcafee:variant=strict', 'posted-queue'])(
  'the examples of shills and pairs under %s are small, and their files show the gain',
  async (spec) => {
    const out = folderWith({});
    const result = await searchesOf({
      mechanism: spec,
      search: 2,
      also: ['pair', 'shill'],
      examples: 2,
      out,
    });
    const examples = [...result.shill.examples, ...result.pair.examples];
    expect(result.config.also).toEqual(['shill', 'pair']);
    expect(examples).toHaveLength(4);
    const mechanism = await loadMechanism(spec);
    for (const [at, example] of examples.entries()) {
      const { trader, partner, shill, traders, seed, patience, prior } = example;
      const file = join(out, `example-${at + 1}-lying.csv`);
      const [, ...rows] = readFileSync(file, 'utf8').trim().split(/\r?\n/);
      const claimed = rows
        .map((row) => row.split(','))
        .map(([id, side, ...rest]) => (side === 'buyer' ? buyer : seller)(id, ...rest.map(Number)));
      const owners = [
        [trader.id, trader],
        [partner?.trader.id, partner?.trader],
        [shill?.order.id, trader],
      ];
      const [before, after] = [traders, claimed].map((given) => {
        const { outcomes } = simulate({
          traders: given,
          mechanism,
          agents: [truthful],
          seed,
          patience,
          prior,
        });
        return owners.reduce((sum, [id, owner]) => {
          const price = outcomes.find((outcome) => outcome.id === id)?.price ?? null;
          return price === null ? sum : sum + (owner.side === 'buyer' ? 1 : -1) * (owner.value - price);
        }, 0);
      });
      expect(after - before).toBeCloseTo(example.gain, 9);
      expect(example.gain).toBeGreaterThan(0);
      expect(traders.length).toBeLessThanOrEqual(6);
      expect(example.story).toMatch(/What changed: \w/);
    }
  },
);
