// Reads the manual as a user would. It imports no vitest, since installs.sh uses it too.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

/** The text of all that CI runs. installs.sh runs the whole tutorial. */
export const CI = read('.ci/run') + read('test/e2e/installs.sh') + read('docs/tutorial.md');

/** The code blocks of a page, or of one section of it, as in "docs/files.md#Limits". */
export function blocksOf(page) {
  const [file, title] = page.split('#');
  const whole = read(file);
  const text = title ? whole.split(/^## /m).find((section) => section.startsWith(`${title}\n`)) : whole;
  assert.ok(text, `No such section: ${page}`);
  const fences = text.matchAll(/^ *```(\w*)(?: (\S+))?\n([^]*?)^ *```$/gm);
  return [...fences].map(([, language, label, code]) => ({ language, label, code }));
}

export const commandsOf = (code) =>
  code
    .replaceAll('\\\n', '')
    .split('\n')
    .map((line) => line.replace(/(^|\s)#.*/, '').trim())
    .filter(Boolean);

const squeezed = (text) => text.replace(/\s+/g, ' ').trim();

/** The excerpt must have been printed, in its order. A line of "…" stands for what it leaves out. */
function assertPrinted(excerpt, printed) {
  let rest = squeezed(printed);
  for (const part of excerpt.split(/^…$/m).map(squeezed)) {
    assert.ok(rest.includes(part), `The manual shows:\n${excerpt}\nBut the commands print:\n${printed}`);
    rest = rest.slice(rest.indexOf(part) + part.length);
  }
  for (const notice of printed.match(/Notice \([\w-]+\)/g) ?? []) {
    assert.ok(excerpt.includes(notice), `The manual leaves out a notice:\n${printed}`);
  }
}

/**
 * Saves a page's samples and runs its commands, in order. A block of "text output" is checked against what the
 * block of commands before it printed. `run` gets a command and its block's label, and returns the output.
 */
export function follow(page, { save, run }) {
  let printed = '';
  for (const { language, label, code } of blocksOf(page)) {
    if (language === 'ts' || language === 'jsonc') {
      const name = /^\/\/ ([\w.-]+\.(?:m?ts|json))\n/.exec(code)?.[1];
      assert.ok(name, `Start this sample with "// name.ts":\n${code}`);
      save(name, code);
    } else if (language === 'csv') {
      assert.ok(label, `Give this sample a name, as in "csv name.csv":\n${code}`);
      save(label, code);
    } else if (language === 'sh') {
      printed = commandsOf(code)
        .map((command) => run(command, label))
        .join('');
    } else if (label === 'output') {
      assertPrinted(code, printed);
    } else {
      // The tests of programs and of Gymnasium run the samples in Python.
      assert.ok(['python', 'text', ''].includes(language), `No test runs:\n${code}`);
    }
  }
}

/** The links that lead to no file, or to no heading in it, in the manual of a clone or of an installed package. */
export function brokenLinks(folder) {
  const textOf = (page) => readFileSync(join(folder, page), 'utf8');
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const pages = readdirSync(join(folder, 'docs')).filter((name) => name.endsWith('.md'));
  return ['README.md', 'CHANGELOG.md', ...pages.map((name) => `docs/${name}`)].flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const found = existsSync(join(folder, target)) && (!anchor || anchorsOf(target).includes(anchor));
      return found ? [] : [`${page}: ${link}`];
    }),
  );
}
