import { InputError } from '../../engine/index.js';
import { quoted } from '../core/format.js';

interface Decoded<Text> {
  readonly text: Text;
  /**
   * Present if the encoding may be wrong, and throws if an id shows that it is. Ids decide lotteries, so a
   * garbled one would change results. A garbled note or title changes nothing.
   */
  readonly checkIds?: (ids: readonly string[]) => Promise<void>;
}

interface Decoder {
  write(bytes: Uint8Array): string;
  end(): string | undefined;
}

/** The text encodings beyond UTF-8, which differ from host to host. */
export interface Encodings {
  encodingExists(name: string): boolean;
  decode(bytes: Uint8Array, name: string): string;
  getDecoder(name: string): Decoder;
}

/** Byte-order marks. The longer comes first where one starts like another. */
const BYTE_ORDER_MARKS = [
  { hex: 'efbbbf', encoding: 'utf-8' },
  { hex: 'fffe0000', encoding: 'utf-32le' },
  { hex: '0000feff', encoding: 'utf-32be' },
  { hex: 'fffe', encoding: 'utf-16le' },
  { hex: 'feff', encoding: 'utf-16be' },
];

const UNDECODED = /\uFFFD/;

/** Characters that other encodings give when read as Windows-1252, and that Western names do not have. */
const NOT_WESTERN = new RegExp(
  [
    UNDECODED.source,
    /\P{ASCII}{4}|^\P{ASCII}{3}(?![a-z])/u.source, // a word in another script
    /[‚ƒ†‡ˆ‰˜¤¦¨¬¯¸]|[£¥³¹¼¾¿][a-z]{2}|[a-z][£¥¼¾¿]/u.source, // a rare sign, or a sign for a letter
    /[ÂÃ][\u00a1-\u00bf]|â€/u.source, // UTF-8
  ].join('|'),
  'u',
);

const COMMON_WESTERN = /^[\p{ASCII}àáäåæçèéíñóöøúüß]*$/iu;

const looksForeign = (id: string): boolean => NOT_WESTERN.test(id) && !COMMON_WESTERN.test(id);

const SAMPLE_BYTES = 1 << 16;

/** UTF-16 without a mark shows in the zero byte beside every digit and delimiter. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += byte === 0 ? 1 : 0));
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

async function likelyEncoding(bytes: Uint8Array): Promise<string> {
  const { analyse } = await import('chardet');
  // Digits and English headers would outweigh the few words that show the encoding.
  const words =
    String.fromCharCode(...bytes.subarray(0, SAMPLE_BYTES)).match(/[^\s,;"]*[\x80-\xff][^\n\r\t ,;"]*/g) ??
    [];
  const guesses = analyse(Uint8Array.from(words.join(' '), (letter) => letter.charCodeAt(0))).map(
    ({ name }) => name,
  );
  return guesses.find((name) => !/^(UTF|ASCII|ISO-8859-1$|windows-1252)/.test(name)) ?? 'windows-1250';
}

/**
 * Uses a byte-order mark, then the encoding given, then tries UTF-16, UTF-8 and Windows-1252.
 *
 * @param bytes - The file's first bytes, or all of them.
 * @param asUtf8 - Throws a TypeError if the file is not UTF-8.
 */
async function decodeBy<Text>(
  file: string,
  bytes: Uint8Array,
  given: string | undefined,
  loadEncodings: () => Promise<Encodings>,
  asUtf8: () => Text,
  as: (encoding: string, encodings: Encodings) => Text,
): Promise<Decoded<Text>> {
  const start = Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const marked = BYTE_ORDER_MARKS.find(({ hex }) => start.startsWith(hex))?.encoding;
  const known = marked ?? given ?? unmarkedUtf16(bytes);
  try {
    if (given === undefined && (known ?? 'utf-8') === 'utf-8') return { text: asUtf8() };
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
  }

  const encodings = await loadEncodings();
  if (given !== undefined && !encodings.encodingExists(given)) {
    throw new InputError(
      `There is no encoding ${quoted(given)}. Give --encoding a name such as utf-8, windows-1252 or shift_jis.`,
    );
  }
  const encoding = known ?? 'windows-1252';
  const checkIds = async (ids: readonly string[]): Promise<void> => {
    const garbled = ids.find((id) => (known ? UNDECODED.test(id) : looksForeign(id)));
    if (garbled === undefined) return;
    const fix = marked
      ? 'Type that id again, and save the file as UTF-8.'
      : `Save the file as UTF-8, or name its encoding with --encoding (perhaps ${await likelyEncoding(bytes)}).`;
    const problem = known ? `is not valid ${known}` : 'is not UTF-8, and does not look like Windows-1252';
    throw new InputError(`${file} ${problem}: one id would be ${quoted(garbled)}. ${fix}`);
  };
  return { text: as(encoding, encodings), checkIds };
}

export function decode(
  file: string,
  bytes: Uint8Array,
  given: string | undefined,
  loadEncodings: () => Promise<Encodings>,
): Promise<Decoded<string>> {
  const asUtf8 = (): string => new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  return decodeBy(file, bytes, given, loadEncodings, asUtf8, (name, all) => all.decode(bytes, name));
}

function utf8Decoder(): Decoder {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

/** The same for a file too large to hold. Its pieces are read more than once. */
export function decodePieces(
  file: string,
  pieces: Iterable<Uint8Array>,
  given: string | undefined,
  loadEncodings: () => Promise<Encodings>,
): Promise<Decoded<Iterable<string>>> {
  const through = (newDecoder: () => Decoder): Iterable<string> => ({
    *[Symbol.iterator]() {
      const decoder = newDecoder();
      for (const piece of pieces) yield decoder.write(piece);
      yield decoder.end() ?? '';
    },
  });
  function asUtf8(): Iterable<string> {
    const trial = utf8Decoder();
    for (const piece of pieces) trial.write(piece);
    trial.end();
    return through(utf8Decoder);
  }
  const [first = new Uint8Array()] = pieces;
  return decodeBy(file, first, given, loadEncodings, asUtf8, (name, all) =>
    through(() => all.getDecoder(name)),
  );
}
