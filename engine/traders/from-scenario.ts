import { z } from 'zod';
import { createRandom, type Prior, type Scenario, type Trader } from '../../sdk/index.js';
import { paramsCopy, type Configured } from '../configure.js';
import { InputError, PluginError, thrownBy, type PluginIdentity } from '../errors.js';
import { clockReaders, seededIdentity, watchAmbient } from '../guard/ambient.js';
import { giveTurn } from '../guard/turn.js';
import { validate } from '../validate.js';
import {
  checkOwners,
  checkTraders,
  longestStay,
  patienceSchema,
  populationOf,
  priorSchema,
  hasOwners,
} from './from-list.js';
import type { Population } from './population.js';

const marketSchema = z.object({
  traders: z.custom<Trader[]>(Array.isArray, 'give an array'),
  patience: patienceSchema.optional(),
  prior: priorSchema.optional(),
});

function create(scenario: Configured<Scenario>, seed: number, identity: PluginIdentity): unknown {
  const stopWatching = watchAmbient();
  giveTurn(identity);
  try {
    return scenario.plugin.create({
      params: paramsCopy(scenario),
      random: createRandom('scenario', seed),
      seed,
    });
  } catch (thrown) {
    throw thrown instanceof InputError ? thrown : thrownBy(identity, thrown, 0);
  } finally {
    giveTurn(undefined);
    stopWatching();
    if (clockReaders.has(identity)) clockReaders.add(scenario.plugin);
  }
}

/** A trader may have fields of the scenario's own. `owner` is optional, so a misspelling of it would go unnoticed. */
function checkSpelling(traders: readonly Trader[]): void {
  if (hasOwners(traders)) return;
  for (const trader of traders) {
    for (const key in trader)
      if (/^own/i.test(key) && key !== 'owner')
        throw new InputError(`A trader has the field "${key}". Did you mean owner?`);
  }
}

function checked(created: unknown, identity: PluginIdentity): z.output<typeof marketSchema> {
  if (typeof created !== 'object' || !created || created instanceof Promise) {
    const wanted = 'create must return an array of traders, or { traders, patience, prior }';
    throw new PluginError(identity, `${wanted}${created instanceof Promise ? ', and cannot be async' : ''}.`);
  }
  try {
    const market = validate(marketSchema, Array.isArray(created) ? { traders: created } : created, {
      noun: 'field',
    });
    // A hole in the array would be skipped.
    const traders = [...market.traders];
    checkTraders(traders, market.patience);
    checkOwners(traders);
    checkSpelling(traders);
    return { ...market, traders };
  } catch (error) {
    throw error instanceof InputError
      ? new PluginError(identity, error.message)
      : thrownBy(identity, error, 0);
  }
}

/**
 * One market of a scenario. A given patience or prior replaces its own.
 *
 * @param inspect - Sees the traders as the scenario made them, with any fields of its own.
 */
export function createPopulation(
  scenario: Configured<Scenario>,
  seed: number,
  given: { readonly patience?: number; readonly prior?: Prior } = {},
  inspect?: (traders: readonly Trader[]) => void,
): Population {
  const identity = seededIdentity('scenario', scenario.label, [seed]);
  const { traders, patience, prior } = checked(create(scenario, seed, identity), identity);
  inspect?.(traders);
  if (given.patience !== undefined && longestStay(traders) > given.patience) {
    throw new InputError(
      `A trader of the scenario ${scenario.label} stays ${longestStay(traders)} periods, and the patience is ${given.patience}. Raise it, or leave it out.`,
    );
  }
  return populationOf(traders, { patience: given.patience ?? patience, prior: given.prior ?? prior });
}
