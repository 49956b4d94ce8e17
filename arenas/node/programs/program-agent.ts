import { Observable } from 'rxjs';
import { z } from 'zod';
import { Observer, outOfTurn, pausesOf } from '../../../engine/internal.js';
import { defineAgent, type Agent, type Order } from '../../../sdk/index.js';
import { programs } from '../../core/plugins/source.js';
import { ProgramHang, type Conversation } from './conversation.js';

/** A parameter's text. `True` and `False` become booleans, since Python takes any text as true. */
const text = z
  .string()
  .transform((given) => (given === 'True' || given === 'False' ? given === 'True' : given));
const anyValue = z.union([z.number(), z.boolean(), text]);
const trainingSchema = z.int().min(0).max(10_000);

/**
 * An agent that passes each period to a program. Each `create` gets a process of its own, which lasts through
 * its training and its scored market.
 *
 * @param settings - A program cannot declare parameters, so it takes those that it is given.
 */
export function programAgent(
  name: string,
  settings: Readonly<Record<string, string>>,
  start: () => Conversation,
): Agent {
  const training = trainingSchema.safeParse(Number(settings.training)).data ?? 0;
  const open = new Set<Conversation>();
  let hang: ProgramHang | undefined;

  function endAll(): void {
    for (const conversation of open) conversation.abandon();
    open.clear();
  }

  const agent = defineAgent({
    name,
    training,
    params: z.object(
      Object.fromEntries(
        Object.keys(settings).map((key) => [key, key === 'training' ? trainingSchema : anyValue]),
      ),
    ),
    create({ params, random }) {
      let conversation: Conversation | undefined;
      return (market) =>
        new Observable<Order>((orders) => {
          if (hang) throw hang;
          const observer = new Observer(market);
          const { rules } = market;
          const opening = {
            type: 'start',
            rules,
            params,
            seed: random.integer(0, 2 ** 31 - 1),
            training: market.training,
          };
          let isComplete = false;
          // Waiting is not the plugin's own code: it reads the clock, and has its own limit on time.
          const talk = (exchange: (program: Conversation) => void): (() => void) =>
            outOfTurn<void>(() => {
              try {
                if (!conversation) open.add((conversation = start()));
                exchange(conversation);
              } catch (fault) {
                if (fault instanceof ProgramHang) hang = fault;
                orders.error(fault);
              }
            });
          talk((program) => program.tell(opening))();
          const periods = pausesOf(market).subscribe({
            next: talk((program) => {
              for (const order of program.ask({ type: 'step', ...observer.take() })) orders.next(order);
            }),
            complete: talk((program) => {
              program.tell({ type: 'end', outcomes: observer.take().outcomes });
              if (!market.training || training === 0) program.finish();
              isComplete = true;
              orders.complete();
            }),
          });
          return outOfTurn<void>(() => {
            periods.unsubscribe();
            observer.subscription.unsubscribe();
            if (!isComplete || !market.training) endAll();
          });
        });
    },
  });
  programs.add(agent);
  return agent;
}
