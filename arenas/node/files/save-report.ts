import { join } from 'node:path';
import type { Chart } from '../../report/charts/chart.js';
import { paletteFor } from '../../report/charts/palette.js';
import { chartSvg, HALF, NARROW, WIDE } from '../../report/charts/svg.js';
import { csvRows } from '../../report/csv.js';
import { resultJson } from '../../core/format.js';
import { type SavedResult, RESULT_FILE } from '../../core/output.js';
import { renderPage, type Figure, type PageSection } from '../../report/page.js';
import { renderReplay } from '../../report/replay-page.js';
import type { ReplayPage } from '../../report/recording/recording.js';
import { readPlayer } from './replay-player.js';
import { ReportFolder } from './report-folder.js';
import type { Section, Summary, Table } from '../../report/summary.js';
import { writeWhole } from './whole-file.js';

const tableCsv = ({ columns, rows }: Table): string =>
  csvRows([columns.map(({ title, csvTitle }) => csvTitle ?? title), ...rows]);

/** Writes `result.json`, a CSV file for each table, an SVG file for each chart, the replays, any agents, and `report.html`. */
export function saveReport(
  path: string,
  result: SavedResult,
  summary: Summary,
  commandLine?: string,
  notices = result.notices,
  replays: readonly ReplayPage[] = [],
  input?: string,
): void {
  // The result may have taken hours, so it is safe before anything is drawn.
  writeWhole(join(path, RESULT_FILE), resultJson(result));
  const folder = new ReportFolder(path, input);
  for (const replay of replays) folder.addNamed(replay.file, renderReplay(replay, readPlayer()));
  const palette = paletteFor(summary.sections.flatMap(({ charts = [] }) => charts));

  function figureOf(chart: Chart, { title: heading, sideBySide }: Section): Figure {
    const draw = (width: number, titled = chart.title !== heading): string =>
      chartSvg({ chart, width, palette, titled });
    const width = sideBySide ? HALF : WIDE;
    return {
      file: folder.add(chart.name, 'svg', `${draw(width, true)}\n`),
      wide: draw(width),
      narrow: draw(NARROW),
    };
  }

  const sections: PageSection[] = [];
  for (const section of summary.sections) {
    const { charts = [], table, download, agent, notes = [] } = section;
    if (agent) folder.addNamed(agent.file, agent.source);
    const figures = charts.map((chart) => figureOf(chart, section));
    const tableFile = table && folder.add(table.name, 'csv', tableCsv(table));
    const saved = download
      ? [`${download.what} are in ${folder.add(download.table.name, 'csv', tableCsv(download.table))}.`]
      : [];
    sections.push({ ...section, figures, tableFile, notes: [...notes, ...saved] });
  }
  const origin: PageSection =
    commandLine === undefined
      ? {
          title: 'The call that made this report',
          paragraphs: [`The library's ${result.command}(), with this configuration:`],
          verbatim: [JSON.stringify(result.config, null, 2)],
        }
      : { title: 'The command that made this report', verbatim: [commandLine] };
  folder.save(renderPage({ ...summary, sections: [...sections, origin] }, notices, folder.listing()));
}
