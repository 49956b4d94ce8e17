import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { importArena } from '../../../arenas/import/import.js';
import { onNode } from '../../../arenas/node/host.js';
import { folderWith } from '../../e2e/cli.js';
import { messageOf } from '../trader-files/read.js';

/** Saves text or bytes, imports it, and gives the result with the trader file's lines and the notices' codes. */
export async function imported(content, options = {}) {
  const folder = folderWith({ raw: content });
  const to = join(folder, 'traders.csv');
  const result = await onNode(importArena, { file: join(folder, 'raw'), to, ...options });
  const [header, ...lines] = readFileSync(to, 'utf8').trimEnd().split('\n');
  return { ...result, to, header, lines, codes: result.notices.map(({ code }) => code) };
}

export const refusal = (content, options = {}) => messageOf(imported(content, options));
