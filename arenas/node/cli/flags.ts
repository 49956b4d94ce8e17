import { InvalidArgumentError, type Command } from 'commander';

/** The library function checks the range. */
export function asNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('Give a number.');
  return Number(text);
}

export const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** For a flag that other commands repeat: a second one must not silently replace the first. */
export function once(text: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError('This command takes only one.');
  return text;
}

function asPrior(text: string): { typical: number; min: number; max: number } {
  const parts = text.split(',');
  if (parts.length !== 3) throw new InvalidArgumentError('Give three numbers: typical,min,max.');
  const [typical, min, max] = parts.map(asNumber);
  return { typical, min, max };
}

/** A label may hold `=` itself, so the number is what follows the last one. */
function asLatency(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [, label, periods] = /^(.+)=\s*(\d+)\s*$/s.exec(text) ?? [];
  if (!label)
    throw new InvalidArgumentError("Give an agent's label and a whole number of periods, such as zic=1.");
  if (Object.hasOwn(earlier, label.trim()))
    throw new InvalidArgumentError('That agent already has a latency. Keep one.');
  return { ...earlier, [label.trim()]: Number(periods) };
}

export const addLatencyFlag = (command: Command): Command =>
  command.option(
    '--latency <label=n>',
    "that agent's orders reach the market n periods late; repeatable",
    asLatency,
  );

export function addSeedFlag(command: Command, byDefault = '1'): Command {
  return command.option(
    '--seed <n>',
    `seed for the markets, the assignment of traders and the lotteries (default: ${byDefault})`,
    asNumber,
  );
}

function addGeneratorFlags(command: Command, defaultSeed?: string): Command {
  command
    .optionsGroup('The market:')
    .option('--size <n>', 'traders per side (default: 5000)', asNumber)
    .option('--interarrival <x>', 'mean periods between arrivals (default: 0.5)', asNumber)
    .option('--volatility <x>', 'step of the log of the mean value, each period (default: 0.01)', asNumber)
    .option(
      '--spread <x>',
      'values lie within this share of the mean, on either side (default: 0.1)',
      asNumber,
    )
    .option('--patience <k>', "maximal patience (default: 6, or a file's longest stay)", asNumber)
    .option('--patience-distribution <name>', 'uniform or exponential (default: uniform)');
  return addSeedFlag(command, defaultSeed);
}

export const addTextFlags = (command: Command): Command =>
  command
    .option('--decimal <mark>', "point or comma, where the file's numbers could be read either way")
    .option('--encoding <name>', "the file's text encoding, if it cannot be detected");

export function addMarketFlags(command: Command, defaultSeed?: string): Command {
  addGeneratorFlags(command, defaultSeed)
    .option(
      '--traders <file>',
      'a CSV file with id,side,arrival,departure,value, in place of the generator',
      once,
    )
    .option('--owners', "assign all the file's traders of one owner to the same agent")
    .option(
      '--scenario <plugin>',
      'NAME or ./file.ts that makes the traders, in place of the generator',
      once,
    );
  return addTextFlags(command).option(
    '--prior <typical,min,max>',
    'what mechanisms know about values in advance',
    asPrior,
  );
}

export function addExecutionFlags(command: Command): Command {
  return command
    .optionsGroup('Where trials run:')
    .option('--workers <n>', 'child processes; 0 runs trials in this one (default: one per core)', asNumber)
    .option(
      '--time-limit <seconds>',
      "for a plugin's file to load, or to answer one event (default: 10)",
      asNumber,
    )
    .option('--memory-limit <mb>', "for a child process that runs plugins' files (default: 1024)", asNumber)
    .option('--queue <url>', 'a Redis server whose workers run the trials, such as redis://127.0.0.1:6379');
}

export function addOutputFlags(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option('--json', 'print only JSON')
    .option('--out <dir>', 'save result.json, CSV tables, report.html and SVG charts');
}

export const addConfigFlag = (command: Command): Command =>
  command.option(
    '--config <file>',
    'options from a JSON file, or from an earlier result.json; flags override them',
    once,
  );
