import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { kindOfFormat } from '../../../arenas/import/workbook/cells.js';
import { digits, imported, refusal, workbook } from './helpers.js';

const fixture = (name) => readFileSync(new URL(`../../fixtures/workbooks/${name}`, import.meta.url));

describe.each(['UTC', 'America/New_York'])('in the time zone %s', (zone) => {
  const stamps = { periodLength: '100ms', stay: 0 };
  const clocks = { columns: { arrival: 'day+clock' }, periodLength: '1s', stay: 0 };
  const arrivals = ({ lines }) => lines.slice(1).map((line) => Number(line.split(',')[2]));
  const read = (name, options) => {
    vi.stubEnv('TZ', zone);
    onTestFinished(() => void vi.unstubAllEnvs());
    return imported(fixture(name), options);
  };

  it('the CSV twin has these periods, on the night when the clocks change in New York', async () => {
    expect(arrivals(await read('orders.csv', stamps))).toEqual([1, 72_000, 72_002, 72_003, 72_004, 72_008]);
    expect(arrivals(await read('orders.csv', clocks))).toEqual([1, 8994, 7195, 7195, 9594, 9594]);
  });

  it.each([
    'openpyxl',
    'openpyxl-iso',
    'openpyxl-1904',
    'xlsxwriter-chart',
    'libreoffice-formulas',
    'libreoffice-1904',
  ])('the workbook %s gives what its twin does', async (name) => {
    for (const options of [stamps, clocks]) {
      const { lines, start, codes } = await read('orders.csv', options);
      expect(await read(`${name}.xlsx`, options)).toMatchObject({ lines, start, codes });
    }
  });
});

it.each(['openpyxl', 'xlsxwriter'])(
  'says that %s never computed its formulas, if they are needed',
  async (name) => {
    const [bytes, options] = [fixture(`${name}-formulas.xlsx`), { periodLength: '1h', stay: 0 }];
    expect(await refusal(bytes, options)).toMatch(/line 2, column value.*F2 was never computed.*spreadsheet/);
    expect((await imported(bytes, { ...options, columns: { value: 7 } })).orders).toBe(6);
  },
);

const HEADER = ['id', 'side', 'arrival', 'departure', 'value', 'owner'];
const withIds = (...ids) => workbook([HEADER, ...ids.map((id) => [id, 'b', 1, 2, 9, 'x'])]);
const idsOf = async (bytes) => (await imported(bytes)).lines.map((line) => line.split(',')[0]);

