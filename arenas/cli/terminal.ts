import CliTable from 'cli-table3';
import { formatCell } from '../report/format.js';
import { printable } from '../report/markup.js';
import { isTextColumn, type Section, type Summary, type Table } from '../report/summary.js';

const WIDTH = Math.min(process.stdout.columns || 100, 110);
const NO_BORDERS = Object.fromEntries(
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid'
    .split(' ')
    .map((part) => [part, '']),
);

export { printable };

function wrap(paragraph: string): string {
  const wrapLine = (line: string): string => {
    const indent = /^ +/.test(line) ? '    ' : '';
    const lines = [/^ */.exec(line)?.[0] ?? ''];
    for (const word of line.trim().split(' ')) {
      const last = lines[lines.length - 1];
      if (last.trim() === '') lines[lines.length - 1] += word;
      else if (last.length + word.length < WIDTH) lines[lines.length - 1] += ` ${word}`;
      else lines.push(indent + word);
    }
    return lines.join('\n');
  };
  return paragraph.split('\n').map(wrapLine).join('\n');
}

function renderTable(given: Table): string {
  const { columns, rows } = given;
  const table = new CliTable({
    head: columns.map(({ title }) => title),
    colAligns: columns.map((_, at) => (isTextColumn(given, at) ? 'left' : 'right')),
    chars: { ...NO_BORDERS, middle: '' },
    style: { head: [], border: [], 'padding-left': 2, 'padding-right': 0 },
  });
  for (const row of rows) table.push(row.map((cell, at) => printable(formatCell(cell, columns[at]))));
  return table.toString().replace(/ +$/gm, '');
}

function renderSection({ title, paragraphs = [], table, notes = [], verbatim = [] }: Section): string[] {
  const blocks = [
    ...paragraphs.map(wrap),
    ...(table && !table.reportOnly ? [renderTable(table)] : []),
    ...notes.map(wrap),
    ...(verbatim.length > 0 ? [verbatim.map((line) => `  ${line}`).join('\n')] : []),
  ];
  return blocks.length > 0
    ? [`${title}\n${'─'.repeat(Math.min(title.length, WIDTH))}\n${blocks.join('\n\n')}`]
    : [];
}

export function renderSummary({ answer, sections }: Summary): string {
  return printable(`${[wrap(answer), ...sections.flatMap(renderSection)].join('\n\n')}\n`);
}
