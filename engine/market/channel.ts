import { Observable, type Subscriber } from 'rxjs';

/** One stream of the bus. It acts as an RxJS Subject does, without making a closure and an iterator for each event. */
export class Channel<Event> {
  /** The array is replaced, never changed, so that an event goes to the subscribers of the moment when it was sent. */
  private subscribers: readonly Subscriber<Event>[] = [];
  private completed = false;
  observed = false;

  readonly events$ = new Observable<Event>((subscriber) => {
    if (this.completed) return subscriber.complete();
    this.keep([...this.subscribers, subscriber]);
    return () => this.keep(this.subscribers.filter((other) => other !== subscriber));
  });

  get observers(): number {
    return this.subscribers.length;
  }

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
