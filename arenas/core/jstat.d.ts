// jstat ships no types.
declare module 'jstat' {
  const jstat: {
    readonly studentt: { cdf(t: number, freedom: number): number };
    readonly beta: { cdf(share: number, alpha: number, beta: number): number };
  };
  export default jstat;
}
