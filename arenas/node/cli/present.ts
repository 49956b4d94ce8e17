import { resultJson, shellCommand } from '../../common/summary/format.js';
import type { OutputOptions, ResultHeader } from '../../common/output.js';
import type { Summary } from '../../common/summary/summary.js';
import { stopPretenuring } from '../pool/pretenuring.js';
import { withoutPasswords } from '../queue/address.js';
import { print } from './standard-output.js';

/** What the output flags give. */
export interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string;
}

/** Calls a library function with the flags as its options, and prints the result as JSON or as text. */
export async function present<Flags extends OutputFlags, Result extends ResultHeader<string>>(
  { json, ...flags }: Flags,
  work: (options: Omit<Flags, 'json'> & OutputOptions) => Promise<Result>,
  summarize: (result: Result) => Summary,
): Promise<Result> {
  stopPretenuring();
  const result = await work({
    ...flags,
    commandLine: shellCommand(['chainmarket', ...withoutPasswords(process.argv.slice(2))]),
  });
  if (json) {
    print(resultJson(result));
  } else {
    const { renderSummary, printable } = await import('./terminal.js');
    print(renderSummary(summarize(result), result.notices));
    if (flags.out) print(printable(`\nThe report is ${flags.out.replace(/\/+$/, '')}/report.html\n`));
  }
  return result;
}
