import { Parser } from 'saxen';

export type Attributes = Readonly<Partial<Record<string, string>>>;

/** Elements are named without their prefixes, which differ from writer to writer. */
export interface XmlListener {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const ENTITIES: Attributes = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The parser's own decoder garbles characters beyond 16 bits. */
export const decoded = (text: string): string =>
  text.includes('&')
    ? text.replace(/&(?:#(x[\da-f]+|\d+)|(amp|lt|gt|quot|apos));/gi, (whole, code?: string, name?: string) =>
        code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name!] ?? whole),
      )
    : text;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Parses XML as it comes. `afterPiece` may return true, to leave the rest unread. */
export async function parse(
  pieces: AsyncIterable<Uint8Array>,
  listener: XmlListener,
  afterPiece?: () => boolean | void,
): Promise<void> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const parser = new Parser()
    .on('openTag', (name, attributes) => listener.open(localName(name), attributes))
    .on('closeTag', (name) => listener.close?.(localName(name)))
    .on('text', (text) => listener.text?.(decoded(text)))
    .on('cdata', (text) => listener.text?.(text));
  for await (const piece of pieces) {
    parser.write(decoder.decode(piece, { stream: true }));
    if (afterPiece?.()) return;
  }
  parser.end();
}

/** Gathers the text of a cell or a shared string, from its value or its runs. */
export class CellText {
  private gathered: string | undefined;
  private inText = false;
  /** Japanese text may come with its pronunciation, which is no part of it. */
  private inPronunciation = false;

  open(name: string): void {
    if (name === 'rPh') this.inPronunciation = true;
    this.inText = (name === 'v' || name === 't') && !this.inPronunciation;
    if (this.inText) this.gathered ??= '';
  }

  close(name: string): void {
    if (name === 'rPh') this.inPronunciation = false;
    this.inText = false;
  }

  add(text: string): void {
    if (this.inText) this.gathered += text;
  }

  /** Gives what was gathered, and starts again. Undefined if there was not even an empty value. */
  take(): string | undefined {
    const { gathered } = this;
    this.gathered = undefined;
    return gathered;
  }
}
