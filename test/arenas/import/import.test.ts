import { describe, expect, it } from 'vitest';
import { readTraders } from '../../../arenas/node/engine.js';
import { imported, refusal } from './helpers.js';

const log = (...rows) => ['id,time,event,side,value,quantity', ...rows].join('\n');
const bids = (...rows) => ['id,side,arrival,departure,value,quantity', ...rows].join('\n');
const at = (...times) => ['side;arrival;value', ...times.map((time) => `b;${time};5`)].join('\n');
const periodsOf = async (times, options) =>
  (await imported(at(...times), { stay: 0, ...options })).lines.map((line) => Number(line.split(',')[2]));

describe('a log of events', () => {
  const whole = [
    'a,1,new,b,9,2',
    'z,2,new,s,4,1',
    'z,2,filled,s,4,0',
    'a,3,changed,b,9,1',
    'a,4,cancelled,,,',
  ];
  const traders = ['a#1,buyer,1,4,9,a', 'a#2,buyer,1,4,9,a', 'z,seller,2,2,4,z'];

  it("takes an order's terms from its first event, and its departure from its last", async () => {
    expect(await imported(log(...whole))).toMatchObject({
      header: 'id,side,arrival,departure,value,owner',
      lines: traders,
      codes: [],
      ...{
        rows: 5,
        orders: 2,
        traders: 3,
        buyers: 2,
        sellers: 1,
        longestStay: 3,
        lastPeriod: 4,
        leftOut: [],
      },
    });
  });

  it('may have its newest event first, with two at one moment', async () => {
    expect(await imported(log(...whole.toReversed()))).toMatchObject({ lines: traders, codes: [] });
  });

  it.each([
    ['before-log', ['x,2,deleted,s,5,1'], '2,2'],
    ['never-closed', ['x,2,new,s,5,1', 'x,3,changed,s,5,1'], '2,3'],
    ['one-event', ['x,2,7,s,5,1'], '2,2'],
    ['price-changed', ['x,2,new,s,5,1', 'x,3,changed,s,6,1', 'x,4,deleted,s,6,0'], '2,4'],
    ['id-reused', ['x,2,new,s,5,1', 'x,3,new,s,5,1', 'x,4,deleted,s,5,0'], '2,4'],
  ])('has the notice %s, which names the order', async (code, rows, stay) => {
    const { notices, lines } = await imported(log(...whole, ...rows));
    expect(notices).toEqual([{ code, message: expect.stringContaining('order "x" on line 7') }]);
    expect(lines.at(-1)).toBe(`x,seller,${stay},5,x`);
  });

  it('gives --stay to an order of one event, unless that ends it', async () => {
    const { lines, codes } = await imported(log('a,1,new,b,9,1', 'z,1,deleted,s,4,1'), { stay: 5 });
    expect([lines, codes]).toEqual([['a,buyer,1,6,9', 'z,seller,1,1,4'], ['before-log']]);
  });

  it('never takes the terms of a later event for those of a bad first one', async () => {
    const text = log(...whole, 'x,2,new,s,?,1', 'x,3,deleted,s,5,1');
    expect(await refusal(text)).toMatch(/line 7, column value.*first event of the order "x"/);
    expect(await imported(text, { skipBadRows: true })).toMatchObject({
      lines: traders,
      leftOut: [{ cause: 'bad-value', rows: 2 }],
    });
  });
});

