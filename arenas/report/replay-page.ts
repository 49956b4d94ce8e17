import { PAGE_FILE } from '../core/output.js';
import { pack } from './recording/packing.js';
import type { ReplayPage } from './recording/recording.js';
import { escapeMarkup } from './markup.js';

/** The bundled player. */
export interface ReplayAssets {
  readonly script: string;
  /** The script's SHA-256, in base 64. The page's policy allows only this script. */
  readonly scriptHash: string;
  readonly style: string;
}

/** One HTML file that needs no other, and whose policy forbids requests. */
export function renderReplay(replay: ReplayPage, { script, scriptHash, style }: ReplayAssets): string {
  const policy = `default-src 'none'; script-src 'sha256-${scriptHash}'; style-src 'unsafe-inline'; img-src data:`;
  const title = escapeMarkup(replay.title);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="icon" href="data:,">
<title>Replay: ${title}</title>
<style>${style}</style>
</head>
<body>
<header><p class="brand">chainmarket replay <a href="${PAGE_FILE}">Back to the report</a></p><h1>${title}</h1><p>${escapeMarkup(replay.caption)}</p></header>
<main id="replay"><noscript>The replay needs JavaScript.</noscript></main>
<footer><kbd>Space</kbd> plays and pauses. <kbd>←</kbd> <kbd>→</kbd> step, by ten with <kbd>Shift</kbd>. <kbd>Home</kbd> and <kbd>End</kbd> jump. <kbd>Enter</kbd> presses a button, and <kbd>↑</kbd> <kbd>↓</kbd> work a menu.</footer>
<script type="application/octet-stream" id="recordings">${pack(replay.recordings)}</script>
<script>${script}</script>
</body>
</html>
`;
}
