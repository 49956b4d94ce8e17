import { fromBase64, toBase64 } from './base64.js';
import { linkSchema, type Bench, type Command } from './bench.js';

const START = '#work=';
/** In characters. It also bounds what a link can unpack to. */
const LONGEST = 100_000;

const through = (bytes: BlobPart, stream: GenericTransformStream): Response =>
  new Response(new Blob([bytes]).stream().pipeThrough(stream));

export interface Link {
  readonly bench: Bench;
  readonly action?: Command;
}

export const isLink = (fragment: string): boolean => fragment.startsWith(START);

/** The fragment that holds a link, unless it would be too long. */
export async function fragmentOf({ bench, action }: Link): Promise<string | undefined> {
  const json = JSON.stringify({ ...bench, action });
  const packed = await through(json, new CompressionStream('deflate')).arrayBuffer();
  const text = toBase64(new Uint8Array(packed)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return text.length > LONGEST ? undefined : START + text;
}

/** The link in a fragment, unless it is damaged. The format's checksum shows a changed or missing letter. */
export async function linkIn(fragment: string): Promise<Link | undefined> {
  if (fragment.length > START.length + LONGEST) return undefined;
  // A link copied from a sentence may bring its punctuation along.
  const text = fragment.slice(START.length).replace(/[).,;!?]{1,4}$/, '');
  try {
    const packed = fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'));
    const json: unknown = await through(packed, new DecompressionStream('deflate')).json();
    const { action, ...bench } = linkSchema.parse(json);
    return { bench, action };
  } catch {
    return undefined;
  }
}
