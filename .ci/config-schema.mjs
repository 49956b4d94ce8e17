// Writes what the commands' tables of options give: their help, and the JSON Schema of a configuration file.
import { writeFileSync } from 'node:fs';
import { z } from 'zod';
import { schemaOf } from '../dist/arenas/core/option-table.js';
import { COMMANDS } from '../dist/arenas/node/cli/command-line.js';
import { syntaxOf } from '../dist/arenas/node/cli/flags.js';

const commands = await Promise.all(Object.values(COMMANDS).map((load) => load()));

function definitionOf(command) {
  const { name, description, flags } = syntaxOf(command);
  const { properties } = z.toJSONSchema(schemaOf(command.options), {
    io: 'input',
    unrepresentable: 'any',
    target: 'draft-7',
  });
  // A callback cannot be written in a file, and the command line has its own default for the workers.
  const options = Object.entries(properties)
    .filter(([option]) => !/^on[A-Z]/.test(option))
    .map(([option, field]) => [
      option,
      {
        ...field,
        ...(option === 'workers' && { default: undefined }),
        description: flags.find((flag) => flag.name === option)?.help,
      },
    ]);
  return {
    type: 'object',
    description,
    properties: { $schema: { type: 'string' }, command: { const: name }, ...Object.fromEntries(options) },
    additionalProperties: false,
  };
}

const definitions = Object.fromEntries(commands.map((one) => [one.command, definitionOf(one)]));
const schema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Options for chainmarket --config',
  allowComments: true,
  allowTrailingCommas: true,
  anyOf: Object.keys(definitions).map((name) => ({ $ref: `#/definitions/${name}` })),
  definitions,
};
writeFileSync('dist/config.schema.json', `${JSON.stringify(schema, null, 2)}\n`);
writeFileSync('dist/help.json', JSON.stringify(commands.map(syntaxOf)));
