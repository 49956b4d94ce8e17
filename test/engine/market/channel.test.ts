import fc from 'fast-check';
import { Subject, take } from 'rxjs';
import { expect, test } from 'vitest';
import { Channel } from '../../../engine/market/channel.js';

const step = fc.record({
  action: fc.constantFrom('subscribe', 'subscribe', 'next', 'next', 'next', 'drop', 'complete'),
  target: fc.nat(5),
  events: fc.integer({ min: 1, max: 4 }),
  onEvent: fc.constantFrom('nothing', 'subscribe', 'drop'),
});

/** What subscribers hear, some of whom subscribe or drop others while an event is being sent. */
function transcript(source, events$, steps) {
  const heard = [];
  const subscriptions = [];
  const subscribe = ({ target, events, onEvent }) => {
    const name = subscriptions.length;
    subscriptions[name] = events$.pipe(take(events)).subscribe({
      next(event) {
        heard.push([name, event]);
        if (onEvent === 'subscribe') subscribe({ target, events, onEvent: 'nothing' });
        if (onEvent === 'drop') subscriptions[target]?.unsubscribe();
      },
      complete: () => heard.push([name, 'end']),
    });
  };
  steps.forEach((one, at) => {
    if (one.action === 'subscribe') subscribe(one);
    else if (one.action === 'drop') subscriptions[one.target]?.unsubscribe();
    else source[one.action](at);
    heard.push(source.observed);
  });
  return heard;
}

test('a channel behaves as a Subject', () => {
  fc.assert(
    fc.property(fc.array(step, { maxLength: 25, size: 'max' }), (steps) => {
      const [channel, subject] = [new Channel(), new Subject()];
      expect(transcript(channel, channel.events$, steps)).toEqual(transcript(subject, subject, steps));
    }),
    { seed: 1, numRuns: 500 },
  );
});
