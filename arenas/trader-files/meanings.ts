const words = (text: string): string[] => text.split(/\s+/);

/** What other people call our columns, likeliest first. These only ever make a hint or a notice. */
const OTHER_NAMES = {
  id: words(`orderid order orderno ordernumber orderref clordid oid ref reference`),
  side: words(`direction buysell bs bidask ordertype type`),
  arrival: words(`start created createdat placed entry timestamp datetime time ts period round hour date`),
  departure: words(`end expiry expires expiresat expiration closed exit until`),
  value: words(`price limitprice limit px prc valuation cost preis prix precio prezzo preço rate amount`),
  quantity: words(`qty orderqty origqty orderquantity ordersize units volume vol size shares lots
    contracts energy power mwh mw kwh kw gwh gw tonnes tons kg amount
    menge anzahl stück volumen quantité qté cantidad quantità quantidade aantal`),
  owner: words(`account participant user userid trader traderid`),
  event: words(`eventtype action exectype msgtype messagetype operation status ordstatus orderstatus
    type state msg message`),
  market: words(`symbol sym ticker instrument security isin stock asset pair contract product
    commodity item marketid instrumentid securityid productid produkt produit producto
    zone biddingzone area biddingarea pricearea deliveryarea zona
    currency ccy cur curr währung devise moneda`),
  date: words(`day tradedate deliverydate deliveryday datum fecha`),
};

export type Meaning = keyof typeof OTHER_NAMES;

/** A column's name without punctuation, a unit as in `price(eur)`, or an ending as in `volume_mwh` or `zone_code`. */
const stemOf = (name: string): string =>
  name.replace(/[([].*|[^\p{L}\d]/gu, '').replace(/(?<=.)(?:[kmg]wh?|code|name)$/, '');

/** The place of the column that seems to hold this, or -1. The names are in lower case. */
export function placeByMeaning(meaning: Meaning, names: readonly string[]): number {
  const stems = names.map(stemOf);
  const name = [meaning, ...OTHER_NAMES[meaning]].find((name) => stems.includes(name));
  return name ? stems.indexOf(name) : -1;
}

/** Whether a column's name says that it holds a price. A `value`, `cost` or `amount` may be that of a whole order. */
export const isPrice = (name: string): boolean =>
  /^(?!.*total).*(?:price|preis|prix|precio|prezzo|preço)|^(?:limit|px|prc|rate)$/.test(stemOf(name));

export const hasThisMeaning = (meaning: Meaning, name: string): boolean =>
  placeByMeaning(meaning, [name]) === 0;

export const hasMeaning = (name: string): boolean =>
  Object.keys(OTHER_NAMES).some((meaning) => hasThisMeaning(meaning as Meaning, name));
