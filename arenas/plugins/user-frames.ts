import { fileURLToPath } from 'node:url';

const ours = ['sdk/', 'engine/', 'agents/', 'arenas/'].map(
  (folder) => new URL(`../../${folder}`, import.meta.url),
);
const NOT_THE_USERS = ['node:', 'node_modules', ...ours.flatMap((url) => [url.href, fileURLToPath(url)])];

/** The lines of a plugin's stack trace that lie in the user's own files, such as `at ./agent.ts:7:13`. */
export function userFrames({ cause }: Error): string[] {
  const lines = cause instanceof Error ? (cause.stack ?? '').split('\n') : [];
  return lines
    .map((line) => line.trim())
    .filter(
      (line) => /^at .*:\d+:\d+\)?$/.test(line) && !NOT_THE_USERS.some((place) => line.includes(place)),
    );
}
