import { isDeepStrictEqual } from 'node:util';
import type { MarketConfig } from '../../core/markets/source.js';
import type { Notice } from '../../core/notice.js';
import type { PluginConfig } from '../../core/plugins/choice.js';

type Fields = Readonly<Record<string, unknown>>;

/** Every plugin in a result's config. */
export function pluginsIn(config: unknown): PluginConfig[] {
  if (typeof config !== 'object' || !config) return [];
  return 'label' in config && 'params' in config
    ? [config as PluginConfig]
    : Object.values(config).flatMap(pluginsIn);
}

const differing = (then: Fields, now: Fields, names: readonly string[], whose: string): string[] =>
  names
    .filter((name) => !isDeepStrictEqual(then[name], now[name]))
    .map(
      (name) =>
        `${name} of ${whose} is ${JSON.stringify(now[name]) ?? 'gone'}, not ${JSON.stringify(then[name])}`,
    );

/**
 * Finds settings that a result records but does not restore, such as a parameter's default, and that differ now.
 * A user who edited one would otherwise think that the new figures reflect the edit.
 */
export function differenceNotices(earlier: unknown, config: unknown, flags: Fields): Notice[] {
  const plugins = pluginsIn(JSON.parse(JSON.stringify(config)));
  const differences = pluginsIn(earlier).flatMap(({ label, params }) => {
    const now = plugins.find((plugin) => plugin.label === label);
    return now ? differing(params, now.params, Object.keys(params ?? {}), label) : [];
  });
  const [then, now] = [earlier, config].map((one) => (one as { market?: MarketConfig }).market);
  if (then?.source === 'traders' && now?.source === 'traders' && then.digest === now.digest) {
    differences.push(
      ...differing(
        { ...then },
        { ...now },
        ['patience', 'prior'].filter((name) => !(name in flags)),
        'the market',
      ),
    );
  }
  const message =
    `Some settings differ from those in the earlier result: ${differences.join('; ')}. A default may have changed, or the result may have ` +
    'been edited. To set a parameter, name the plugin with it, as in shade:margin=0.1. For the market, give --patience or --prior.';
  return differences.length > 0 ? [{ code: 'settings-differ', message }] : [];
}
