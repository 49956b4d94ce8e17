import { fromBase64, toBase64 } from './base64.js';
import { benchSchema, type Bench } from './bench.js';

const START = '#work=';
/** In characters. It also bounds what a link can unpack to. */
const LONGEST = 100_000;

const through = (bytes: BlobPart, stream: GenericTransformStream): Response =>
  new Response(new Blob([bytes]).stream().pipeThrough(stream));

export const isLink = (fragment: string): boolean => fragment.startsWith(START);

/** The fragment that holds a bench, unless it would be too long. */
export async function fragmentOf(bench: Bench): Promise<string | undefined> {
  const packed = await through(JSON.stringify(bench), new CompressionStream('deflate')).arrayBuffer();
  const text = toBase64(new Uint8Array(packed)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return text.length > LONGEST ? undefined : START + text;
}

/** The bench in a fragment, unless it is damaged. The format's checksum shows a changed or missing letter. */
export async function benchIn(fragment: string): Promise<Bench | undefined> {
  if (fragment.length > START.length + LONGEST) return undefined;
  // A link copied from a sentence may bring its punctuation along.
  const text = fragment.slice(START.length).replace(/[).,;!?]{1,4}$/, '');
  try {
    const packed = fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'));
    return benchSchema.parse(await through(packed, new DecompressionStream('deflate')).json());
  } catch {
    return undefined;
  }
}
