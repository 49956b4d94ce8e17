import type { MarketConfig } from '../../core/markets/source.js';
import type { Notice } from '../../core/notice.js';
import type { Provenance } from '../../core/output.js';
import { listed } from '../../core/format.js';

interface Saved {
  readonly provenance?: Provenance;
  readonly config: unknown;
}

/** The hash of each plugin file and trader file of a result, by its path. */
export function fileHashesOf({ provenance, config }: Saved): Record<string, string> {
  const { market } = config as { market?: MarketConfig };
  return {
    ...provenance?.files,
    ...(market?.source === 'traders' && market.file && { [market.file]: market.digest }),
  };
}

export function changeNotices(expected: Readonly<Record<string, string>>, result: Saved): Notice[] {
  const changed = Object.entries(fileHashesOf(result))
    .filter(([path, hash]) => Object.hasOwn(expected, path) && expected[path] !== hash)
    .map(([path]) => path);
  const message =
    `Changed since the earlier result: ${listed(changed)}. A plugin's file includes the local code that it loads. ` +
    'These figures are for the files as they are now; to repeat the earlier ones, restore the files.';
  return changed.length > 0 ? [{ code: 'file-changed', message }] : [];
}
