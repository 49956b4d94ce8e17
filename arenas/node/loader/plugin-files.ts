import { existsSync } from 'node:fs';
import type { WaitSettings } from '../../../engine/internal.js';
import type { Notice } from '../../core/notice.js';
import type { AgentChoice } from '../../core/plugins/choice.js';
import type { PluginFile, PluginSource } from '../../core/plugins/source.js';
import { limitsOf, type SharedCache } from '../../core/trials/execution.js';
import { AnswerCache } from '../files/answer-cache.js';
import { prepareProgram } from '../programs/program-file.js';
import type { Bundle } from './bundle.js';
import { expandFolder } from './folders.js';
import { packageGlobals } from './packages.js';

/** Users' files by their paths as given. Each is read once, so an edit cannot reach a command under way. */
export class PluginFiles implements PluginSource {
  readonly exists = existsSync;
  readonly lastingGlobals = packageGlobals;
  /** What was left out of the folders that have been expanded. */
  readonly notices: Notice[] = [];
  readonly waiting: WaitSettings;
  private readonly bundles: Map<string, Bundle>;
  private readonly ready = new Map<string, PluginFile>();

  /** @param timeLimit - The seconds that a program, or an agent that waits, may take over one answer. */
  constructor(
    compiled: Readonly<Record<string, Bundle>> = {},
    private readonly timeLimit = limitsOf({}).timeLimit,
    readonly cache?: SharedCache,
  ) {
    this.waiting = { timeLimit, store: cache && new AnswerCache(cache, timeLimit) };
    this.bundles = new Map(Object.entries(compiled));
  }

  expandFolders(choices: readonly AgentChoice[]): AgentChoice[] {
    return choices.flatMap((choice) => expandFolder(choice, this.notices));
  }

  /**
   * Compiles a file, and runs none of it.
   *
   * @param loaded - Files that it has been seen to load as it runs. From now on they count in its digest.
   */
  async bundle(file: string, loaded: readonly string[] = []): Promise<Bundle> {
    const known = this.bundles.get(file);
    const all = new Set([...(known?.loaded ?? []), ...loaded]);
    if (known?.loaded.length === all.size) return known;
    const bundle = (await import('./bundle.js')).bundleFile(file, [...all].sort(), known);
    this.bundles.set(file, bundle);
    return bundle;
  }

  async prepared(file: string): Promise<PluginFile> {
    const known = this.ready.get(file);
    if (known) return known;
    const bundle = await this.bundle(file);
    const compiled = await (Object.keys(bundle.modules).length === 0
      ? prepareProgram(bundle, file, this.timeLimit)
      : (await import('./import-file.js')).preparePluginFile(bundle, file));
    let hasRun = false;
    const prepared: PluginFile = {
      loaded: () => compiled.loaded(),
      evaluate: async (identity, settings) => {
        const exports = await compiled.evaluate(identity, settings);
        // Only the first run counts, as it does when a child process describes the file.
        if (!hasRun) await this.bundle(file, compiled.loaded());
        hasRun = true;
        return exports;
      },
    };
    this.ready.set(file, prepared);
    return prepared;
  }

  digests(): Record<string, string> {
    return Object.fromEntries(
      [...this.bundles.keys()].sort().map((file) => [file, this.bundles.get(file)!.digest]),
    );
  }
}
