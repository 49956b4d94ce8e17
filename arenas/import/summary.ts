import { quoted, count, plural } from '../core/format.js';
import { shellCommand } from '../core/shell-command.js';
import type { Section, Summary } from '../report/summary.js';
import type { ImportResult, UnusedColumn } from './result.js';

const MAX_LISTED = 12;

/** A column with a few values may split the file into lists or markets, so it is always shown. */
function unusedText(columns: readonly UnusedColumn[]): string {
  const shown = columns.filter(({ values }, at) => at < MAX_LISTED || (values && values.length > 1));
  const texts = shown.map(
    ({ column, values }) => quoted(column) + (values ? ` (${values.map(quoted).join(', ')})` : ''),
  );
  return texts.join(', ') + (shown.length < columns.length ? ' and more' : '');
}

export function summarizeImport(result: ImportResult): Summary {
  const { config, leftOut, start, staysCut } = result;
  const omitted = leftOut.reduce((sum, { rows }) => sum + rows, 0);
  const unused = unusedText(result.unused);
  const answer = [
    `Read ${plural(result.rows, 'row')}, left out ${omitted > 0 ? count(omitted) : 'none'}, and made ${plural(result.orders, 'order')}.`,
    `${config.to} has ${plural(result.traders, 'trader')}: ${plural(result.buyers, 'buyer')} and ${plural(result.sellers, 'seller')}.`,
    ...(start === null ? [] : [`Period 1 starts at ${start}.`]),
    `The last period is ${count(result.lastPeriod)}, and the longest stay is ${plural(result.longestStay, 'period')}.`,
    ...(staysCut > 0
      ? [`${plural(staysCut, 'order')} stayed longer, and ${staysCut === 1 ? 'was' : 'were'} cut down.`]
      : []),
    ...(unused ? [`Columns not used: ${unused}.`] : []),
  ].join(' ');
  const causes: Section = {
    title: 'Rows left out',
    table: {
      name: 'left-out',
      columns: [{ title: 'cause' }, { title: 'rows', format: 'count' }, { title: 'the first' }],
      rows: leftOut.map(({ cause, rows, line, problem }) => [cause, rows, `line ${line}: ${problem}`]),
    },
  };
  const next: Section = {
    title: 'Next',
    paragraphs: ["Each order's price now stands for its trader's true value. To play the market:"],
    verbatim: [shellCommand(['chainmarket', 'run', '--traders', config.to, '--mechanism', 'greedy'])],
  };
  return { title: 'Import', answer, sections: omitted > 0 ? [causes, next] : [next] };
}
