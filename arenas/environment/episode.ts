import { Observable, type Subscriber } from 'rxjs';
import { truthful } from '../../agents/index.js';
import { configure, type Configured } from '../../engine/index.js';
import {
  Observer,
  RunningMarket,
  train,
  watchAmbient,
  type AgentStats,
  type MarketSpec,
} from '../../engine/internal.js';
import { defineAgent, type Agent, type MarketRules, type Observation, type Order } from '../../sdk/index.js';

/** A learner's place in a market. `learner` is its index among the learners. */
interface LearnerSeat {
  readonly learner: number;
  readonly label: string;
}

/** A market with places for the learners. */
export interface EpisodeSpec extends Pick<MarketSpec, 'markets' | 'mechanism'> {
  /** The agents in the order of their seats. */
  readonly seating: readonly (Configured<Agent> | LearnerSeat)[];
  /** Whether any user's code takes part. */
  readonly watched: boolean;
}

/** One scored market, which stops in each period for the learners' orders. */
export class Episode {
  rules!: MarketRules;
  private readonly observers: Observer[] = [];
  /** In the order of the seats, so that the order in which the learners were listed cannot matter. */
  private readonly senders: { learner: number; subscriber: Subscriber<Order> }[] = [];
  private readonly market: RunningMarket;

  constructor({ markets, mechanism, seating, watched }: EpisodeSpec) {
    const agents = seating.map((agent) => ('learner' in agent ? this.learner(agent) : agent));
    const stopWatching = watchAmbient();
    try {
      this.market = new RunningMarket(train({ markets, mechanism, agents }), watched);
    } finally {
      stopWatching();
    }
  }

  /** Clears the period under way with each learner's orders, and opens the next. Returns false if there is none. */
  advance(orders: readonly (readonly Order[])[]): boolean {
    try {
      for (const { learner, subscriber } of this.senders)
        for (const order of orders[learner] ?? []) subscriber.next(order);
    } catch (tooMany) {
      this.abandon();
      throw tooMany;
    }
    return this.market.step();
  }

  observe(): Observation[] {
    return this.observers.map((observer) => observer.take());
  }

  /** What each agent did, once the market is over. */
  agentStats(): readonly AgentStats[] {
    return this.market.finish().agentStats;
  }

  abandon(): void {
    this.market.abandon();
  }

  /** A learner as an agent. It is truthful in the opponents' training, which ends before it can be asked anything. */
  private learner({ learner, label }: LearnerSeat): Configured<Agent> {
    const plugin = defineAgent({
      name: label,
      create: (context) => (market) => {
        if (market.training) return truthful.create(context)(market);
        this.rules = market.rules;
        this.observers[learner] = new Observer(market);
        return new Observable<Order>((subscriber) => void this.senders.push({ learner, subscriber }));
      },
    });
    return configure<Agent>(plugin);
  }
}
