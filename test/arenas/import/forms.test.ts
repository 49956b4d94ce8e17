import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { rowsOf } from '../../../arenas/trader-files/rows.js';
import { imported, refusal } from './helpers.js';

/** Just before the end of a month, and the night on which Europe's clocks change. */
const START = Date.UTC(2026, 2, 28, 23, 58, 7);
const iso = (ms) => new Date(ms).toISOString();
const american = new Intl.DateTimeFormat('en-US', {
  timeZone: 'UTC',
  dateStyle: 'medium',
  timeStyle: 'medium',
});
const inLocale = (locale) => (ms) => new Date(ms).toLocaleString(locale, { timeZone: 'UTC' });

const SPELLINGS = {
  iso,
  spaced: (ms) => iso(ms).slice(0, 19).replace('T', ' '),
  offset: (ms) => `${iso(ms + 19_800_000).slice(0, 19)}+05:30`,
  changingOffset: (ms) => (ms % 2000 ? iso(ms) : `${iso(ms - 18_000_000).slice(0, 19)}-0500`),
  fix: (ms) => iso(ms).replace(/-|Z/g, '').replace('T', '-'),
  digits: (ms) => iso(ms).slice(0, 19).replace(/\D/g, ''),
  http: (ms) => new Date(ms).toUTCString(),
  named: (ms) => american.format(ms),
  us: inLocale('en-US'),
  british: inLocale('en-GB'),
  german: inLocale('de-DE'),
  japanese: inLocale('ja-JP'),
  seconds: (ms) => String(ms / 1000),
  milliseconds: String,
  microseconds: (ms) => `${ms}000`,
  nanoseconds: (ms) => `${ms}000001`,
};

const orders = fc.array(
  fc.record({
    buys: fc.boolean(),
    at: fc.oneof(fc.nat(400), fc.nat(400_000)),
    lasts: fc.integer({ min: 1, max: 200 }),
    cents: fc.nat(500_000),
    units: fc.integer({ min: 1, max: 3 }),
  }),
  { minLength: 1, maxLength: 8 },
);

const forms = fc.record({
  log: fc.boolean(),
  reversed: fc.boolean(),
  spelling: fc.constantFrom(...Object.keys(SPELLINGS)),
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  locale: fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH'),
  end: fc.constantFrom('\n', '\r\n', '\r'),
  quoted: fc.boolean(),
  titled: fc.boolean(),
  header: fc.constantFrom('named', 'numbered', 'none'),
  saved: fc.constantFrom('utf-8', 'marked', 'utf-16', 'windows-1252', 'gzip', 'xlsx'),
});

const idOf = (index) => `Zoé ${index}`;

/** Worked out in whole seconds, without any of the product's code. */
function tradersOf(orders) {
  const first = Math.min(...orders.map(({ at }) => at));
  const period = (seconds) => Math.floor((seconds - first) / 30) + 1;
  const owned = orders.some(({ units }) => units > 1);
  return orders.flatMap(({ buys, at, lasts, cents, units }, index) =>
    Array.from({ length: units }, (_, unit) => {
      const id = units > 1 ? `${idOf(index)}#${unit + 1}` : idOf(index);
      const row = [id, buys ? 'buyer' : 'seller', period(at), period(at + lasts), cents / 100];
      return [...row, ...(owned ? [idOf(index)] : [])].join();
    }),
  );
}

async function save(orders, form) {
  const workbook = form.saved === 'xlsx';
  const time = (seconds) => {
    const ms = START + 1000 * seconds;
    return workbook ? { value: new Date(ms), format: 'dd/mm/yyyy hh:mm:ss' } : SPELLINGS[form.spelling](ms);
  };
  const price = (cents) =>
    workbook
      ? cents / 100
      : (cents / 100).toLocaleString(form.locale, { minimumFractionDigits: 2 }).replace(/\s/g, ' ');
  const rows = orders.flatMap(({ buys, at, lasts, cents, units }, index) => {
    const terms = [idOf(index), buys ? 'Achat' : 'Vente', price(cents), units, time(at)];
    return form.log ? [terms, [idOf(index), '', '', 0, time(at + lasts)]] : [[...terms, time(at + lasts)]];
  });
  if (form.reversed) rows.reverse();
  const ours = ['id', 'side', 'value', 'quantity', ...(form.log ? ['time'] : ['arrival', 'departure'])];
  const theirs = ['Réf', 'Sens', 'Prix (€)', 'Qté', 'Début', 'Fin'].slice(0, ours.length);
  const all = [
    ...(form.titled ? [['Marché du jour'], ['']] : []),
    ...(form.header === 'none' ? [] : [theirs]),
    ...rows,
  ];
  const columns = Object.fromEntries(
    ours.map((name, at) => [name, form.header === 'named' ? theirs[at] : at + 1]),
  );
  if (workbook) return { columns, bytes: await writeWorkbook(all).toBuffer() };
  const cell = (text) => (form.quoted || String(text).includes(form.delimiter) ? `"${text}"` : text);
  const text = all.map((row) => row.map(cell).join(form.delimiter) + form.end).join('');
  const special = { marked: () => `\uFEFF${text}`, gzip: () => gzipSync(text) };
  return { columns, bytes: special[form.saved]?.() ?? iconv.encode(text, form.saved) };
}

