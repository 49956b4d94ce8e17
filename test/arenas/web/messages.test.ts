import { describe, expect, it } from 'vitest';
import { unusedFiles, withFlagsExplained } from '../../../arenas/web/playground/work/caveats.js';
import { EXAMPLES } from '../../../arenas/web/playground/work/examples.js';
import { benchIn, fragmentOf } from '../../../arenas/web/playground/work/link.js';
import { located } from '../../../arenas/web/playground/work/syntax.js';
import { editorFile } from '../../../arenas/web/playground/worker/editor-file.js';
import { problemOf } from '../../../arenas/web/playground/worker/inspect.js';
import { perform } from '../../../arenas/web/playground/worker/perform.js';

const FIRST = EXAMPLES.get('my-agent.ts').bench;
const PATH = './my-agent.ts';

function play(command, changes) {
  const bench = { ...FIRST, ...changes };
  return perform({ command, bench }, editorFile(PATH, bench.code), () => undefined);
}

it.each([
  ['trader: id,', 'trader: id', 15],
  ['(1 - margin)', '(1 - )', 18],
  ['(1 + margin),', '(1 + margin,', 20],
  ["=== 'buyer'", "=== 'buyer", 17],
  ["name: 'my-agent',", "name: 'my-agent'", 10],
  ['margin = 0;', 'margin = 0, margin = 1;', 6],
])('finds the syntax error when %s becomes %s', async (from, to, line) => {
  const code = FIRST.code.replace(from, to);
  const problem = await play('run', { code }).catch(problemOf);
  expect(located(problem, { ...FIRST, code }).line).toBe(line);
});

describe('the settings', () => {
  it.each([
    [{ settings: { size: '1,000' } }, /size.*1,000/],
    [{ mechanism: 'chain-ewma', mechanismParams: { smoothing: '0,5' } }, 'smoothing is "0,5"'],
  ])('are quoted as typed in an error: %o', (changes, words) =>
    expect(play('run', changes)).rejects.toThrow(words),
  );

  it("give an audit its trials, which the audit's notices ask for", async () => {
    const { json } = await play('audit', { settings: { size: '3', trials: '7' } });
    expect(JSON.parse(json).config.trials).toBe(7);
  });
});

describe('a result names the files that it does not use', () => {
  const traders = { name: 'a.csv', base64: '' };
  const settings = { search: '5' };
  it.each([
    ['audit', 'agent', { traders }, []],
    ['audit', 'agent', { traders, settings }, ['a.csv']],
    ['run', 'agent', { traders, settings }, []],
    ['run', undefined, {}, ['my-agent.ts']],
    ['audit', 'mechanism', {}, ['my-agent.ts']],
    ['audit', 'matching-rule', { mechanism: PATH }, []],
    ['audit', 'price-rule', { mechanism: 'posted-queue', mechanismParams: { rule: PATH } }, []],
    ['run', 'scenario', { settings }, []],
    ['run', 'scenario', { traders }, ['my-agent.ts']],
    ['audit', 'scenario', { settings }, ['my-agent.ts']],
  ])('%s of %s with %o', (command, kind, changes, names) => {
    expect(unusedFiles({ command, bench: { ...FIRST, ...changes } }, kind)).toEqual(
      names.map((name) => expect.stringContaining(`does not use ${name}.`)),
    );
  });
});

it.each([
  ['Add --decimal point, or --decimal comma.', '\nOn this page, set decimal in the settings.'],
  [
    'Raise --trials or --share.',
    '\nOn this page, set trials in the settings. Only the command line has --share.',
  ],
  ['Run:\n  chainmarket import ./a.csv --to ./b.csv', ''],
  ['The trader a--b left.', ''],
])('says where to find the flags of %j', (message, added) => {
  expect(withFlagsExplained(message)).toBe(message + added);
});

it('reads a link that was copied with the end of its sentence', async () => {
  expect(await benchIn(`${await fragmentOf(FIRST)}).`)).toEqual(FIRST);
});
