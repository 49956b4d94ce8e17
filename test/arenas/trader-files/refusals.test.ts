import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { LIMITS, readTraders } from '../../../arenas/node/engine.js';
import { folderWith } from '../../e2e/cli.js';
import { HEADER, messageOf, read, refusal } from './read.js';

const linesIn = (message) => [...message.matchAll(/line (\d+)[,:]/g)].map(([, line]) => Number(line));

describe('a wrong row', () => {
  it.each([
    ['x,buyer,5,3,10', 'departure', /before the arrival, 5\. Make it 5 or later/],
    ['s1,buyer,1,2,10', 'id', /"s1" is repeated from line 2\. Give each/],
    [',buyer,1,2,10', 'id', /missing/],
    ['x,byer,1,2,10', 'side', /"byer" is not a side\. Write buyer or seller/],
    ['x,constructor,1,2,10', 'side', /not a side/],
    ['x,buyer,1,2,', 'value', /missing\. Give a number/],
    ['x,buyer,1,2', 'value', /missing/],
    ['x,buyer,1,2,Infinity', 'value', /not a finite number/],
    ['x,buyer,1,2,1e999', 'value', /past the limit/],
    ['x,buyer,1,2,NaN', 'value', /not a number/],
    ['x,buyer,1,2,#DIV/0!', 'value', /not a number/],
    ['x,buyer,1,2,-4', 'value', /negative/],
    ['x,seller,1,2,-4', 'value', /negative, unlike that on line 2\. .*same sign/],
    ['x,buyer,1,2,€4', 'value', /line 2 is in \$\. Use one currency/],
    ['x,buyer,0,2,10', 'arrival', /"0" is not a period\. Give a whole number from 1/],
    ['x,buyer,-1,2,10', 'arrival', /not a period/],
    ['x,buyer,1,2.5,10', 'departure', /"2.5" is not a period/],
    ['x,buyer,1,2.500,10', 'departure', /"2.500" is not a period/],
    ['x,buyer,$1,2,10', 'arrival', /not a number/],
    ['x,buyer,2024-01-02,2,10', 'arrival', /is a date.*Give a period/],
    ['x,buyer,1/2/2024,2,10', 'arrival', /is a date/],
    ['x,buyer,1,01.02.2024,10', 'departure', /is a date/],
    ['x,buyer,1,2-Jan,10', 'departure', /is a date/],
    ['x,buyer,1,1e16,10', 'departure', /past the limit/],
    ['x,buyer,1,5,10', 'departure', /longer than the patience of 3\. .*raise --patience to 4/],
    ['x,buyer,1,200000,10', 'departure', /limit of 100000/],
    ['x,buyer,1,2,1,200', undefined, /6 cells.*"1,200", put it in quotes/],
    ['x,buyer,1,2,10,late', undefined, /6 cells, and the header has 5/],
    ['x;buyer;1;2;10', undefined, /holds only/],
    ['"x,buyer,1,2,10', undefined, /not closed/],
    [HEADER, undefined, /repeats the header/],
  ])('such as %s is reported with its line, column and fix', async (row, column, problem) => {
    const message = await refusal(`${HEADER}\ns1,seller,1,4,$2\n${row}\n"b9",buyer,1,1,3\n`, { patience: 3 });
    expect(message).toContain(`traders.csv, line 3${column ? `, column ${column}` : ''}: `);
    expect(message).toMatch(problem);
  });

  it('is not hidden by an empty cell after a value that a comma split', async () => {
    expect(await refusal(`${HEADER},note\nb,buyer,1,2,1,200,\n`)).toContain('"1,200", put it in quotes');
  });

  it('is the seller with the rarer sign', async () => {
    const message = await refusal(`${HEADER}\na,s,1,1,5\nb,s,1,1,-1\nc,s,1,1,-2\nd,s,1,1,0`);
    expect(message).toMatch(/line 2, column value: This seller's value is positive/);
  });

  it.each(['\n', '\r\n', '\r'])('has its true line, under titles and quoted %j', async (end) => {
    const lines = [
      'sep=,',
      '"Two-line',
      'title"',
      '',
      `${HEADER},note`,
      'a,b,0,1,5,"one',
      '',
      'three"',
      '',
      'b,b,0,1,5',
    ];
    expect(linesIn(await refusal(lines.join(end)))).toEqual([6, 10]);
  });

  it('is reported with up to nine others, in order', async () => {
    const wrong = (count) =>
      [HEADER, ...Array.from({ length: count }, (_, id) => `${id},b,2,1,5`)].join('\n');
    const firstTen = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
    const [ten, many] = [await refusal(wrong(10)), await refusal(wrong(25))];
    expect([linesIn(ten), linesIn(many)]).toEqual([firstTen, firstTen]);
    expect(ten).toContain('has 10 problems');
    expect(many).toContain('has more than 10 problems');
  });

  it('is quoted briefly, on one line', async () => {
    const message = await refusal(`${HEADER}\nb,"\u001b[2J\n${'x'.repeat(5000)}",1,1,5`);
    expect(message).toMatch(/^[ -~…]{1,250}$/);
  });
});

describe('a file that is no table of traders', () => {
  it.each([
    ['a workbook', Buffer.from('504b030414000600', 'hex'), /workbook.*save the sheet as CSV/],
    ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /workbook.*save the sheet as CSV/],
    ['an XML workbook', '<?xml version="1.0"?>\n<Workbook/>', /Save it as CSV/],
    ['a compressed file', gzipSync(HEADER), /gunzip/],
    ['an empty file', '\uFEFF\n', /is empty/],
    ['a file with no header', 'b1,buyer,1,2,10\n', /no header row/],
    ['a missing column', 'Title\nid;side;arrival;value\n', /line 2: The header has no column departure\. /],
    ['a mistyped column', 'id,side,arival,departure,value\n', /no column arrival \(is it "arival"\?\)/],
    ['a repeated column', `${HEADER},Value\n`, /Two columns are named value/],
  ])('is refused: %s', async (_, content, problem) => {
    expect(await refusal(content)).toMatch(problem);
  });

  it('is refused if it is a folder, missing or too large', async () => {
    const folder = folderWith({ 'traders.csv': HEADER });
    expect(await messageOf(readTraders(folder))).toContain('is a folder');
    expect(await messageOf(readTraders(join(folder, 'trader.csv')))).toMatch(
      /not exist.*mean .*traders.csv\?/,
    );
    truncateSync(join(folder, 'traders.csv'), LIMITS.fileBytes + 1);
    expect(await messageOf(readTraders(join(folder, 'traders.csv')))).toContain('limit of 256 MiB');
  });
});

it('checks its options', async () => {
  expect(await messageOf(read(HEADER, { decimal: 'coma' }))).toContain('Did you mean comma?');
});
