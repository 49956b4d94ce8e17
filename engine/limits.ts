/** The largest inputs accepted. Past a limit on orders an agent is broken; anything else is refused before work starts. */
export const LIMITS = {
  /** Traders in one market. */
  traders: 10_000_000,
  /** Maximal patience, in periods. */
  patience: 100_000,
  /** The latest period of a trader's stay. */
  period: 1e15,
  /** Periods that a generated market is expected to last. */
  generatedPeriods: 100_000_000,
  /** A trader's value. Orders may claim somewhat more. */
  value: 1e280,
  /** Trials in one command. */
  trials: 1_000_000,
  /** Bytes in a trader file. */
  fileBytes: 256 * 2 ** 20,
  /** One agent's orders in one period, valid or not, besides those that `ordersPerTrader` allows. */
  orders: 100_000,
  /** Further orders in one period for each trader, of the most that the agent has had in the market at once. */
  ordersPerTrader: 1000,
} as const;
