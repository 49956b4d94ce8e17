import { listed } from '../../core/format.js';
import type { Summary } from '../../report/summary.js';
import type { InitResult } from './init.js';

export function summarizeInit({ config, written, kept, next }: InitResult): Summary {
  const where = config.folder === '.' ? 'this folder' : config.folder;
  const sentences = [
    written.length > 0 ? `Wrote ${listed(written)} in ${where}.` : `Wrote nothing in ${where}.`,
    ...(kept.length > 0
      ? [`Kept ${listed(kept)}, which ${kept.length > 1 ? 'were' : 'was'} already there.`]
      : []),
  ];
  const adds = next.some((command) => command.startsWith('npm pkg'));
  const paragraphs = [
    ...(adds ? ['The "npm pkg set" lines add what your package.json lacks.'] : []),
    'The tests use vitest, which needs Node 20.19+, 22.12+ or 24+.',
  ];
  return {
    title: 'Starter project',
    answer: sentences.join(' '),
    sections: [{ title: 'Next', paragraphs, verbatim: next }],
  };
}
