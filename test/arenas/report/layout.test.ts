import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fitScale } from '../../../arenas/report/charts/scale.js';
import { textWidth, wrapText } from '../../../arenas/report/charts/text.js';

describe('an axis', () => {
  const number = fc
    .tuple(
      fc.integer({ min: -9999, max: 9999 }),
      fc.oneof(fc.integer({ min: -12, max: 9 }), fc.integer({ min: -300, max: 300 })),
    )
    .map(([digits, exponent]) => Number(`${digits}e${exponent}`));

  it('holds its data, and has a few ticks whose labels are exactly their values', () => {
    const scales = fc.constantFrom('linear', 'log');
    fc.assert(
      fc.property(
        fc.array(number, { maxLength: 3 }),
        scales,
        fc.integer({ min: 1, max: 12 }),
        (values, scale, most) => {
          const { domain, ticks, labels } = fitScale({ title: '', scale }, { values }, most);
          expect(domain[0]).toBeLessThan(domain[1]);
          for (const value of [...values, ...ticks])
            expect(value >= domain[0] && value <= domain[1]).toBe(true);
          expect(ticks.length).toBeGreaterThan(0);
          expect(ticks.length).toBeLessThan(15);
          expect(labels.map((label) => Number(label.replaceAll(',', '')))).toEqual(ticks);
        },
      ),
      { seed: 1, numRuns: 3000 },
    );
  });

  it.each([
    [[0, 0.21], 'linear', ['0', '0.05', '0.10', '0.15', '0.20']],
    [[1, 3], 'linear', ['1', '2', '3']],
    [[0.05, 1.5], 'log', ['0.05', '0.1', '0.2', '0.5', '1']],
    [[1e-9, 1e280], 'log', ['1', '1e100', '1e200']],
    [[0, 100], 'log', ['0', '20', '40', '60', '80', '100']],
  ])('over %j, asked to be %s, reads %j', (values, scale, labels) => {
    expect(fitScale({ title: '', scale }, { values }, 5).labels).toEqual(labels);
  });

  it('keeps fixed ends against a band, but not against a value', () => {
    const axis = { title: '', domain: [0, 1] };
    expect(fitScale(axis, { values: [0.5], bounds: [-3, 3] }, 5).domain).toEqual([0, 1]);
    expect(fitScale(axis, { values: [-0.5] }, 5).domain).toEqual([-0.5, 1]);
  });
});

describe('wrapped text', () => {
  it('fits its width and loses no character', () => {
    fc.assert(
      fc.property(fc.string({ maxLength: 80 }), fc.integer({ min: 20, max: 300 }), (text, width) => {
        const lines = wrapText(text, width, { mostLines: Infinity });
        for (const line of lines) expect(textWidth(line)).toBeLessThanOrEqual(width);
        expect(lines.join('').replaceAll(' ', '')).toBe(text.replaceAll(' ', ''));
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('keeps both ends of too long a label', () => {
    const lines = wrapText(`chain-ewma:${'a=1,'.repeat(99)}window=7`, 120, { mostLines: 3 });
    expect(lines).toHaveLength(3);
    expect(lines.join('')).toMatch(/^chain-ewma:.*….*window=7$/);
  });
});
