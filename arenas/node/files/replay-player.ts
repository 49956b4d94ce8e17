import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { ReplayAssets } from '../../report/replay-page.js';
import { moduleUrl } from '../installation.js';

export function readPlayer(): ReplayAssets {
  const url = moduleUrl('../pages/replay');
  // A browser hashes a script after it has changed its line ends.
  const script = readFileSync(url, 'utf8').replace(/\r\n?/g, '\n');
  const style = readFileSync(new URL('replay.css', url), 'utf8');
  return { script, scriptHash: createHash('sha256').update(script).digest('base64'), style };
}
