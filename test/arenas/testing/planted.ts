import { expect } from 'vitest';
import { ContractError } from '../../../arenas/node/testing.js';

/** The failures of an assertion that must fail, by the name of the check. */
export function failuresOf(assertion) {
  try {
    assertion();
  } catch (error) {
    if (!(error instanceof ContractError)) throw error;
    return Object.fromEntries(error.failed.map(({ name, failure }) => [name, failure]));
  }
  return expect.unreachable('the planted fault was not caught');
}
