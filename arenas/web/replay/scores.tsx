import type { JSX } from 'preact';
import { amount } from '../../core/format.js';
import { Card } from './card.js';
import { Plot, stairs } from './plot.js';
import { scoreAt } from './scene.js';
import type { View } from './view.js';

/** The number of agents' colours in replay.css. */
const COLOURS = 8;

export function Scores({ view }: { readonly view: View }): JSX.Element {
  const { scene, now } = view;
  const { scores, seat, first } = scene;
  const colour = (agent: number): string => `var(--agent-${agent % COLOURS})`;
  const amounts = view.scenes
    .flatMap((one) => one.scores)
    .flatMap(({ opening, steps }) => [opening, ...steps.map(({ total }) => total)]);
  const note = seat === undefined ? "the true utility of each agent's traders" : "others' scores are hidden";
  return (
    <Card name="scores" title="Scores" aside={<span class="rp-note">{note}</span>}>
      <Plot view={view} label="Each agent's running score" height={140} amounts={amounts}>
        {(scales) =>
          scores.map(({ agent, opening, steps }) => {
            const points = [
              [first, opening] as const,
              ...steps.map(({ period, total }) => [period, total] as const),
            ];
            const line = stairs(points, seat === undefined ? scene.known : now, scales);
            return (
              <path
                class="rp-score"
                style={{ stroke: colour(agent) }}
                stroke-dasharray={agent % 2 ? '5 4' : undefined}
                d={line}
              />
            );
          })
        }
      </Plot>
      <table>
        <thead>
          <tr>
            <th>Agent</th>
            <th class="rp-number">So far</th>
            {seat === undefined && <th class="rp-number">Whole market</th>}
          </tr>
        </thead>
        <tbody>
          {scores.map((score) => (
            <tr>
              <td>
                <i class="rp-swatch" style={{ background: colour(score.agent) }} />
                {score.label}
              </td>
              <td class="rp-number rp-running">{amount(scoreAt(score, now))}</td>
              {score.final !== undefined && <td class="rp-number rp-note">{amount(score.final)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}
