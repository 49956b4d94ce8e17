import { closest } from 'fastest-levenshtein';

/** A name that holds what was typed is nearer than one that only has as few letters: `ewma` means `chain-ewma`. */
function nearest(typed: string, names: readonly string[]): string {
  const lower = typed.toLowerCase();
  const holders = lower.length > 2 ? names.filter((name) => name.toLowerCase().includes(lower)) : [];
  return closest(lower, holders.length > 0 ? holders : names);
}

/** The end of an error message about a mistyped name: the nearest one, then all of them. */
export function suggest(typed: string, names: readonly string[]): string {
  if (names.length === 0) return 'There are none.';
  const others = names.length > 1 ? ` The choices are ${names.join(', ')}.` : '';
  return `Did you mean ${nearest(typed, names)}?${others}`;
}
