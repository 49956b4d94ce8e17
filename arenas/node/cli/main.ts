#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { hideAddresses } from '../queue/address.js';
import { commands } from './commands/index.js';
import { addConfigFlag } from './flags.js';
import { flushOutput, guardStandardOutput, print } from './standard-output.js';

const { version, description } = createRequire(import.meta.url)('chainmarket/package.json') as Record<
  string,
  string
>;

guardStandardOutput();
const program = new Command('chainmarket')
  .description(description)
  .version(version)
  .configureOutput({ writeOut: print, outputError: (text, write) => write(hideAddresses(text)) })
  .exitOverride();
for (const command of commands) command.addCommand(program);
for (const command of program.commands) addConfigFlag(command.optionsGroup('Options:'));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = (await import('./report-error.js')).reportError(error);
}
await flushOutput();
// A plugin may have left a timer running.
process.exit();
