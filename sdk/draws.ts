// A "what if" must not use up random numbers, or asking it would change the rest of the market.
let barred = false;

/** Runs work in which any draw from a seeded stream throws. */
export function withoutDraws<Result>(work: () => Result): Result {
  const before = barred;
  barred = true;
  try {
    return work();
  } finally {
    barred = before;
  }
}

export const barrable = (draw: () => number) => (): number => {
  if (barred) throw new Error('No random number may be drawn here.');
  return draw();
};
