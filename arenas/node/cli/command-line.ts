import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import type { Arena } from '../../arena.js';
import type { SavedResult } from '../../core/output.js';
import { hideAddresses } from '../queue/address.js';
import type { Syntax } from './flags.js';
import type { OwnCommand, Streams } from './present.js';

/** In the order of the help. Only the command that runs is loaded. */
export const COMMANDS: Record<string, () => Promise<OwnCommand | Arena<object, SavedResult>>> = {
  play: async () => (await import('./services.js')).play,
  run: async () => (await import('../../run/run.js')).runArena,
  tournament: async () => (await import('../../tournament/tournament.js')).tournamentArena,
  audit: async () => (await import('./audit.js')).audit,
  exploit: async () => (await import('../../exploit/exploit.js')).exploitArena,
  check: async () => (await import('../../check/check.js')).checkArena,
  sweep: async () => (await import('../../experiments/sweep/sweep.js')).sweepArena,
  tune: async () => (await import('../../experiments/tune/tune.js')).tuneArena,
  reproduce: async () => (await import('../../experiments/reproduce/reproduce.js')).reproduceArena,
  import: async () => (await import('../../import/import.js')).importArena,
  serve: async () => (await import('./serve.js')).serve,
  list: async () => (await import('../list.js')).listArena,
  init: async () => (await import('./init.js')).init,
  worker: async () => (await import('./services.js')).worker,
};

const require = createRequire(import.meta.url);
const { version, description } = require('chainmarket/package.json') as Record<string, string>;

/** Finds the command that `argv` names, and its flags. Help, and bad usage, are printed and thrown. */
function parse(argv: readonly string[], syntaxes: readonly Syntax[], { print, stderr }: Streams): Command {
  const writeErr = (text: string): unknown => stderr.write(text);
  const program = new Command('chainmarket')
    .description(description)
    .version(version)
    .configureOutput({ writeOut: print, writeErr, outputError: (text) => writeErr(hideAddresses(text)) })
    .exitOverride();
  for (const { name, description, flags, after } of syntaxes) {
    const command = program.command(name).description(description).addHelpText('after', after);
    for (const { flag, help, group, parse } of flags) {
      if (flag.startsWith('[')) command.argument(flag, help);
      else command.optionsGroup(group).option(flag, help, parse!);
    }
  }
  const [name] = program.parse(argv, { from: 'user' }).args;
  return program.commands.find((command) => command.name() === name)!;
}

/** Does what `chainmarket` does with these arguments, in the current folder, and returns the exit code. */
export async function runCommandLine(argv: readonly string[], streams: Streams): Promise<number> {
  try {
    // The tables of options need the engine. So that help is quick, the build saves what they say.
    const runs = Object.hasOwn(COMMANDS, argv[0]) && !argv.includes('--help') && !argv.includes('-h');
    const name = runs ? argv[0] : parse(argv, require('#help') as Syntax[], streams).name();
    const command = await COMMANDS[name]();
    const { flagsGiven, syntaxOf } = await import('./flags.js');
    const syntax = syntaxOf(command);
    const call = { ...streams, argv, flags: flagsGiven(syntax, parse(argv, [syntax], streams)) };
    if ('run' in command) return (await command.run(call)) ?? 0;
    const result = await (await import('./present.js')).present(command, call);
    return command.failed?.(result) ? 1 : 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    return (await import('./report-error.js')).reportError(error, streams);
  }
}
