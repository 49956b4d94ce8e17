const grouped = (digits: string): string =>
  digits.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));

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
  const distinct = [...new Set(amounts)];
  return new Set(distinct.map(amount)).size === distinct.length ? amount : String;
}

export const periodsText = (first: number, last: number): string =>
  first === last ? `period ${count(first)}` : `periods ${count(first)} to ${count(last)}`;
