import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { run } from '../../../arenas/node/index.js';
import { folderWith } from '../../e2e/cli.js';
import { messageOf } from '../trader-files/read.js';
import { imported, refusal } from './helpers.js';

const file = (...rows) => rows.join('\n');
const at = (...times) =>
  file('side;arrival;value', ...times.map((time, row) => `${'bs'[row % 2]};${time};5`));
const hourly = { periodLength: '1h', stay: 0 };
const arrivals = ({ lines }) => lines.map((line) => Number(line.split(',')[2]));
const only = (code, words) => [{ code, message: expect.stringMatching(words) }];
const play = (text) => run({ traders: join(folderWith({ 'a.csv': text }), 'a.csv'), mechanism: 'greedy' });
const onOneDay = (...times) => at(...times.map((time) => `2026-05-04 ${time}`));

describe('a time with a dash', () => {
  it.each([
    [onOneDay('00:00-01:00', '01:00-02:00', '03:00-04:00'), '1h', [1, 2, 4]],
    [onOneDay('08:00-08:15', '08:15-08:30', '08:45-09:00'), '15m', [1, 2, 4]],
    [onOneDay('08:00-12:00', '12:00-20:00', '23:00-00:00'), '1h', [1, 5, 16]],
    [onOneDay('08:00:00-09:00:00', '10:00:00-11:00:00'), '1h', [1, 3]],
    [at('00:00 - 01:00', '02:00–03:00'), '1h', [1, 3]],
    [at('04.05.2026 14:00-15:00', '13.05.2026 15:00-16:00'), '1h', [1, 218]],
    [at('2026-03-08 01:00-05:00', '2026-03-08 09:00-04:00'), '1h', [1, 8]],
    [at('2026-05-04T01:00-05:00', '2026-05-04T01:00-08:00'), '1h', [1, 4]],
    [onOneDay('01:00:00-02:00', '02:00:00-03:00'), '1h', [1, 3]],
  ])('is an interval or an offset, as the file shows: %j', async (text, periodLength, periods) => {
    const result = await imported(text, { periodLength, stay: 0 });
    expect([arrivals(result), result.codes]).toEqual([periods, []]);
  });

  it('is refused if the file does not show it', async () => {
    expect(await refusal(onOneDay('01:00-05:00', '02:00-05:00'), hourly)).toMatch(
      /line 2.*may be an interval/,
    );
  });
});

describe('a column that is not read', () => {
  const list = (name, first, second) =>
    file(`side,arrival,departure,value,${name}`, `b,1,1,9,${first}`, `s,1,1,4,${second}`);

  it.each([
    ['mixed-markets', 'Symbol', 'AAPL', 'F'],
    ['mixed-markets', 'Bidding Zone', 'NO1', 'NO2'],
    ['mixed-markets', 'currency_code', 'SEK', 'EUR'],
    ['quantity-ignored', 'MW', '1', '5'],
    ['quantity-ignored', 'Menge', '1', '5'],
    ['quantity-ignored', 'Volume MWh', '1', '5'],
  ])('gives %s for %s, in an import and in a run', async (code, ...column) => {
    expect((await imported(list(...column))).notices).toEqual(only(code, /line 3/));
    expect((await play(list(...column))).notices).toEqual(only(code, /line 3/));
  });

  it.each([
    ['events-as-orders', 'order_id', '7', '7'],
    ['events-as-orders', 'action', 'new', 'cancelled'],
    ['rejected-orders', 'result', 'accepted', 'Rejected'],
    ['market-orders', 'type', 'LIMIT', 'MARKET'],
    ['total-row', 'name', 'A', 'Grand Total'],
    ['total-row', 'owner', 'A', 'Total'],
  ])('gives %s for %s, and the rows are kept', async (code, ...column) => {
    expect(await imported(list(...column))).toMatchObject({ orders: 2, notices: only(code, /line 3/) });
  });

  it.each([
    ['symbol', 'AAPL', 'aapl'],
    ['symbol', 'AAPL', ''],
    ['order_id', '7', '8'],
    ['status', 'open', 'cancelled'],
    ['name', 'TotalEnergies', 'market maker'],
    ['EUR/MWh', '40', '41'],
  ])('gives no notice for %s with %j and %j', async (...column) => {
    expect((await imported(list(...column))).codes).toEqual([]);
  });

  it('is listed, whatever its name', async () => {
    expect((await imported(list('Bushels', 3, 4))).unusedColumns).toEqual(['bushels']);
  });

  it('is in the suggested command, if it is a quantity', async () => {
    expect(await messageOf(play('Hour,Side,MW,Price\n1,Buy,100,50\n1,Sell,5,40'))).toContain('quantity=MW');
  });

  it('may hold the date of an hour, and the advice joins them', async () => {
    const text = file('Date,Hour,side,value', '2026-05-04,1,b,9', '2026-05-04,24,s,4', '2026-05-05,1,s,4');
    const { notices } = await imported(text, { columns: { arrival: 'Hour' }, stay: 0 });
    const [, arrival] = /"arrival=(.*?)"/.exec(notices[0].message);
    const joined = await imported(text, { columns: { arrival }, ...hourly });
    expect([arrivals(joined), joined.codes]).toEqual([[1, 24, 25], []]);
  });
});

