import { expect, test } from 'vitest';
import { csvRows } from '../../../arenas/report/csv.js';
import { folderWith } from '../../e2e/cli.js';
import { commandLine } from '../../e2e/in-process.js';
import { NO_QUORUM } from './helpers.js';

const COLUMNS = ['id', 'side', 'arrival', 'departure', 'value'];
const csv = (traders) =>
  csvRows([COLUMNS, ...traders.map((trader) => COLUMNS.map((column) => trader[column]))]);

test.each([
  ['--mechanism chain-mcafee --agent shade --fail-on average', 0],
  ['--mechanism chain-mcafee --agent shade --fail-on average --fail-on hindsight', 1],
  ['--mechanism chain-mcafee --agent delay --fail-on average', 1],
  ['--mechanism posted-queue --agent delay --fail-on hindsight', 0],
  ['--mechanism posted-queue --agent delay --also pair --fail-on hindsight', 0],
  ['--mechanism chain-mcafee:variant=strict --agent delay --fail-on shill', 1],
  ['--fail-on anything', 2],
  ['--also anything', 2],
])('audit %s exits %i', async (flags, code) => {
  const folder = folderWith({ 'market.csv': csv(NO_QUORUM) });
  const { status, stdout } = await commandLine(
    `audit --traders market.csv --workers 0 --examples 0 --json ${flags}`,
    { cwd: folder },
  );
  expect(status).toBe(code);
  if (code < 2) expect(JSON.parse(stdout)).toMatchObject({ format: 1, command: 'audit' });
});
