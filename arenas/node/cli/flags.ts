import { InvalidArgumentError, type Command } from 'commander';
import { z } from 'zod';
import { InputError } from '../../../engine/index.js';
import type { Usage } from '../../arena.js';
import { asNumber, collect, flag, once, toggle, type Option, type Options } from '../../core/option-table.js';

type Flag = Required<Pick<Option, 'flag' | 'help' | 'group'>> &
  Pick<Option, 'toOptions'> & {
    readonly name: string;
    parse?(this: void, text: string, earlier: unknown): unknown;
  };

/** A command as the parser and the help need it. */
export interface Syntax {
  readonly name: string;
  readonly description: string;
  readonly flags: readonly Flag[];
  /** The text at the end of its help. */
  readonly after: string;
}

export const json = toggle('--json', 'print only JSON');
const config = flag(
  '--config <file>',
  'options from a JSON file, or from an earlier result.json; flags override them',
  {
    schema: z.string(),
    parse: once,
  },
);

function flagOf(name: string, { schema, flag = '', group = 'Options:', toOptions, ...option }: Option): Flag {
  const { innerType = schema, defaultValue } = schema.def as Partial<z.core.$ZodDefaultDef<z.ZodType>>;
  const isList = innerType.type === 'array' && flag.startsWith('-');
  const read = option.parse ?? (isList ? collect : innerType.type === 'number' ? asNumber : undefined);
  const values = [option.shownDefault ?? defaultValue].flat();
  const shown = values.filter((value) => ['string', 'number'].includes(typeof value)).join(', ');
  const help = `${option.help}${isList ? '; repeatable' : ''}${shown && ` (default: ${shown})`}`;
  function parse(text: string, earlier: never): unknown {
    try {
      return read!(text, earlier);
    } catch (error) {
      throw error instanceof InputError ? new InvalidArgumentError(error.message) : error;
    }
  }
  return { name, flag, help, group, toOptions, parse: read && parse };
}

export function syntaxOf({ command, description, options, flags, examples = [] }: Usage): Syntax {
  const ofArena = 'commandLine' in options && { json: { ...json, group: options.out?.group } };
  const lines = examples.map((example) => `\n  chainmarket ${command} ${example}`).join('');
  return {
    name: command,
    description,
    flags: Object.entries({ ...options, ...flags, ...ofArena, config })
      .filter(([, option]) => option.flag)
      .map(([name, option]) => flagOf(name, option)),
    after: lines && `\nExamples:${lines}`,
  };
}

/** The options that a parsed command line gives. */
export function flagsGiven({ flags }: Syntax, parsed: Command): Options {
  const given = {};
  const positional = [...(parsed.processedArgs as unknown[])];
  for (const { name, flag, toOptions } of flags) {
    const option = parsed.options.find((one) => one.flags === flag);
    const value: unknown = option ? parsed.getOptionValue(option.attributeName()) : positional.shift();
    if (value === undefined || (Array.isArray(value) && value.length === 0)) continue;
    if ([value].flat().includes(''))
      throw new InputError(`${flag} was given an empty string. Give it a value, or leave it out.`);
    Object.assign(given, toOptions?.(value as never) ?? { [name]: value });
  }
  return given;
}
