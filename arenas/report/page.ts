import type { Notice } from '../core/notice.js';
import { count } from '../core/format.js';
import { formatCell, isTextColumn, type Section, type Summary, type Table } from './summary.js';
import { escapeMarkup } from './markup.js';
import { PAGE_STYLE } from './page-style.js';

/** A chart as SVG, laid out once for a desktop and once for a phone. */
export interface Figure {
  readonly file: string;
  readonly wide: string;
  readonly narrow: string;
}

export interface PageSection extends Section {
  readonly figures?: readonly Figure[];
  readonly tableFile?: string;
}

const MOST_ROWS = 500;
/** A longer table of details starts folded, so that it does not bury the sections after it. */
const MOST_UNFOLDED = 12;
/** Longer text wraps in its cell. A file's path gets more room. */
const LONGEST_UNBROKEN = 24;

const isPath = (text: string): boolean => /^\.*\/.*\.\w+$/.test(text);

const element = (tag: string, text: string, className = ''): string =>
  `<${tag}${className && ` class="${className}"`}>${escapeMarkup(text)}</${tag}>`;

function renderTable(table: Table, title: string, file = ''): string {
  const { columns, rows } = table;
  const kinds = columns.map((_, at) => (isTextColumn(table, at) ? '' : 'number'));
  const cellOf = (tag: string, text: string, at: number): string =>
    element(
      tag,
      text,
      text.length > LONGEST_UNBROKEN * (isPath(text) ? 2.5 : 1) ? `long ${kinds[at]}`.trim() : kinds[at],
    );
  const head = columns.map((column, at) => cellOf('th', column.title, at));
  const body = rows.slice(0, MOST_ROWS).map((row) => {
    const cells = row.map((cell, at) => cellOf('td', formatCell(cell, columns[at]), at));
    return `<tr>${cells.join('')}</tr>`;
  });
  const caption =
    rows.length > MOST_ROWS ? `The first ${MOST_ROWS} rows. All ${count(rows.length)} are in ${file}` : file;
  const markup = [
    `<div class="scroll" role="region" tabindex="0" aria-label="${escapeMarkup(title)}"><table>`,
    `<thead><tr>${head.join('')}</tr></thead><tbody>`,
    ...body,
    '</tbody></table></div>',
    element('p', caption, 'file'),
  ].join('\n');
  if (!table.reportOnly || rows.length <= MOST_UNFOLDED) return markup;
  return `<details>${element('summary', `A table of ${count(rows.length)} rows`)}\n${markup}</details>`;
}

const renderFigure = ({ wide, narrow, file }: Figure): string =>
  `<figure><div class="wide">${wide}</div>\n<div class="narrow">${narrow}</div>\n` +
  `${element('figcaption', file, 'file')}</figure>`;

/** Each line is a block of its own, so that an indented line stays indented when it wraps. */
function renderParagraph(text: string, className = ''): string {
  if (!text.includes('\n')) return element('p', text, className);
  const lines = text.split('\n').map((line) => element('span', line, line.startsWith(' ') ? 'indented' : ''));
  return `<p class="${className} lines">${lines.join('\n')}</p>`;
}

const renderNotice = ({ code, message }: Notice): string =>
  `<p class="notice" role="note">${element('strong', code)} ${escapeMarkup(message)}</p>`;

function renderSection(section: PageSection): string[] {
  const {
    title,
    paragraphs = [],
    replay,
    figures = [],
    table,
    tableFile,
    notes = [],
    verbatim = [],
  } = section;
  const blocks = [
    ...paragraphs.map((text) => renderParagraph(text)),
    ...(replay ? [`<p><a class="replay" href="${escapeMarkup(replay)}">Watch the replay</a></p>`] : []),
    ...(section.sideBySide
      ? ['<div class="pair">', ...figures.map(renderFigure), '</div>']
      : figures.map(renderFigure)),
    ...(table ? [renderTable(table, title, tableFile)] : []),
    ...notes.map((text) => renderParagraph(text, 'note')),
    ...(verbatim.length > 0 ? [element('pre', verbatim.join('\n'))] : []),
  ];
  return blocks.length > 0 ? ['<section>', element('h2', title), ...blocks, '</section>'] : [];
}

/** One HTML file that needs no other, and whose policy forbids scripts and requests. */
export function renderPage(
  { title, answer, sections }: Omit<Summary, 'sections'> & { readonly sections: readonly PageSection[] },
  notices: readonly Notice[],
  head: readonly string[],
): string {
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`,
    '<link rel="icon" href="data:,">',
    ...head,
    element('title', title),
    `<style>${PAGE_STYLE}</style>`,
    '</head>',
    '<body><main>',
    `<header>${element('p', answer, 'answer')}\n${element('h1', title)}</header>`,
    ...notices.map(renderNotice),
    ...sections.flatMap(renderSection),
    '</main></body>',
    '</html>\n',
  ].join('\n');
}
