import { InputError } from '../../../engine/index.js';
import { exponentOf } from '../../core/decimal.js';
import type { Settings, SettingValue } from '../../core/plugins/spec.js';

/** One thing that a sweep varies. */
export interface SweepAxis {
  /** An option of the market or a plugin's parameter, as it was named. */
  readonly name: string;
  /** Its values, in the order given. */
  readonly values: readonly SettingValue[];
}

const MOST_POINTS = 10_000;

/** Reads `FROM:TO:STEP`, with both ends included. */
function stepsOf(text: string, [from, to, step]: number[]): number[] {
  const steps = Math.floor((to - from) / step + 1e-9);
  if (!(step > 0 && steps >= 0 && steps < MOST_POINTS)) {
    throw new InputError(
      `Cannot step through ${text}. Write FROM:TO:STEP, with the lower end first and a step that gives at most ${MOST_POINTS} values.`,
    );
  }
  // Rounding at the scale of the ends removes binary noise, such as the 4 in 0.30000000000000004.
  const decimals = 12 - exponentOf(Math.max(Math.abs(from), Math.abs(to), step));
  const tidy = (value: number): number =>
    decimals >= 0 && decimals <= 100 ? Number(value.toFixed(decimals)) + 0 : value;
  return Array.from({ length: steps + 1 }, (_, at) => tidy(from + at * step));
}

function valuesOf(text: string): SettingValue[] {
  const numbers = text.split(':').map((part) => (part.trim() === '' ? NaN : Number(part)));
  if (!numbers.every(Number.isFinite)) return [text === 'true' || text === 'false' ? text === 'true' : text];
  return numbers.length === 1 ? numbers : stepsOf(text, numbers.length === 3 ? numbers : []);
}

/** Reads the `NAME=VALUE,VALUE,…` of each `--vary`. */
export function parseAxes(texts: readonly string[]): Record<string, SettingValue[]> {
  const axes = new Map<string, SettingValue[]>();
  for (const text of texts) {
    const [, name, list = ''] = /^\s*([^=]+?)\s*=(.*)$/s.exec(text) ?? [];
    const items = list.split(',').map((item) => item.trim());
    if (items.includes(''))
      throw new InputError(`Cannot read --vary ${text}. Write NAME=1,2,5 or NAME=FROM:TO:STEP.`);
    if (axes.has(name)) throw new InputError(`${name} is varied twice. Give all its values in one --vary.`);
    axes.set(name, items.flatMap(valuesOf));
  }
  return Object.fromEntries(axes);
}

export function axesOf(vary: Readonly<Record<string, readonly SettingValue[]>>): SweepAxis[] {
  const axes = Object.entries(vary).map(([name, values]) => ({ name, values: [...new Set(values)] }));
  if (axes.length < 1 || axes.length > 2) {
    throw new InputError(
      `A sweep varies one or two things, not ${axes.length}. For example: --vary patience=2,4,6.`,
    );
  }
  const points = axes.reduce((product, { values }) => product * values.length, 1);
  if (points > MOST_POINTS)
    throw new InputError(
      `The sweep has ${points} points, and the limit is ${MOST_POINTS}. Give fewer values.`,
    );
  return axes;
}

/** Every combination of the axes' values. The last axis changes fastest. */
export function gridOf(axes: readonly SweepAxis[]): Settings[] {
  return axes.reduce<Settings[]>(
    (grid, { name, values }) => grid.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}