it('makes the same traders of the same orders, however they were saved', async () => {
  const property = fc.asyncProperty(orders, forms, async (orders, form) => {
    const { bytes, columns } = await save(orders, form);
    const dateOrder = { us: 'mdy', british: 'dmy', german: 'dmy' }[form.spelling];
    const sides = { buyer: 'achat', seller: 'vente' };
    const { lines } = await imported(bytes, { columns, sides, dateOrder, periodLength: '30s' });
    expect(lines.toSorted()).toEqual(tradersOf(orders).toSorted());
  });
  await fc.assert(property, { seed: 14, numRuns: 150 });
});

it('finds the same rows wherever a text is cut into pieces', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', ',', '"', '"a,b"', '\n', '\r', '\r\n', ' '),
    size: 'medium',
  });
  const property = fc.property(text, fc.integer({ min: 1, max: 9 }), (whole, size) => {
    const pieces = whole.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [];
    expect([...rowsOf(pieces, ',')]).toEqual([...rowsOf(whole, ',')]);
  });
  fc.assert(property, { seed: 14, numRuns: 300 });
});

it('settles the encoding, the decimal mark and the date order by a row far down the file', async () => {
  const rows = Array.from({ length: 4000 }, (_, id) => `${id};b;01/02/2026;1,250`);
  const text = ['id;side;arrival;value', ...rows, 'Zoé;s;13/02/2026;0,5'].join('\n');
  const { lines } = await imported(iconv.encode(text, 'windows-1252'), { periodLength: '1d', stay: 0 });
  expect([lines[0], lines.at(-1)]).toEqual(['0,buyer,1,1,1.25', 'Zoé,seller,13,13,0.5']);
});

it("reads a workbook's first sheet with a notice, or the sheet that is named", async () => {
  const sheetOf = (sheet, value) => ({
    sheet,
    data: [
      ['side', 'arrival', 'value'],
      ['b', 1, value],
      ['s', 1, '0.5'],
    ],
  });
  const bytes = await writeWorkbook([sheetOf('May', 1.234), sheetOf('June', 7)]).toBuffer();
  expect(await imported(bytes, { stay: 0 })).toMatchObject({
    codes: ['other-sheets'],
    lines: { 0: '1,buyer,1,1,1.234' },
  });
  expect(await imported(bytes, { stay: 0, sheet: 'June' })).toMatchObject({
    codes: [],
    lines: { 0: '1,buyer,1,1,7' },
  });
  expect(await refusal(bytes, { sheet: 'July' })).toMatch(/no sheet "July".*"May" and "June"/);
});

it.each([
  ['a gzip file that was cut short', gzipSync('side,arrival,value\nb,1,5\n').subarray(0, 25), /damaged gzip/],
  ['another zip archive', Buffer.from('504b030414000600', 'hex'), /not a readable .xlsx workbook/],
  ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Save it as .xlsx/],
  ['an empty file', '', /is empty/],
  ['JSON', '[{"side":1,"b":2,"c":3}]', /no table of orders/],
  ['a header alone', 'side,arrival,value\n', /no rows under its header/],
  ['a file with no header', '5,B,10.5\n', /no header row.*1: "5", 2: "B", 3: "10.5"/],
  ['an id in another encoding', iconv.encode('id,side,arrival,value\nБорис,b,1,5', 'win1251'), /--encoding/],
])('names the cause for %s', async (_, content, cause) => {
  expect(await refusal(content, { stay: 0 })).toMatch(cause);
});

it('makes one owner of a name whose accent is typed in two ways', async () => {
  const { lines } = await imported('side,arrival,value,owner\nb,1,9,Zoe\u0301\ns,1,4,Zo\u00e9', { stay: 0 });
  expect(lines.map((line) => line.split(',')[5])).toEqual(['Zoe\u0301', 'Zoe\u0301']);
});

it.each([',,period,EUR', 'Total,,,13'])('says that the row %s may be no order', async (row) => {
  const refused = (last) => refusal(`id,side,arrival,value\na,b,1,9\n${last}`, { stay: 0 });
  expect(await refused(row)).toMatch(/line 3.*If the row holds a total, units or a note, remove it/);
  expect(await refused('z,s,,4')).not.toContain('a total');
});

it.each(['46146,23:59:05', '2026-05-04,0.75'])(
  'names the serial number in the date and clock %s',
  async (cells) => {
    const options = { columns: { arrival: 'day+clock' }, periodLength: '1h', stay: 0 };
    expect(await refusal(`day,clock,side,value\n${cells},b,9`, options)).toContain('serial date');
  },
);
