import { isObservable } from 'rxjs';
import { createRandom, type Agent, type AgentContext, type Strategy } from '../../sdk/index.js';
import { paramsCopy, type Configured } from '../configure.js';
import { PluginError, thrownBy, type PluginIdentity } from '../errors.js';
import { clockReaders, seededIdentity } from '../guard/ambient.js';
import { SYNCHRONOUS_BUS } from './seat.js';
import { giveTurn } from '../guard/turn.js';

export interface Contestant extends Configured<Agent> {
  /** Names its random streams. The default is its label. */
  readonly stream?: string;
  /** How many periods late its orders reach the market. */
  readonly latency?: number;
}

/** An agent that has been created for one scored market and its training. */
export interface Player {
  readonly label: string;
  readonly strategy: Strategy;
  /** Under which it takes its turns, from one market to the next. */
  readonly identity?: PluginIdentity;
  readonly latency?: number;
}

const SECOND_ARROW =
  'create lacks its second arrow. It is given { params, random }, and must return the function that is given ' +
  'the market. Write: create: () => (market) => market.arrivals$.pipe(…)';

/** A `create` that looks for one of these in its argument has taken that for the market. */
const MARKET_FIELD = /\$$|^(rules|period|market)$/;

export function createPlayer(agent: Contestant, seed: number, rotation: number): Player {
  const { label, stream = label } = agent;
  const identity = seededIdentity('agent', label, [stream, seed, rotation]);
  if (clockReaders.has(agent.plugin)) clockReaders.add(identity);
  let wantedMarket = false;
  const given = { params: paramsCopy(agent), random: createRandom('agent', stream, seed, rotation) };
  const context = new Proxy<AgentContext<Record<string, unknown>>>(given, {
    get(target, key) {
      wantedMarket ||= MARKET_FIELD.test(String(key));
      return Reflect.get(target, key) as unknown;
    },
  });
  let strategy: unknown;
  try {
    giveTurn(identity);
    strategy = agent.plugin.create(context);
  } catch (cause) {
    throw wantedMarket ? new PluginError(identity, SECOND_ARROW, { cause }) : thrownBy(identity, cause, 0);
  } finally {
    giveTurn(undefined);
  }
  if (typeof strategy === 'function')
    return { label, strategy: strategy as Strategy, identity, latency: agent.latency };
  if (wantedMarket || isObservable(strategy)) throw new PluginError(identity, SECOND_ARROW);
  const hint = strategy instanceof Promise ? ` ${SYNCHRONOUS_BUS}` : '';
  throw new PluginError(identity, `create must return a function: () => (market) => orders$.${hint}`);
}
