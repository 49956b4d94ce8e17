import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../../../engine/index.js';
import { generatorSchema, validate } from '../../../engine/internal.js';
import type { Usage } from '../../arena.js';
import type { Notice } from '../../core/notice.js';
import { schemaOf, type Options, type OptionTable } from '../../core/option-table.js';
import { RESULT_FILE, type SavedResult } from '../../core/output.js';
import { checkDistinctFiles } from '../files/distinct-files.js';
import { differenceNotices, pluginsIn } from './differences.js';
import { readJsonFile, type JsonFile } from './json-file.js';
import { recordedOptions } from './options-of.js';
import { pathsFrom } from './paths.js';

const without = (options: Options, names: readonly string[]): Options =>
  Object.fromEntries(Object.entries(options).filter(([name]) => !names.includes(name)));

/** A result does not say where its command ran. That is taken to be a folder above it with its files, or else this one. */
function folderOfCommand(path: string, files: readonly string[]): string {
  const hasAll = (folder: string): boolean => files.every((file) => existsSync(resolve(folder, file)));
  if (files.length === 0 || (resolve(path).startsWith(process.cwd() + sep) && hasAll('.'))) return '.';
  for (let folder = resolve(path); folder !== dirname(folder);)
    if (hasAll((folder = dirname(folder)))) return folder;
  return '.';
}

function ofResult(path: string, result: SavedResult, table: OptionTable): Options {
  try {
    const options = recordedOptions(result, table);
    const files = pluginsIn(result.config).flatMap(({ file }) => file ?? []);
    const folder = folderOfCommand(path, [...files, ...Object.keys(options.fileHashes ?? {})]);
    return pathsFrom(folder, options, table);
  } catch (cause) {
    throw cause instanceof InputError ? new InputError(`${path}: ${cause.message}`, { cause }) : cause;
  }
}

function ofWritten(path: string, file: JsonFile, table: OptionTable): Options {
  const options = without(file.fields, ['$schema', 'command']);
  const lenient = schemaOf(table).partial();
  for (const [name, value] of Object.entries(options)) {
    try {
      validate(lenient, { [name]: value });
    } catch (error) {
      throw error instanceof InputError ? file.errorAt(name, error.message) : error;
    }
  }
  return pathsFrom(dirname(path), options, table);
}

/** The file's options that the flags replace, although they have other names. */
function displacedBy(flags: Options, options: Options, isResult: boolean): string[] {
  const varied = Object.keys(flags.vary ?? {});
  const source = ['traders', 'scenario'].find((name) => flags[name] !== undefined);
  if (!source || options[source] !== undefined) return varied;
  const isGenerated = (options.traders ?? options.scenario) === undefined;
  // A result records the generator's patience whether or not it was given.
  const generated = Object.keys(generatorSchema.shape).filter(
    (name) => (isResult && isGenerated) || name !== 'patience',
  );
  return [...varied, ...generated, 'search', 'scenario', 'traders', 'owners', 'decimal', 'encoding'];
}

/** Each `--latency` is about one agent, so the others keep theirs, unless the agents are replaced too. */
function mergedLatency({ latency }: Options, flags: Options): Options {
  if (latency === undefined) return {};
  return {
    latency: flags.agents ? flags.latency : { ...latency, ...(flags.latency as Options | undefined) },
  };
}

/** A command's options, and a function that gives notices about its result's config. */
export interface Configuration {
  readonly options: Options;
  readonly review?: (config: unknown) => Notice[];
}

/** A command's options: those of a configuration file or an earlier result, overridden by the flags. */
export async function withConfig(given: string, target: Usage, flags: Options): Promise<Configuration> {
  const path = existsSync(given) && statSync(given).isDirectory() ? join(given, RESULT_FILE) : given;
  const file = await readJsonFile(path);
  const { command = target.command } = file.fields;
  if (command !== target.command) {
    throw file.errorAt(
      'command',
      `this is for ${JSON.stringify(command)}, not "${target.command}". Give it to that command.`,
    );
  }
  const isResult = 'format' in file.fields && 'config' in file.fields;
  const own = isResult
    ? ofResult(path, file.fields as unknown as SavedResult, target.options)
    : ofWritten(path, file, target.options);
  const options: Options = {
    ...without(own, displacedBy(flags, own, isResult)),
    ...flags,
    ...mergedLatency(own, flags),
  };
  for (const output of ['outcomes', 'events', 'to']) {
    checkDistinctFiles(
      [['the configuration file', path]],
      [[`--${output}`, options[output] as string | undefined]],
    );
  }
  return {
    options,
    review: isResult ? (config) => differenceNotices(file.fields.config, config, flags) : undefined,
  };
}
