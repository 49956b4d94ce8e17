import { join } from 'node:path';
import { resultJson } from './format.js';
import type { ResultHeader } from './output.js';
import type { Summary } from './summary.js';
import { writeWhole } from './whole-file.js';

export function saveReport(
  folder: string,
  result: ResultHeader<string> & { readonly config: unknown },
  ...page: [summary: Summary, commandLine: string | undefined]
): Promise<void> {
  void page;
  writeWhole(join(folder, 'result.json'), resultJson(result));
  return Promise.resolve();
}
