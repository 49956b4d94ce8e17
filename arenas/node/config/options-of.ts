import { InputError } from '../../../engine/index.js';
import type { Options, OptionTable } from '../../core/option-table.js';
import type { SavedResult } from '../../core/output.js';
import { fileHashesOf } from './file-hashes.js';

/** Reads a result's options back, by the table of its command. Only an arena's table has `commandLine`. */
export function recordedOptions(result: SavedResult, table?: OptionTable): Options {
  if (!table?.commandLine || result.format !== 1 || !result.command || !result.config) {
    throw new InputError('This is not a result that this version of chainmarket can run again.');
  }
  try {
    const config: Record<string, unknown> = { ...result.config };
    const options: Record<string, unknown> = {};
    for (const [name, { read }] of Object.entries(table))
      options[name] = read ? read(result as never) : (config[name] ?? undefined);
    const fileHashes = fileHashesOf(result);
    Object.assign(options, result.provenance?.options, Object.keys(fileHashes).length > 0 && { fileHashes });
    return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  } catch (cause) {
    const message = `Part of the config of this ${result.command} result is missing. Use it as it was saved.`;
    throw new InputError(message, { cause });
  }
}
