import { Observable, type Subscriber } from 'rxjs';

/** One stream of the bus. It behaves as a Subject, whose `next` makes a closure and an iterator for each event. */
export class Channel<Event> {
  /** Replaced, never changed, so that an event goes to those who had subscribed when it was sent. */
  private subscribers: readonly Subscriber<Event>[] = [];
  private completed = false;
  observed = false;

  readonly events$ = new Observable<Event>((subscriber) => {
    if (this.completed) return subscriber.complete();
    this.keep([...this.subscribers, subscriber]);
    return () => this.keep(this.subscribers.filter((other) => other !== subscriber));
  });

  next(event: Event): void {
    const { subscribers } = this;
    for (let at = 0; at < subscribers.length; at++) subscribers[at].next(event);
  }

  complete(): void {
    this.completed = true;
    for (const subscriber of this.subscribers) subscriber.complete();
  }

  private keep(subscribers: readonly Subscriber<Event>[]): void {
    this.subscribers = subscribers;
    this.observed = subscribers.length > 0;
  }
}
