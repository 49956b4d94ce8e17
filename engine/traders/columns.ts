/** Traders as columns, ordered by arrival and then by id, so that row order can change no result. */
export interface TraderColumns {
  readonly ids: readonly string[];
  /** 1 for a buyer, 0 for a seller. */
  readonly buys: Uint8Array;
  readonly arrivals: Float64Array;
  readonly departures: Float64Array;
  readonly values: Float64Array;
  /** Each trader's owner. The column is absent if no trader has one. */
  readonly owners?: readonly (string | undefined)[];
}