describe('times of day', () => {
  const hours = (from, count) => Array.from({ length: count }, (_, hour) => `${(from + hour) % 24}:00`);

  it.each([
    [['23:58:00', '23:59:00', '00:00:10', '00:01:00'], 4],
    [['00:01', '00:00', '23:59', '23:58'], 4],
    [['23:10', '00:30', '22:00', '01:00', '00:10'], 3],
    [hours(18, 22), 8],
  ])('that pass midnight have a notice: %j', async (times, line) => {
    expect((await imported(at(...times), hourly)).notices).toEqual(only('past-midnight', `line ${line}\\.`));
  });

  it.each([
    [[...hours(0, 24), ...hours(0, 24)]],
    [['22:00', '03:00', '12:00', '08:00', '17:00', '10:00']],
    [['23:00:00', '25:00:00']],
  ])('of one day, or counted on, have none: %j', async (times) => {
    expect((await imported(at(...times), hourly)).codes).toEqual([]);
  });

  it('get the blame in a log, and for a departure before its arrival', async () => {
    const log = file(
      'id,time,action,side,value',
      '1,23:58,new,b,9',
      '2,23:59,new,s,4',
      '1,00:01,cancel,b,9',
      '2,00:02,cancel,s,4',
    );
    expect((await imported(log, { periodLength: '1m' })).codes).toEqual(['past-midnight']);
    expect(await refusal('side,arrival,departure,value\nb,23:50,00:05,9', hourly)).toContain(
      'after midnight',
    );
  });

  it('count on past 24 hours in a workbook', async () => {
    const times = [23, 25, 49].map((hours) => ['b', { value: hours / 24, format: '[h]:mm' }, 9]);
    const bytes = await writeWorkbook([['side', 'arrival', 'value'], ...times]).toBuffer();
    expect(arrivals(await imported(bytes, hourly))).toEqual([1, 3, 27]);
  });
});

describe("a log's rejection", () => {
  const standing = ['z,1,New,s,4', 'z,9,Canceled,s,4'];

  it.each([
    [['a,2,Rejected,b,99'], []],
    [['a,2,New,b,99', 'a,2,Rejected,b,99'], []],
    [['a,2,PendingNew,b,99', 'a,3,New,b,99', 'a,4,Rejected,,'], []],
    [['a,2,Rejected,b,99', 'a,2,New,b,9'], ['a,buyer,2,2,9']],
    [['a,2,New,b,9', 'a,3,CancelRejected,b,9'], ['a,buyer,2,2,9']],
    [['a,2,New,b,9', 'a,3,Rejected,b,99', 'a,5,Filled,b,9'], ['a,buyer,2,5,9']],
  ])('leaves out only an order that never stood: %j', async (events, kept) => {
    const rows = [standing[0], ...events, standing[1]];
    for (const ordered of [rows, rows.toReversed()]) {
      const { lines, codes } = await imported(file('id,time,ExecType,side,value', ...ordered));
      expect([lines, codes[0]]).toEqual([['z,seller,1,9,4', ...kept], 'rejected-orders']);
    }
  });
});

describe('a cell that stands for nothing', () => {
  const stays = (...rows) =>
    file('side,arrival,departure,value', 's,2026-05-04 09:00,2026-05-04 10:00,4', ...rows);

  it("is a bad row as a market order's price", async () => {
    const text = file('type,side,arrival,value', 'LIMIT,s,1,0', 'MARKET,b,1,0.00', 'MKT,s,1,', 'LIMIT,b,1,9');
    expect(await refusal(text, { stay: 0 })).toMatch(/line 3, column value: A market order/);
    expect(await imported(text, { stay: 0, skipBadRows: true })).toMatchObject({
      lines: ['1,seller,1,1,0', '4,buyer,1,1,9'],
      leftOut: [{ cause: 'market-order', rows: 2 }],
      codes: ['rows-left-out'],
    });
  });

  it.each(['1970-01-01 00:00', '1900-01-01', '0001-01-01'])(
    'is a bad row as the arrival %s',
    async (time) => {
      expect(await refusal(stays(`b,${time},2026-05-04 10:00,9`), hourly)).toMatch(
        /line 3.*placeholder for a missing date/,
      );
    },
  );

  it('is no such thing if all times count from 1970', async () => {
    expect(arrivals(await imported(at('1970-01-01 00:00', '1970-01-01 02:00'), hourly))).toEqual([1, 3]);
  });

  it('is a missing departure in the year 9999', async () => {
    const text = stays('b,2026-05-04 09:00,9999-12-31 23:59,9');
    expect(await refusal(text, { periodLength: '1h' })).toMatch(
      /line 3.*placeholder for a missing date.*--stay/,
    );
    expect((await imported(text, { ...hourly, stay: 7 })).lines[1]).toBe('2,buyer,1,8,9');
  });
});

it('refuses date cells among dates that a spreadsheet left as text', async () => {
  const swapped = { value: new Date('2026-01-05'), format: 'mm/dd/yyyy' };
  const bytes = await writeWorkbook([
    ['side', 'arrival', 'value'],
    ['b', swapped, 9],
    ['s', '13/05/2026', 4],
  ]).toBuffer();
  expect(await refusal(bytes, { ...hourly, skipBadRows: true })).toMatch(
    /Line 2.*line 3.*swapped day and month/,
  );
});

it("does not take a negative price for the paper's way to write a cost", async () => {
  const options = { columns: { value: 'price' }, stay: 0 };
  expect(await refusal('side,arrival,price\nb,1,50\ns,1,-20', options)).toMatch(/line 3.*-20 is negative/);
});
