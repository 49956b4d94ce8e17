import CliTable from 'cli-table3';
import type { Notice } from '../../core/notice.js';
import { formatCell, isTextColumn, type Section, type Summary, type Table } from '../../report/summary.js';
import { printable } from '../../report/markup.js';

const WIDTH = Math.min(process.stdout.columns || 100, 110);
const GUTTER = 2;
const NARROWEST_PROSE = 20;
const NO_BORDERS = Object.fromEntries(
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid'
    .split(' ')
    .map((part) => [part, '']),
);

export { printable };

function wrap(paragraph: string, width = WIDTH): string {
  const wrapLine = (line: string): string => {
    // A command must stay one line, to be copied.
    if (line.startsWith('  chainmarket ')) return line;
    const indent = /^ +/.test(line) ? '    ' : '';
    const lines = [/^ */.exec(line)?.[0] ?? ''];
    for (const word of line.trim().split(' ')) {
      const last = lines[lines.length - 1];
      if (last.trim() === '') lines[lines.length - 1] += word;
      else if (last.length + word.length < width) lines[lines.length - 1] += ` ${word}`;
      else lines.push(indent + word);
    }
    return lines.join('\n');
  };
  return paragraph.split('\n').map(wrapLine).join('\n');
}

/** On a terminal, prose in the last column wraps within it. In a pipe, a row stays one line, for grep. */
function roomForLastColumn(rows: readonly string[][]): number {
  const widths = rows[0]
    .slice(0, -1)
    .map((_, at) => rows.reduce((most, row) => Math.max(most, row[at].length), 0));
  const room = widths.reduce(
    (left, width) => left - width - GUTTER,
    (process.stdout.columns || Infinity) - GUTTER,
  );
  return room >= NARROWEST_PROSE ? room : Infinity;
}

function renderTable(given: Table): string {
  const { columns, rows } = given;
  const table = new CliTable({
    head: columns.map(({ title }) => title),
    colAligns: columns.map((_, at) => (isTextColumn(given, at) ? 'left' : 'right')),
    chars: { ...NO_BORDERS, middle: '' },
    style: { head: [], border: [], 'padding-left': GUTTER, 'padding-right': 0 },
  });
  const texts = rows.map((row) => row.map((cell, at) => printable(formatCell(cell, columns[at]))));
  const room = roomForLastColumn([columns.map(({ title }) => title), ...texts]);
  for (const row of texts)
    table.push(
      row.map((text, at) => (at === columns.length - 1 && text.length > room ? wrap(text, room) : text)),
    );
  return table.toString().replace(/ +$/gm, '');
}

function renderSection({ title, paragraphs = [], table, notes = [], verbatim = [] }: Section): string[] {
  const blocks = [
    ...paragraphs.map((text) => wrap(text)),
    ...(table && !table.reportOnly ? [renderTable(table)] : []),
    ...notes.map((text) => wrap(text)),
    ...(verbatim.length > 0 ? [verbatim.map((line) => `  ${line}`).join('\n')] : []),
  ];
  return blocks.length > 0
    ? [`${title}\n${'─'.repeat(Math.min(title.length, WIDTH))}\n${blocks.join('\n\n')}`]
    : [];
}

export function renderSummary({ answer, sections }: Summary, notices: readonly Notice[]): string {
  const warnings = notices.map(({ code, message }) => wrap(`Notice (${code}): ${message}`));
  return printable(`${[wrap(answer), ...warnings, ...sections.flatMap(renderSection)].join('\n\n')}\n`);
}
