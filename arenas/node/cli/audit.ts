import { z } from 'zod';
import { auditArena } from '../../audit/audit.js';
import { foundLie, QUESTIONS, type Question } from '../../audit/searches.js';
import { flag, wordsOf } from '../../core/option-table.js';
import { present, type OwnCommand } from './present.js';

export const audit: OwnCommand = {
  ...auditArena,
  flags: {
    failOn: flag('--fail-on <question>', 'exit 1 on a finding: average, hindsight, shill or pair', {
      schema: z.array(z.string()),
      parse: wordsOf(['average', ...QUESTIONS]),
    }),
  },
  async run(call) {
    const { failOn = [], also: asked = [] } = call.flags as Record<string, ('average' | Question)[]>;
    // --fail-on turns on the search that it names, which could otherwise never fail.
    const also = [...asked, ...failOn.filter((word) => word === 'shill' || word === 'pair')];
    // On a terminal, a message first clears the progress bar's line.
    const onLongAudit = (text: string): unknown =>
      call.stderr.write(`${call.stderr.isTTY ? '\r\x1b[K' : ''}${text}\n`);
    const flags = { ...call.flags, ...(also.length > 0 && { also }), onLongAudit };
    const result = await present(auditArena, { ...call, flags });
    const failed = failOn.find((question) =>
      question === 'average' ? result.average.some(({ pays }) => pays) : foundLie(result, question),
    );
    if (failed) call.stderr.write(`The audit found a lie that pays (--fail-on ${failed}).\n`);
    return failed ? 1 : 0;
  },
};
