import { z } from 'zod';
import { InputError, PluginError } from '../../engine/index.js';
import { validate } from '../../engine/internal.js';
import type { Notice } from '../core/notice.js';
import type { Environment, SharedEnvironment } from '../environment/index.js';
import { parseJson } from './parse-json.js';
import { LineCutter, LONGEST_LINE } from './lines.js';

const REQUESTS = {
  reset: z.object({ type: z.literal('reset'), seed: z.int().nullish() }),
  step: z.strictObject({ type: z.literal('step'), orders: z.unknown().optional() }),
};
const WANTED = 'Send {"type":"reset","seed":1} or {"type":"step","orders":…}, on one line.';

function handle(environment: Environment | SharedEnvironment, line: string | null): object {
  if (line === null) throw new InputError(`The line is longer than the limit of ${LONGEST_LINE} bytes.`);
  const request = parseJson(line) as { type?: unknown } | null | undefined;
  if (request === undefined)
    throw new InputError(`The line is not JSON, which has no NaN or single quotes. ${WANTED}`);
  const fields = { noun: 'field' };
  if (request?.type === 'reset') {
    return {
      type: 'reset',
      ...environment.reset({ seed: validate(REQUESTS.reset, request, fields).seed ?? undefined }),
    };
  }
  if (request?.type !== 'step') throw new InputError(`The line has no known type. ${WANTED}`);
  // The environment checks the shape of the orders. Each order is checked by the market, where a bad one is a fault.
  const { orders } = REQUESTS.step.safeParse(request).data ?? validate(REQUESTS.step, request, fields);
  return { type: 'step', ...environment.step(orders as never) };
}

function replyTo(environment: Environment | SharedEnvironment, line: string | null): string {
  try {
    return JSON.stringify(handle(environment, line));
  } catch (error) {
    if (!(error instanceof InputError || error instanceof PluginError)) throw error;
    return JSON.stringify({ type: 'error', error: error.message });
  }
}

/**
 * Answers each line of the input with one line, until the input ends.
 *
 * @param write - Returns false once nobody reads the answers.
 */
export async function serve(
  environment: Environment | SharedEnvironment,
  input: AsyncIterable<Buffer>,
  write: (text: string) => unknown,
  onNotice: (notice: Notice) => void = () => undefined,
): Promise<void> {
  const lines = new LineCutter();
  let told = 0;
  function tellNotices(): void {
    while (told < environment.notices.length) onNotice(environment.notices[told++]);
  }
  try {
    tellNotices();
    for await (const line of lines.of(input)) {
      if (write(`${replyTo(environment, line)}\n`) === false) return;
      tellNotices();
    }
  } finally {
    environment.close();
  }
}
