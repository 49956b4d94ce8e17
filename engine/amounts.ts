/** Puts commas between the thousands. Every unserved trader's reason comes through here, so it uses no replacer. */
function grouped(digits: string): string {
  const start = digits.startsWith('-') ? 1 : 0;
  let end = start;
  while (digits[end] >= '0' && digits[end] <= '9') end++;
  let text = digits;
  for (let at = end - 3; at > start; at -= 3) text = `${text.slice(0, at)},${text.slice(at)}`;
  return text;
}

export const count = (number: number): string => grouped(String(number));

/** Money and other amounts of any size, to six significant digits or the nearest whole number. */
export function amount(number: number): string {
  const size = Math.abs(number);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return Number(number.toPrecision(6)).toExponential();
  const digits = size >= 1e5 ? number.toFixed(0) : String(Number(number.toPrecision(6)));
  return size < 999 ? digits : grouped(digits);
}

/** Money in the usual few digits, unless those would make two of these amounts look the same. */
export function moneyAmong(amounts: readonly number[]): (money: number) => string {
  // Only near neighbours can round to the same digits.
  const sorted = amounts.toSorted((a, b) => a - b);
  const looksLike = (low: number, high: number): boolean =>
    low !== high && high - low <= 1e-4 * Math.abs(high) && amount(low) === amount(high);
  return sorted.some((high, at) => at > 0 && looksLike(sorted[at - 1], high)) ? String : amount;
}

export const periodsText = (first: number, last: number): string =>
  first === last ? `period ${count(first)}` : `periods ${count(first)} to ${count(last)}`;
