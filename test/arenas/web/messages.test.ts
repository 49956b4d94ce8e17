import { describe, expect, it } from 'vitest';
import { forPage, problemForPage, unusedFiles } from '../../../arenas/web/playground/work/caveats.js';
import { optionsOf } from '../../../arenas/web/playground/work/command.js';
import { EXAMPLES } from '../../../arenas/web/playground/work/examples.js';
import { fragmentOf, linkIn } from '../../../arenas/web/playground/work/link.js';
import { compile } from '../../../arenas/web/playground/types/compile.js';
import { editorFile } from '../../../arenas/web/playground/worker/editor-file.js';
import { problemOf } from '../../../arenas/web/playground/worker/inspect.js';
import { perform } from '../../../arenas/web/playground/worker/perform.js';

const FIRST = EXAMPLES.get('my-agent.ts').bench;
const PATH = './my-agent.ts';

function play(command, changes) {
  const bench = { ...FIRST, ...changes };
  return perform({ command, bench }, editorFile(PATH, compile(bench.code)), () => undefined);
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
  expect(problem.line).toBe(line);
});

describe('a tie for first place', () => {
  const answerOf = async (changes) => (await play('tournament', changes)).summary.answer;

  it('advises more trials, in the words of the page', async () => {
    const code = FIRST.code.replace('margin = 0;', 'margin = 0.01;');
    const answer = await answerOf({ code, mechanism: 'chain-mcafee' });
    expect(answer).toMatch(
      /is tied with my-agent: these 20 trials could not tell them apart\. .* try --trials 100\.$/,
    );
    expect(forPage(answer)).toMatch(/try trials = 100 \(in the settings\)\.$/);
  });

  it('advises none for agents that do the same', async () => {
    expect(await answerOf({ settings: { size: '20', trials: '3' } })).toMatch(
      /they scored the same in every trial\.$/,
    );
  });
});

describe('the settings', () => {
  it.each([
    [{ settings: { size: '1,000' } }, /size.*1,000/],
    [{ mechanism: 'chain-ewma', mechanismParams: { smoothing: '0,5' } }, 'smoothing is "0,5"'],
  ])('are quoted as typed in an error: %o', (changes, words) =>
    expect(play('run', changes)).rejects.toThrow(words),
  );

  it("give an audit its trials, which the audit's notices ask for", () => {
    const bench = { ...FIRST, settings: { trials: '7' } };
    expect(optionsOf({ command: 'audit', bench }, 'agent').trials).toBe(7);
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
    ['audit', 'matching-rule', { mechanism: PATH, settings }, ['the market that you set']],
  ])('%s of %s with %o', (command, kind, changes, names) => {
    expect(unusedFiles({ command, bench: { ...FIRST, ...changes } }, kind)).toEqual(
      names.map((name) => expect.stringContaining(`does not use ${name}.`)),
    );
  });
});

it.each([
  ['Add --decimal point, or not.', 'Add decimal = point (in the settings), or not.'],
  ['It is 0.5. Raise --trials. A larger --share helps too.', 'It is 0.5. Raise trials (in the settings).'],
  ['Add --out DIR to save them.', ''],
  [
    'Run:\n  chainmarket import a.csv --to b.csv',
    'Run:\n  chainmarket import a.csv --to b.csv\nThat command needs a terminal.',
  ],
  ['The trader a--b left.', 'The trader a--b left.'],
])('gives only advice that the page can follow: %j', (message, shown) => {
  expect(forPage(message)).toBe(shown);
});

it('keeps the whole of an error, whose only fix may need a terminal', () => {
  expect(problemForPage('Add --owners.')).toBe('Add --owners.\nOnly the command line has --owners.');
});

it('reads a link that was copied with the end of its sentence', async () => {
  const link = { bench: FIRST, action: 'audit' };
  expect(await linkIn(`${await fragmentOf(link)}).`)).toEqual(link);
});