describe('bids', () => {
  it('become whole lots, with no error of floating point', async () => {
    const result = await imported(bids('a,b,1,1,9,0.3', 'y,s,1,1,4,0.15', 'z,s,1,1,4,0.05'), { lot: 0.1 });
    expect(result).toMatchObject({
      buyers: 3,
      sellers: 1,
      orders: 2,
      leftOut: [{ cause: 'below-one-lot', rows: 1, line: 4 }],
    });
    expect(result.notices).toEqual([{ code: 'part-lots', message: expect.stringContaining('20.0%') }]);
  });

  it('keep their ids and owners as text, and apart', async () => {
    const text = 'id,side,arrival,value,quantity,owner\na,b,1,9,2,=me\na#1,s,1,4,1,"x,y"\n-b,s,1,4,1,';
    const { lines, to } = await imported(text, { stay: 0 });
    expect(lines).toEqual([
      "a##1,buyer,1,1,9,'=me",
      "a##2,buyer,1,1,9,'=me",
      'a#1,seller,1,1,4,"x,y"',
      "'-b,seller,1,1,4,order -b",
    ]);
    expect((await readTraders(to)).map(({ id }) => id)).toEqual(['a##1', 'a##2', 'a#1', '-b']);
  });

  it('get --stay where they have no departure, and are cut down to --max-stay', async () => {
    expect(await imported(bids('a,b,3,,9,1', 'z,s,4,90,4,1'), { stay: 2, maxStay: 5 })).toMatchObject({
      lines: ['a,buyer,3,5,9', 'z,seller,4,9,4'],
      staysCut: 1,
      longestStay: 5,
    });
  });

  it('are refused for their bad rows, or counted by cause', async () => {
    const bad = [
      'c,x,1,1,9,1',
      'd,b,2,1,9,1',
      'e,s,1,1,-3,1',
      'a,b,1,1,9,1',
      'f,b,1,1,,1',
      'g,b,1,1,n/a,1',
      'Total',
      'h,b,1,1,9,-1',
    ];
    const text = bids('a,b,1,1,9,1', 'z,s,1,1,4,1', ...bad);
    expect(await refusal(text)).toMatch(
      /8 problems[^]*line 6, column value: -3 is negative[^]*--skip-bad-rows/,
    );
    const { leftOut, orders, codes } = await imported(text, { skipBadRows: true });
    expect([orders, codes]).toEqual([2, ['rows-left-out']]);
    expect(leftOut.map(({ cause, rows, line }) => `${cause} ${rows} ${line}`)).toEqual([
      ...['bad-side 1 4', 'departs-before-arrival 1 5', 'negative-value 1 6', 'repeated-id 1 7'],
      ...['bad-value 2 8', 'bad-row 1 10', 'bad-quantity 1 11'],
    ]);
  });

  it('lose no first row of a file with no header, however bad', async () => {
    const options = { columns: { side: 1, arrival: 2, value: 3 }, stay: 0 };
    expect(await refusal('b,,\ns,1,4\nb,1,9', options)).toContain('line 1, column arrival');
    expect(await refusal(',1,,x,,\ns,1,4,x,y,z', options)).toContain('line 1, column side');
    expect(await refusal('b,x,y\ns,1,4\nb,1,9', options)).toContain('line 1, column arrival');
  });

  it.each([
    ['negative-costs', bids('a,b,1,1,9,1', 'z,s,1,1,-4,1')],
    ['one-side', bids('a,b,1,1,9,1')],
    ['long-stay', bids('a,b,1,1,9,1', 'y,s,1,2,4,1', 'z,s,1,50,4,1')],
    ['quantity-ignored', 'side,arrival,value,volume\nb,1,9,1\ns,1,4,30'],
    ['date-ignored', 'side,arrival,value,date\nb,1,9,2026-03-02\ns,1,4,2026-03-03'],
  ])('may have the notice %s', async (code, text) => {
    expect((await imported(text, { stay: 0 })).codes).toEqual([code]);
  });

  it.each([
    [bids('a,b,1,1,9,1e8'), {}, /100000000 traders.*larger --lot/],
    [bids('a,b,1,1,9,0.5'), {}, /no trader[^]*smaller --lot/],
    [bids('a,b,1,200000,9,1'), {}, /line 2.*--max-stay/],
    [at(1), {}, /no column departure.*--stay/],
    [
      at(1),
      { columns: { value: 'price' } },
      /no column "price". It has the columns "side", "arrival", "value"/,
    ],
    [at(1), { columns: { value: 4 } }, /no column 4.*from 1 to 3/],
    [at(1), { columns: { vlaue: 3 } }, /Did you mean value\?/],
    [at(1), { columns: { time: 2, arrival: 2 } }, /either time, or arrival/],
    [at(1), { sides: { buyer: 'X', seller: 'x' } }, /both sides/],
    ['side;arrival;value\nb;1;1,200', { stay: 0, skipBadRows: true }, /--decimal point/],
  ])('are refused with a fix: %j %j', async (text, options, fix) => {
    expect(await refusal(text, options)).toMatch(fix);
  });
});

