import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { InputError } from '../../engine/index.js';
import { suggest, unnumbered, type Population } from '../../engine/internal.js';
import type { MarketConfig } from '../core/markets/source.js';
import type { Notice } from '../core/notice.js';
import { builtInAgents } from '../core/plugins/find.js';
import { parseSpec } from '../core/plugins/spec.js';
import { count, listed } from '../core/format.js';

/** A trader file's `agent` column, by the traders' ids. */
type Column = ReadonlyMap<string, string>;

const MOST_COPIES = 1000;

/** The built-in agents that a column names. A file's text never decides which code is loaded. */
export function agentsNamedIn(column: Column): string[] {
  const copies = new Map<string, number>();
  for (const label of new Set(column.values())) {
    if (label === '') continue;
    // No built-in agent has a parameter of free text.
    const spec = unnumbered(label, []);
    const copy = Number(label.slice(spec.length + 1) || 1);
    if (copy > MOST_COPIES || !builtInAgents.some(({ name }) => name === parseSpec(spec).source)) {
      throw new InputError(
        `The agent column names "${label}", which is not built in. Give each of the file's agents with --agent. ${suggest(
          spec,
          builtInAgents.map(({ name }) => name),
        )}`,
      );
    }
    copies.set(spec, Math.max(copy, copies.get(spec) ?? 1));
  }
  return [...copies].flatMap(([spec, number]) => new Array<string>(number).fill(spec));
}

/** Gives each trader to the agent whose label the column has for it. */
export function keptDeal(
  { ids, owners }: Population,
  column: Column,
  labels: readonly string[],
): Uint16Array {
  const ofOwner = new Map<string, string>();
  return Uint16Array.from(ids, (id, trader) => {
    const label = column.get(id) ?? '';
    if (label === '')
      throw new InputError(`The trader "${id}" has no agent. Fill in its cell of the agent column.`);
    if (!labels.includes(label)) {
      throw new InputError(
        `The trader "${id}" has the agent "${label}", which was not given. Add it with --agent, with the same parameters. ${suggest(label, labels)}`,
      );
    }
    const owner = owners?.[trader];
    if (owner !== undefined && (ofOwner.get(owner) ?? label) !== label) {
      throw new InputError(
        `The owner "${owner}" has traders of both ${ofOwner.get(owner)} and ${label}. Give them one agent, or leave out --owners.`,
      );
    }
    if (owner !== undefined) ofOwner.set(owner, label);
    return labels.indexOf(label);
  });
}

/** The column decides the result, so it counts in the market's digest. */
export function withKeptDigest(market: MarketConfig, { ids }: Population, column: Column): MarketConfig {
  return {
    ...market,
    ...('digest' in market && {
      digest: bytesToHex(sha256(JSON.stringify([market.digest, ids.map((id) => column.get(id))]))),
    }),
  };
}

/** Says so if the column is ignored and that makes a difference. */
export function agentColumnNotices(column: Column | undefined, agents: number): Notice[] {
  const named = [...new Set(column?.values())].filter(Boolean);
  if (named.length === 0 || (named.length === 1 && agents === 1)) return [];
  const message =
    `The trader file's agent column, which names ${named.length > 5 ? `${count(named.length)} agents` : listed(named)}, was ignored, and its traders were dealt at random. ` +
    'Adding or removing a row then changes who acts for the others. To deal by that column, add --keep-agents.';
  return [{ code: 'agents-ignored', message }];
}
