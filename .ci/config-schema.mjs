// Writes the JSON Schema of a configuration file, from the commands' zod schemas and the help of their flags.
import { writeFileSync } from 'node:fs';
import { Command } from 'commander';
import { z } from 'zod';
import { auditArena } from '../dist/arenas/audit/audit.js';
import { checkArena } from '../dist/arenas/check/check.js';
import { environmentSchema } from '../dist/arenas/environment/environment.js';
import { reproduceArena } from '../dist/arenas/experiments/reproduce/reproduce.js';
import { sweepArena } from '../dist/arenas/experiments/sweep/sweep.js';
import { tuneArena } from '../dist/arenas/experiments/tune/tune.js';
import { commands } from '../dist/arenas/node/cli/commands/index.js';
import { importArena } from '../dist/arenas/import/import.js';
import { initOptionsSchema } from '../dist/arenas/node/init/init.js';
import { listArena } from '../dist/arenas/node/list.js';
import { playOptionsSchema } from '../dist/arenas/node/play/options.js';
import { workerOptionsSchema } from '../dist/arenas/node/queue/worker-options.js';
import { runArena } from '../dist/arenas/run/run.js';
import { tournamentArena } from '../dist/arenas/tournament/tournament.js';

const arenas = [
  runArena,
  tournamentArena,
  auditArena,
  checkArena,
  sweepArena,
  tuneArena,
  reproduceArena,
  importArena,
  listArena,
];
const schemas = {
  ...Object.fromEntries(arenas.map(({ command, schema }) => [command, schema])),
  serve: environmentSchema,
  play: playOptionsSchema,
  init: initOptionsSchema,
  worker: workerOptionsSchema,
};
const program = new Command();
for (const command of commands) command.addCommand(program);

function definitionOf(command) {
  const name = command.name();
  const { properties } = z.toJSONSchema(schemas[name], {
    io: 'input',
    unrepresentable: 'any',
    target: 'draft-7',
  });
  const flagOf = (option) =>
    command.options.find((flag) => [option, option.replace(/s$/, '')].includes(flag.attributeName()));
  // A callback cannot be written in a file, and the command line has its own default for the workers.
  const options = Object.entries(properties)
    .filter(([option]) => !/^on[A-Z]/.test(option))
    .map(([option, field]) => [
      option,
      {
        ...field,
        ...(option === 'workers' && { default: undefined }),
        description: flagOf(option)?.description,
      },
    ]);
  return {
    type: 'object',
    description: command.description(),
    properties: { $schema: { type: 'string' }, command: { const: name }, ...Object.fromEntries(options) },
    additionalProperties: false,
  };
}

const definitions = Object.fromEntries(
  program.commands.map((command) => [command.name(), definitionOf(command)]),
);
const schema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Options for chainmarket --config',
  allowComments: true,
  allowTrailingCommas: true,
  anyOf: Object.keys(definitions).map((name) => ({ $ref: `#/definitions/${name}` })),
  definitions,
};
writeFileSync('dist/config.schema.json', `${JSON.stringify(schema, null, 2)}\n`);
