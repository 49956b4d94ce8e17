/** A compensated sum (Neumaier's). Values in one market can differ by many orders of magnitude. */
export class Sum {
  private rounded = 0;
  private lost = 0;

  add(term: number): void {
    const next = this.rounded + term;
    this.lost +=
      Math.abs(this.rounded) >= Math.abs(term) ? this.rounded - next + term : term - next + this.rounded;
    this.rounded = next;
  }

  get total(): number {
    return this.rounded + this.lost;
  }
}
