import { closest } from 'fastest-levenshtein';

/** The nearest name. One that contains what was typed beats one that is fewer edits away: `ewma` means `chain-ewma`. */
function nearest(typed: string, names: readonly string[]): string {
  const lower = typed.toLowerCase();
  const containing = lower.length > 2 ? names.filter((name) => name.toLowerCase().includes(lower)) : [];
  return closest(lower, containing.length > 0 ? containing : names);
}

/** The end of an error message about a mistyped name: the nearest one, then all of them. */
export function suggest(typed: string, names: readonly string[]): string {
  if (names.length === 0) return 'There are none.';
  const others = names.length > 1 ? ` The choices are ${names.join(', ')}.` : '';
  return `Did you mean ${nearest(typed, names)}?${others}`;
}
