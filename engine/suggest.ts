import { closest } from 'fastest-levenshtein';

/** The end of an error message about a mistyped name: the nearest one, then all of them. */
export function suggest(typed: string, names: readonly string[]): string {
  if (names.length === 0) return 'There are none.';
  const others = names.length > 1 ? ` The choices are ${names.join(', ')}.` : '';
  return `Did you mean ${closest(typed, names)}?${others}`;
}
