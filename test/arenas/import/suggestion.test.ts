import { expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { cliJson, folderWith } from '../../e2e/cli.js';
import { refusal as refusalOfRun } from '../trader-files/read.js';
import { imported, refusal } from './helpers.js';

const repeated = (count, row) => Array.from({ length: count }, (_, at) => row(at));
const flagsIn = (message) => /--to \S+ (.*)$/.exec(message)[1];

it.each([
  ['a price named amount', ['Period,Side,Amount', '1,buy,90', '1,sell,40'], /value=Amount --stay 0$/, 2],
  [
    'a side that comes late',
    ['Hour;Type;Price', ...repeated(1200, () => '1;C;9'), '1;V;4'],
    /--sides buyer=C,seller=V/,
    1201,
  ],
  ['one side with an unknown word', ['Hour;Side;Price', '1;Buy;9', '1;Give;4'], /--sides seller=Give/, 2],
  [
    'quantities in small units',
    ['Hour,Side,Price,Volume', '1,b,9,3000000000', '1,s,4,500000000'],
    /--lot 100000000$/,
    35,
  ],
  ['quantities below 1', ['Hour,Side,Price,Volume', '1,b,9,0.03', '1,s,4,0.05'], /--lot 0.01$/, 8],
  ['some departures missing', ['Start,End,Side,Price', '1,2,b,9', '1,,s,4'], /departure=End --stay 0$/, 2],
  [
    'stays too long for minutes',
    ['Start,End,Side,Price', '2025-01-01T09:00,2025-12-01T09:00,b,9'],
    /--period-length 1h$/,
    1,
  ],
  [
    'ids that repeat only late',
    ['Ref,Period,Side,Price', ...repeated(300, (at) => `${at % 150},${at + 1},b,9`)],
    /time=Period/,
    150,
  ],
  ['grades named B', ['Hour,Grade,Role,Price', '1,B,buy,9', '1,B,sell,4', '1,A,buy,3'], /side=Role/, 3],
  ['lots named B and S', ['Hour,Lot,BS,Price', '1,S,buy,9', '1,B,sell,4'], /side=BS/, 2],
  [
    'calls and puts',
    ['Hour,Type,Direction,Price', '1,C,long,9', '1,C,short,4', '1,P,long,3'],
    /side=Direction.*buyer=long,seller=short/,
    3,
  ],
  ['an amount and a rate', ['Round,Side,Amount,Rate', '1,b,3,9', '1,s,2,4'], /value=Rate,quantity=Amount/, 5],
  [
    'days and hours',
    ['Date,Hour,Side,Price', '2025-01-01,1,b,9', '2025-01-02,1,s,4'],
    /arrival=Date\+Hour.* --period-length 1h/,
    2,
  ],
  [
    'days and clocks',
    ['Day,Start,End,Side,Price', '2025-01-01,09:00,09:05,b,9'],
    /arrival=Day\+Start.*departure=Day\+End.* --period-length 1m/,
    1,
  ],
  [
    'days beside whole times',
    ['Day,Start,Side,Price', '2025-01-01,2025-01-01 09:00,b,9'],
    /arrival=Start,/,
    1,
  ],
  ['days beside rounds', ['Day,Round,Side,Price', '1,1,b,9'], /arrival=Round,value=Price --stay 0$/, 1],
  ['a footer', ['Hour,Side,Price', '1,b,9', '1,s,4', 'End of report'], /--skip-bad-rows$/, 2],
])('suggests a command that imports a file with %s', async (_, rows, flags, traders) => {
  const text = rows.join('\n');
  const suggested = flagsIn(await refusal(text));
  expect(suggested).toMatch(flags);
  expect(flagsIn(await refusalOfRun(text))).toBe(suggested);
  const result = await cliJson(
    `import raw.csv --to traders.csv ${suggested}`,
    folderWith({ 'raw.csv': text }),
  );
  expect(result.traders).toBe(traders);
});

it.each([
  ['Value,Price,Qty', '18,9,2', 'Price', '"Value"'],
  ['Value (EUR),Unit Price,Volume', '18,9,2', 'Unit Price', '"Value (EUR)"'],
  ['Cost,Rate,Size', '18,9,2', 'Rate', '"Cost"'],
  ['Value,Price', '9,7', 'Value', '"Price"'],
  ['Stop price,Price,Price area', '7,9,NO1', 'Price', '"Stop price"'],
])('says which of %s it takes for the price', async (names, cells, taken, left) => {
  const text = `Hour,Side,${names}\n1,b,${cells}`;
  const message = await refusal(text);
  expect(message).toContain(`It takes "${taken}" as the price of one unit, and leaves out ${left}.`);
  const value = /value=([^,']+?)(?:[,']| --)/.exec(flagsIn(message))?.[1] ?? 'Value';
  expect(value).toBe(taken);
});

it('has no doubt about the only price, or one that was named', async () => {
  expect(await refusal('Hour,Side,Amount,Price\n1,b,2,9')).not.toContain('It takes');
  const named = await refusal('Hour,Side,Value,Price,Qty\n1,b,9,7,2', { columns: { value: 'Value' } });
  expect(named).toMatch(/this command\. Check[^]*value=Value/);
});

it('tells of a price beside a value and a quantity, unless the value was named', async () => {
  const text = 'side,arrival,departure,value,quantity,Price\nb,1,1,18,2,9\ns,1,1,8,2,4';
  expect((await imported(text)).notices).toMatchObject([
    { code: 'price-ignored', message: expect.stringContaining('"value=Price"') },
  ]);
  expect((await imported(text, { columns: { value: 'value' } })).codes).toEqual([]);
});

it('says why, if no command that it tried works', async () => {
  expect(await refusal('Date,Side,Price\n01/02/2026,b,9')).toMatch(
    /As it stands, it is refused.*--date-order dmy/,
  );
});

it('says what the command would leave out', async () => {
  expect(await refusal('Hour,Side,Price\n1,b,9\n1,s,4\n1,s,')).toMatch(
    /leaves out \(.*line 4.*value is missing/,
  );
});

it('keeps the flags that were given, but for a column that the file lacks', async () => {
  const text = 'Round,Role,Limit,Price,Size\n1,C,9,7,10\n1,V,4,7,10';
  const columns = { side: 2, value: 'Limit', arrival: 'Ronud' };
  const options = { columns, sides: { buyer: 'V', seller: 'C' }, stay: 2, maxStay: 1, lot: 5 };
  expect(flagsIn(await refusal(text, options))).toBe(
    '--column side=2,arrival=Round,value=Limit,quantity=Size --sides buyer=V,seller=C --stay 2 --max-stay 1 --lot 5',
  );
});

it('keeps the sheet that was named', async () => {
  const data = [
    ['Hour', 'Side', 'Price'],
    [1, 'b', 9],
  ];
  const bytes = await writeWorkbook([
    { sheet: 'Notes', data: [['none']] },
    { sheet: 'Bids', data },
  ]).toBuffer();
  expect(await refusal(bytes, { sheet: 'Bids' })).toMatch(/--sheet Bids$/);
});

it('names columns as the file, or the user, has them', async () => {
  const text = 'side,arrival,value,Order Size\nb,1,9,5\ns,1,4,1';
  expect((await imported(text, { stay: 0 })).notices[0].message).toContain('"Order Size"');
  expect(await refusal(text, { columns: { value: 'Unit Price' } })).toContain('no column "Unit Price"');
  expect(await refusalOfRun('side,arrival,departure,Limit Price\nb,1,1,9')).toContain('is it "Limit Price"?');
});

it('says to unpack an .xz file first', async () => {
  const bytes = Buffer.from('fd377a585a000004e6d6b446', 'hex');
  for (const refuse of [refusal, refusalOfRun]) expect(await refuse(bytes)).toContain('xz. Unpack it first');
});
