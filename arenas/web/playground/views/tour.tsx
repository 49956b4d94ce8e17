import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Recording } from '../../../report/recording/recording.js';
import { Replay } from '../../replay/replay.js';
import type { Problem } from '../messages.js';
import { ask, problemIn } from '../sandbox.js';
import type { Desk } from '../work/desk.js';
import { addressOfStop, REPAIRS, tasksOf, TOUR, type TourStop } from '../work/tour.js';
import { ProblemView } from './outcome.js';

const titlesOf = ({ liar }: TourStop): string[] => [
  `${liar} tells the truth`,
  `${liar} claims to arrive late`,
];

/** Leaves out the periods after everybody has gone, in which a market only publishes its last books. */
function forTour(recording: Recording, title: string, focus: string): Recording {
  const span = { first: 1, last: Math.max(...recording.traders.map(({ departure }) => departure)) };
  return { ...recording, title, focus, spans: [span], market: { ...recording.market, ...span } };
}

/** Has the engine play a stop's market, with the truth and with the lie. */
function Plays({ stop }: { readonly stop: TourStop }): JSX.Element {
  const [recordings, setRecordings] = useState<Recording[]>();
  const [problem, setProblem] = useState<Problem>();
  useEffect(() => {
    const controller = new AbortController();
    void Promise.all(tasksOf(stop).map((task) => ask(task, controller.signal))).then((answers) => {
      setProblem(answers.map(problemIn).find(Boolean));
      const played = answers.flatMap((answer) =>
        answer.type === 'outcome' ? answer.replays[0].recordings : [],
      );
      setRecordings(
        played.map((one, at) => forTour(one as unknown as Recording, titlesOf(stop)[at], stop.liar)),
      );
    });
    return () => controller.abort();
  }, []);
  if (problem) return <ProblemView problem={problem} />;
  return recordings ? (
    <Replay recordings={recordings} start={{ period: stop.period }} />
  ) : (
    <p class="pg-empty">Running…</p>
  );
}

export function Tour({ at, desk }: { readonly at: number; readonly desk: Desk }): JSX.Element {
  const stop = TOUR[at];
  function go(to: number): void {
    location.hash = addressOfStop(to);
  }
  useEffect(() => scrollTo(0, 0), [at]);
  return (
    <main class="pg-tour">
      <div class="pg-steps">
        {TOUR.map(({ label }, step) => (
          <button aria-current={step === at} onClick={() => go(step)}>
            <b>{step + 1}</b> {label}
          </button>
        ))}
      </div>
      <article class="pg-card">
        <h2>{stop.title}</h2>
        <p>{stop.setting}</p>
        <div class="pg-plays">
          {stop.plays.map((text, play) => (
            <p>
              <b>{titlesOf(stop)[play]}</b> {text}
            </p>
          ))}
        </div>
        <div class="pg-moral">
          <p>{stop.moral}</p>
          {at < TOUR.length - 1 ? (
            <button class="pg-button pg-primary" onClick={() => go(at + 1)}>
              Next
            </button>
          ) : (
            <div class="pg-row">
              {REPAIRS.map(({ label, ...link }) => (
                <a
                  class="pg-button pg-primary"
                  href="#"
                  onClick={() => desk.offer({ ...link, origin: 'tour' })}
                >
                  {label}
                </a>
              ))}
            </div>
          )}
        </div>
      </article>
      <div class="pg-card">
        <p class="pg-note">
          Step through both markets below. The mechanism is <code>{stop.mechanism}</code>.
        </p>
        <Plays key={at} stop={stop} />
      </div>
    </main>
  );
}
