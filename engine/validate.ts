import type { z } from 'zod';
import { InputError } from './errors.js';
import { suggest } from './suggest.js';

const PLAIN_TYPES = new Map([
  ['int', 'whole number'],
  ['record', 'object'],
]);

function describeIssue(issue: z.core.$ZodIssue, known: readonly string[], noun: string): string {
  if (issue.code === 'unrecognized_keys' && issue.path.length === 0) {
    return issue.keys.map((key) => `There is no ${noun} "${key}". ${suggest(key, known)}`).join(' ');
  }
  const name = issue.path.join('.') || `The ${noun}s`;
  const { input } = issue;
  const given = typeof input === 'string' ? `"${input}"` : typeof input === 'number' ? input : undefined;
  const instead = given === undefined ? '' : `, not ${given}`;
  if (issue.code === 'too_small' && issue.origin !== 'array' && issue.origin !== 'string') {
    return `${name} must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}${instead}.`;
  }
  if (issue.code === 'too_small' && issue.minimum === 1 && issue.message.startsWith('Too small'))
    return `${name} must not be empty.`;
  if (issue.code === 'too_big' && issue.origin !== 'array' && issue.origin !== 'string') {
    return `${name} must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}${instead}.`;
  }
  if (issue.code === 'invalid_value') {
    const choices = issue.values.map(String);
    return `${name} cannot be ${given ?? 'that'}. ${suggest(String(input), choices)}`;
  }
  if (issue.code === 'invalid_type') {
    const expected = PLAIN_TYPES.get(issue.expected) ?? issue.expected;
    const article = /^[aeiou]/.test(expected) ? 'an' : 'a';
    return input === undefined
      ? `${name} is missing: give ${article} ${expected}.`
      : `${name} must be ${article} ${expected}${instead}.`;
  }
  return `${name}: ${issue.message.replace(/\.$/, '')}.`;
}

/** Parses options or parameters. Unknown keys are refused, and every problem is put in plain words. */
export function validate<Schema extends z.ZodObject>(
  schema: Schema,
  input: unknown,
  { noun = 'option', of }: { noun?: string; of?: string } = {},
): z.output<Schema> {
  const { data, error } = schema.strict().safeParse(input, { reportInput: true });
  if (!error) return data as z.output<Schema>;
  const problems = error.issues.map((issue) => describeIssue(issue, Object.keys(schema.shape), noun));
  throw new InputError(`${of ? `${of}: ` : ''}${problems.join(' ')}`);
}
