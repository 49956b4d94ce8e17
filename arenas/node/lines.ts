/** The most bytes in one line of JSON from another program. */
export const LONGEST_LINE = 16 * 2 ** 20;

const NEWLINE = 10;

/** Splits a stream of bytes into lines, in bounded memory. A line that is too long is `null`, at once. */
export class LineCutter {
  private parts: Buffer[] = [];
  private length = 0;

  *cut(chunk: Buffer): Generator<string | null> {
    for (let from = 0; from < chunk.length;) {
      const end = chunk.indexOf(NEWLINE, from);
      const part = chunk.subarray(from, end < 0 ? undefined : end);
      const wasTooLong = this.length > LONGEST_LINE;
      this.length += part.length;
      if (this.length <= LONGEST_LINE) this.parts.push(part);
      else if (!wasTooLong) yield null;
      if (end < 0) return;
      from = end + 1;
      yield* this.endLine();
    }
  }

  /** Every line of a stream, also a last one that lacks its newline. */
  async *of(chunks: AsyncIterable<Buffer>): AsyncGenerator<string | null> {
    for await (const chunk of chunks) yield* this.cut(chunk);
    if (this.length > 0) yield* this.endLine();
  }

  private *endLine(): Generator<string> {
    const { parts, length } = this;
    this.parts = [];
    this.length = 0;
    if (length <= LONGEST_LINE)
      yield (parts.length === 1 ? parts[0] : Buffer.concat(parts)).toString().trim();
  }
}