describe('times', () => {
  it.each([
    [['1772442000000000001', '1772442030000000000', '1772442030000000001'], '30s', [1, 1, 2]],
    [['2026-03-02T09:00:00.000000001Z', '2026-03-02T10:00:01+01:00'], '500ms', [1, 2]],
    [['0.1', '0.4', '0.7'], 0.1, [1, 4, 7]],
    [['34200,5', '34260,5'], '60', [1, 2]],
    [['1772442000', '1772442060'], 30, [1, 3]],
    [['12:30 AM', '12:30 PM', '1:29 pm'], '1h', [1, 13, 13]],
    [['20240228', '20240301'], '1d', [1, 3]],
    [['03/02/2026', '03/13/2026'], '1d', [1, 12]],
    [['02.02.2026', '03.03.2026'], '1d', [1, 30]],
    [['2-Mar-26', 'March 4th, 2026', '2026年3月5日'], '1d', [1, 3, 4]],
    [['7', '9'], undefined, [7, 9]],
    [['0', '2'], undefined, [1, 3]],
  ])('such as %j in periods of %s are in %j', async (times, periodLength, periods) => {
    expect(await periodsOf(times, { periodLength })).toEqual(periods);
  });

  it('may have their date in another column', async () => {
    const text = 'side,date,clock,value\nb,2026-03-02,23:59,9\ns,2026-03-03,00:01,4';
    expect(
      await imported(text, { columns: { arrival: 'date+clock' }, periodLength: '1m', stay: 0 }),
    ).toMatchObject({
      lines: ['1,buyer,1,1,9', '2,seller,3,3,4'],
      start: '2026-03-02T23:59:00',
      codes: [],
    });
  });

  it('get a question where day and month could be swapped, even with --skip-bad-rows', async () => {
    const times = ['01/02/2026', '01/03/2026'];
    expect(await refusal(at(...times), { periodLength: '1d', stay: 0, skipBadRows: true })).toMatch(
      /line 2.*--date-order dmy if it is 2026-02-01, or --date-order mdy if it is 2026-01-02/,
    );
    expect(await periodsOf(times, { periodLength: '1d', dateOrder: 'dmy' })).toEqual([1, 29]);
    expect(await periodsOf(times, { periodLength: '1d', dateOrder: 'mdy' })).toEqual([1, 2]);
  });

  it.each([
    [['13/02/2026', '02/13/2026'], '1d', /line 3.*a different order from line 2/],
    [['2026-02-30'], '1d', /is not a time/],
    [['2026-03-02 25:00'], '1d', /is not a time/],
    [['2026-03-02 09:00 CET'], '1d', /Replace CET with its offset/],
    [['2026-03-02 09:00Z', '2026-03-02 09:00'], '1h', /line 3.*no time zone, but line 2/],
    [['1.77244E+12'], '1s', /rounded by a spreadsheet/],
    [['2026-03-02'], undefined, /--period-length with a unit/],
    [['1772442000'], undefined, /Unix time.*--period-length/],
    [['2026-03-02'], '5', /with a unit/],
    [['34200'], '30s', /bare number/],
    [['1.5'], undefined, /not a whole period/],
    [['1'], '0s', /not a period length/],
  ])('such as %j in periods of %s are refused', async (times, periodLength, cause) => {
    expect(await refusal(at(...times), { periodLength, stay: 0 })).toMatch(cause);
  });
});
