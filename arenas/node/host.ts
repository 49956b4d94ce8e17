import './platform.js';
import { rmSync } from 'node:fs';
import { validate } from '../../engine/internal.js';
import type { Host } from '../core/host.js';
import type { Arena, Finished } from '../arena.js';
import { fileNotices } from '../trader-files/notices.js';
import type { Notice } from '../core/notice.js';
import type { OutputOptions, SavedResult } from '../core/output.js';
import { PLUGIN_OPTIONS, unshownOptions } from '../core/provenance.js';
import type { ExecutionOptions } from '../core/trials/execution.js';
import { changeNotices } from './config/file-hashes.js';
import { closeCache, openCache } from './files/answer-cache.js';
import { checkDistinctFiles, checkNotSaved } from './files/distinct-files.js';
import type { OutputFolder } from './files/output-folder.js';
import { readTraderRows } from './files/read-traders.js';
import { contentOf, WholeFile } from './files/whole-file.js';
import { BUILD, VERSION } from './installation.js';
import { PluginFiles } from './loader/plugin-files.js';
import { NodeRunner } from './runner.js';

type Options = OutputOptions &
  ExecutionOptions &
  Partial<Record<'traders' | 'scenario' | 'patience' | 'prior', unknown>>;

/** What the command line asks for, beyond an arena's options. */
interface Caller {
  /** Gives its own notices on a result's config. */
  readonly review?: (config: unknown) => Notice[];
  /** Whether `workers` is only the most processes to use. */
  readonly onDemand?: boolean;
}

/** Does one command's work with Node's host, and then shuts that down. */
export async function withHost<Result>(
  options: Options,
  work: (host: Host) => Promise<Result>,
  folder?: OutputFolder,
  onDemand = false,
): Promise<Result> {
  const cache = options.cache === undefined ? undefined : openCache(options.cache);
  const plugins = new PluginFiles({}, options.timeLimit, cache);
  // A config describes only a scenario's first market, whose own patience and prior may equal those given.
  const { scenario, patience, prior } = options;
  const ofScenario = scenario === undefined ? undefined : { patience, prior };
  const trials = new NodeRunner(
    { ...options, onDemand },
    plugins,
    folder && ((config) => folder.journal({ config, options: ofScenario, files: plugins.digests() })),
  );
  const created: WholeFile[] = [];
  // By message, since a sweep reads its file more than once.
  const ofFiles = new Map<string, Notice>();
  const host: Host = {
    plugins,
    trials,
    records: folder !== undefined,
    files: {
      async readTraders(path, reading) {
        const rows = await readTraderRows(path, reading);
        for (const notice of fileNotices(path, rows, reading)) ofFiles.set(notice.message, notice);
        return rows;
      },
      rawFile: async (source) => new (await import('./files/raw-file.js')).NodeRawFile(source),
      read: contentOf,
      create(path) {
        folder?.makeRoom();
        return created[created.push(new WholeFile(path)) - 1];
      },
      remove: (path) => rmSync(path, { force: true }),
      checkDistinct(inputs, outputs, report = []) {
        checkDistinctFiles(inputs, [...report.map((path) => ['the report', path] as const), ...outputs]);
        checkNotSaved(outputs, () => folder?.leaving() ?? []);
      },
    },
    header(command, notices = [], unshown = []) {
      // Only the folders themselves give the same notices again.
      const named = plugins.notices.length > 0 ? [...unshown, ...PLUGIN_OPTIONS] : unshown;
      const provenance = {
        version: VERSION,
        build: BUILD,
        files: plugins.digests(),
        ...unshownOptions(options, named),
      };
      return {
        format: 1,
        command,
        notices: [...ofFiles.values(), ...notices, ...plugins.notices],
        provenance,
      };
    },
  };
  try {
    return await work(host);
  } finally {
    for (const file of created) file.abandon();
    await trials.close();
    const use = cache && closeCache(cache);
    if (use) options.onCacheUse?.(use);
  }
}

async function play<Given extends Options, Result extends SavedResult>(
  arena: Arena<Given, Result>,
  options: Given,
  { review, onDemand }: Caller,
  folder?: OutputFolder,
): Promise<Finished<Result>> {
  const { result, ...rest } = await withHost(options, (host) => arena.play(host, options), folder, onDemand);
  const notices = [
    ...changeNotices(options.fileHashes ?? {}, result),
    ...(review?.(result.config) ?? []),
    ...result.notices,
  ];
  return { result: { ...result, notices }, ...rest };
}

/** Runs an arena under Node and, if a folder was given, saves its result and report there. */
export async function playOnNode<Given extends Options, Result extends SavedResult>(
  arena: Arena<Given, Result>,
  given: unknown,
  caller: Caller = {},
): Promise<Finished<Result>> {
  const options = validate(arena.schema, given);
  const { out, traders, commandLine } = options;
  if (out === undefined) return play(arena, options, caller);
  const { OutputFolder } = await import('./files/output-folder.js');
  const folder = await OutputFolder.take(
    out,
    arena.command,
    typeof traders === 'string' ? traders : undefined,
  );
  try {
    const finished = await play(arena, options, caller, folder);
    return { ...finished, result: folder.save(finished, commandLine) };
  } finally {
    folder.release();
  }
}

/** {@link playOnNode}, for the library, which gives only the result. */
export const onNode = async <Given extends Options, Result extends SavedResult>(
  arena: Arena<Given, Result>,
  given: unknown,
): Promise<Result> => (await playOnNode(arena, given)).result;
