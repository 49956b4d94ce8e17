import { shellCommand } from '../core/shell-command.js';
import type { ReadOptions } from '../core/markets/read-options.js';

/** An `import` command for a file, which saves beside it. */
export function importCommand(
  file: string,
  flags: readonly string[],
  { decimal, encoding }: ReadOptions = {},
): string {
  const path = file.startsWith('-') ? `./${file}` : file;
  const to = `${path.replace(/(?:\.(?:[ct]sv|txt|xlsx))?(?:\.gz)?$/i, '')}-traders.csv`;
  const reading = [...(decimal ? ['--decimal', decimal] : []), ...(encoding ? ['--encoding', encoding] : [])];
  return shellCommand(['chainmarket', 'import', path, '--to', to, ...flags, ...reading]);
}
