/** What other people call our columns, likeliest first. These only ever make a hint or a notice. */
const OTHER_NAMES = {
  id: ['orderid', 'order', 'orderno', 'ordernumber', 'ref', 'reference'],
  side: ['direction', 'buysell', 'bs', 'bidask', 'ordertype', 'type'],
  arrival: [
    'start',
    'created',
    'createdat',
    'placed',
    'entry',
    'timestamp',
    'datetime',
    'time',
    'period',
    'hour',
    'date',
  ],
  departure: ['end', 'expiry', 'expires', 'expiresat', 'expiration', 'closed', 'exit', 'until'],
  value: ['price', 'limitprice', 'limit', 'px', 'prc', 'valuation', 'cost'],
  quantity: ['qty', 'units', 'volume', 'vol', 'size', 'shares', 'lots', 'energy', 'amount'],
  owner: ['account', 'participant', 'user', 'userid', 'trader', 'traderid'],
  event: ['eventtype', 'action', 'status', 'type'],
  date: ['day', 'tradedate', 'deliverydate', 'deliveryday'],
} as const;

export type Meaning = keyof typeof OTHER_NAMES;

/** Without a unit in brackets, as in `price(eur)`, or punctuation. */
const stemOf = (name: string): string => name.replace(/[([].*|[^\p{L}\d]/gu, '');

/** The place of the column that seems to hold this, or -1. The names are in lower case. */
export function placeByMeaning(meaning: Meaning, names: readonly string[]): number {
  const stems = names.map(stemOf);
  const name = [meaning, ...OTHER_NAMES[meaning]].find((name) => stems.includes(name));
  return name ? stems.indexOf(name) : -1;
}

/** Whether a quantity is some number other than 1. */
export const isNotOne = (cell: string): boolean => /^(?!1(?:\.0*|,0{1,2})?$)[-+]?[.,]?\d/.test(cell);

export const hasMeaning = (name: string): boolean =>
  Object.keys(OTHER_NAMES).some((meaning) => placeByMeaning(meaning as Meaning, [name]) === 0);
