import { readFileSync } from 'node:fs';
import { getNodeValue, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { InputError } from '../../../engine/index.js';
import { decode } from '../../trader-files/decode.js';
import { encodings } from '../files/read-traders.js';
import { reasonOf } from '../files/error-reason.js';

/** A JSON object as people write it, with comments, trailing commas or a byte-order mark. */
export interface JsonFile {
  readonly fields: Readonly<Record<string, unknown>>;
  /** The error for a problem with one of the fields, with its line. */
  errorAt(key: string, problem: string): InputError;
}

function bytesOf(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new InputError(`Cannot read ${path}: ${reasonOf(cause)}. Give --config a JSON file.`, { cause });
  }
}

const keysOf = ({ type, children = [] }: Node): Node[] =>
  type === 'object' ? children.map((field) => field.children![0]) : [];

function repeatedKey(node: Node): Node | undefined {
  const seen = new Set<unknown>();
  return (
    keysOf(node).find(({ value }) => seen.size === seen.add(value).size) ??
    node.children?.map(repeatedKey).find(Boolean)
  );
}

export async function readJsonFile(path: string): Promise<JsonFile> {
  const { text } = await decode(path, bytesOf(path), undefined, encodings);
  const errorAt = (offset: number, problem: string): InputError =>
    new InputError(`${path}, line ${text.slice(0, offset).split(/\r\n?|\n/).length}: ${problem}`);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length > 0) {
    const what = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw errorAt(
      errors[0].offset,
      `${what}. Write JSON, with names and text in "double quotes", and / in paths.`,
    );
  }
  if (tree?.type !== 'object') throw errorAt(0, 'the options must be one object, such as { "seed": 2 }.');
  const repeated = repeatedKey(tree);
  if (repeated) throw errorAt(repeated.offset, `"${repeated.value}" is given twice. Keep one.`);
  return {
    fields: structuredClone(getNodeValue(tree) as Record<string, unknown>),
    errorAt: (key, problem) => errorAt(keysOf(tree).find(({ value }) => value === key)?.offset ?? 0, problem),
  };
}