it('says so if the sheet that it read is hidden', async () => {
  const parts = unzipSync(fixture('openpyxl.xlsx'));
  const twice = (sheet) => sheet.replace('"visible"', '"hidden"') + sheet.replace(/name="/, '$&Other');
  parts['xl/workbook.xml'] = strToU8(strFromU8(parts['xl/workbook.xml']).replace(/<sheet [^>]*>/, twice));
  const { notices } = await imported(Buffer.from(zipSync(parts)), { periodLength: '1h', stay: 0 });
  expect(notices[0].message).toContain('Only the hidden sheet');
});

describe('a cell', () => {
  const error = (text) => ({ xml: `<c t="e"><v>${text}</v></c>` });

  it('with an error is refused by its name, in a workbook and in its twin', async () => {
    const rows = (error) => [
      HEADER,
      ['a', 'b', 1, error('#N/A'), 9, 'x'],
      ['z', 's', 1, 2, 4, error('#REF!')],
    ];
    for (const content of [workbook(rows(error)), rows(String).join('\n')])
      expect(await refusal(content, { stay: 0 })).toMatch(
        /departure: The cell D2.*#N\/A[^]*owner: The cell F3/,
      );
  });

  it('with an error does no harm in a column that is not read', async () => {
    const bytes = workbook([
      [...HEADER, 'note'],
      ['a', 'b', 1, 2, 9, 'x', error('#DIV/0!')],
    ]);
    expect(await idsOf(bytes)).toEqual(['a']);
    expect(await refusal(bytes, { where: ['note!=old'] })).toContain('The cell G2');
  });

  it('keeps every digit of a long id', async () => {
    const ids = ['9876543210987654321', '9876543210987654322', '9876543210987650000'];
    expect(await idsOf(withIds(...ids.map(digits)))).toEqual(ids);
  });

  it('with three decimals is the same id, owner or text as in its twin', async () => {
    const rows = [
      ['id', 'side', 'time', 'value', 'owner', 2.345],
      [1.101, 'b', 1, 9.125, 7.001, 3.456],
      [1.102, 's', 1, 4, '7.001', 3.456],
      [1.103, 's', 1, 4, 7.002, 1],
      ['1.101', 'b', 3, 9.125, 7.001, 3.456],
    ];
    for (const content of [workbook(rows), rows.join('\n')]) {
      const { lines } = await imported(content, { where: ['2.345=3.456'] });
      expect(lines).toEqual(['1.101,buyer,1,3,9.125,7.001', '1.102,seller,1,1,4,7.001']);
    }
  });

  it('with three decimals is never read as thousands, beside text with a decimal comma', async () => {
    const withRow = (...row) => workbook([['side', 'arrival', 'value', 'quantity'], ['b', 1, '9,5', 1], row]);
    expect((await imported(withRow('s', 1, 4, 2.125), { stay: 0 })).sellers).toBe(2);
    expect((await imported(withRow('s', 1, 4, '2.125'), { stay: 0 })).sellers).toBe(2125);
    expect(await refusal(withRow('s', 1, 4.125, 1), { stay: 0 })).toContain('"4.125" needs a decimal point');
  });

  it.each(['9.876543210987654E+18', '9876543210987650000', '9876543210987655000', '1234567890123450'])(
    'with the rounded id %s is refused',
    async (id) => {
      expect(await refusal(withIds(7, digits(id)))).toMatch(/column id: The number in cell A3 was rounded/);
    },
  );

  it('with a rounded id is refused in CSV too', async () => {
    expect(await refusal(`${HEADER}\n9.87654E+18,b,1,2,9,x`)).toMatch(/line 2, column id.*was rounded/);
  });

  it('gives its text from runs and escapes, without its pronunciation', async () => {
    const strings =
      '<si><r><t>a</t></r> <r><t xml:space="preserve"> b</t></r><rPh><t>x</t></rPh></si><si/>' +
      '<si><t>&#x1F34E;&#233;_x000D_<![CDATA[&lt;]]>_x005F_x0041_</t></si>';
    const rows = [0, 2].map((index) => [{ xml: `<c t="s"><v>${index}</v></c>` }, 'b', 1, 2, 9, 'x']);
    expect(await idsOf(workbook([HEADER, ...rows], { strings }))).toEqual(['a b', '"🍎é &lt;_x0041_"']);
  });

  it("hides a sum's noise, as a spreadsheet does, and no other digits", async () => {
    const bytes = workbook([HEADER, ['a', 'b', 1, 2, 0.1 + 0.2, 'x'], ['z', 's', 1, 2, 1 / 3, 'x']]);
    expect((await imported(bytes)).lines).toEqual(['a,buyer,1,2,0.3,x', `z,seller,1,2,${1 / 3},x`]);
  });

  it('far from the table is a bad row, or a note on a row', async () => {
    const stray = '<c r="XFD900000" t="inlineStr"><is><t>x</t></is></c>';
    const row = ['a', 'b', 1, 2, 9, 'x'];
    const alone = workbook([HEADER, row, `<row r="900000">${stray}</row>`]);
    expect(await refusal(alone)).toMatch(/line 900000: This row holds only "x"/);
    expect(await idsOf(workbook([HEADER, [...row, { xml: stray.replace('900000', '2') }]]))).toEqual(['a']);
  });

  it.each([
    ['date', ['yyyy-mm-dd', '[$-F400]h:mm:ss\\ AM/PM', 'mm:ss.000', 'yyyy"年"m"月"d"日";@']],
    ['duration', ['[h]:mm', '[mm]:ss']],
    [
      'number',
      ['General', '#,##0.00\\ "EUR/MWh"', '0 MWh', '[Red]0.0', '@', '_-[$kr-414]* #,##0_-', '0.00E+00'],
    ],
  ])('is a %s by its format', (kind, codes) => {
    expect(codes.map((code) => kindOfFormat('164', code))).toEqual(codes.map(() => kind));
  });
});

it('reads a sheet of many pieces, gzipped too', async () => {
  const ids = Array.from({ length: 3000 }, (_, at) => `é${at}`);
  expect(await idsOf(gzipSync(withIds(...ids)))).toEqual(ids);
});

it('refuses a damaged workbook', async () => {
  const bytes = workbook([HEADER, ['a', 'b', 1, 2, 777, 'x']], { level: 0 });
  expect(await refusal(bytes.subarray(0, -40))).toContain('not a readable .xlsx workbook');
  expect(await refusal(workbook([HEADER, '<row r="5"/><row r="4"/>']))).toContain('out of order');
  expect(await refusal(workbook([HEADER, '<row><c>']))).toContain('not a readable .xlsx workbook');
  bytes.write('778', bytes.indexOf('777'));
  expect(await refusal(bytes)).toContain('is damaged');
});
