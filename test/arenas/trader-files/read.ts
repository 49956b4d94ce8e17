import { join } from 'node:path';
import { expect } from 'vitest';
import { InputError, readTraders } from '../../../arenas/node/engine.js';
import { folderWith } from '../../e2e/cli.js';

export const HEADER = 'id,side,arrival,departure,value';

/** Saves text or bytes as a trader file, and reads it. */
export const read = (content, options = {}) =>
  readTraders(join(folderWith({ 'traders.csv': content }), 'traders.csv'), options);

/** The message of the InputError with which a promise must be rejected. */
export async function messageOf(promise) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

export const refusal = (content, options = {}) => messageOf(read(content, options));
