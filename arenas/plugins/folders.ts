import { readdirSync, statSync } from 'node:fs';
import { InputError } from '../../engine/errors.js';
import type { AgentChoice } from './choice.js';
import { builtInAgents } from './load.js';

const isPluginFile = (name: string): boolean =>
  /\.m?[jt]s$/.test(name) && !/^[._]|\.(d|test|spec|config)\.m?[jt]s$/.test(name);

function isFolder(choice: AgentChoice): choice is string {
  if (typeof choice !== 'string' || builtInAgents.some(({ name }) => name === choice)) return false;
  try {
    return statSync(choice).isDirectory();
  } catch {
    return false;
  }
}

/** Replaces each folder by the agent files in it. Tests, and names that start with `_` or `.`, are left out. */
export function expandFolders(choices: readonly AgentChoice[]): AgentChoice[] {
  return choices.flatMap((choice): AgentChoice[] => {
    if (!isFolder(choice)) return [choice];
    const files = readdirSync(choice).filter(isPluginFile).sort();
    if (files.length === 0)
      throw new InputError(`The folder ${choice} has no .ts or .js file. Put agents in it.`);
    return files.map((file) => `${choice.replace(/[\\/]+$/, '')}/${file}`);
  });
}
