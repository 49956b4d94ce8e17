import { Observable, type Subscriber } from 'rxjs';
import { truthful } from '../../agents/index.js';
import { configure, type Configured } from '../../engine/index.js';
import {
  RunningMarket,
  train,
  watchAmbient,
  type AgentStats,
  type MarketSpec,
} from '../../engine/internal.js';
import { defineAgent, type Agent, type MarketRules, type Order } from '../../sdk/index.js';
import { Observer, type Observation } from '../core/observation.js';

/** A market with a place for the learner. */
export interface Setting extends Pick<MarketSpec, 'markets' | 'mechanism'> {
  /** The agents in the order of their seats, with the learner's label where it sits. */
  readonly seating: readonly (Configured<Agent> | string)[];
  /** Whether any user's code takes part. */
  readonly watched: boolean;
}

/** One scored market, which stops in each period for the learner's orders. */
export class Episode {
  rules!: MarketRules;
  private observer!: Observer;
  private orders!: Subscriber<Order>;
  private readonly market: RunningMarket;

  constructor({ markets, mechanism, seating, watched }: Setting) {
    const agents = seating.map((agent) => (typeof agent === 'string' ? this.learner(agent) : agent));
    const stopWatching = watchAmbient();
    try {
      this.market = new RunningMarket(train({ markets, mechanism, agents }), watched);
    } finally {
      stopWatching();
    }
  }

  /** Clears the period under way with these orders, and opens the next. Returns false if there is none. */
  advance(orders: readonly Order[]): boolean {
    try {
      for (const order of orders) this.orders.next(order);
    } catch (tooMany) {
      this.abandon();
      throw tooMany;
    }
    return this.market.step();
  }

  observe(): Observation {
    return this.observer.take();
  }

  /** What each agent did, once the market is over. */
  agentStats(): readonly AgentStats[] {
    return this.market.finish().agentStats;
  }

  abandon(): void {
    this.market.abandon();
  }

  /** The learner as an agent. It is truthful in the opponents' training, which ends before it can be asked anything. */
  private learner(label: string): Configured<Agent> {
    const plugin = defineAgent({
      name: label,
      create: (context) => (market) => {
        if (market.training) return truthful.create(context)(market);
        this.rules = market.rules;
        this.observer = new Observer(market);
        return new Observable<Order>((orders) => void (this.orders = orders));
      },
    });
    return configure<Agent>(plugin);
  }
}
