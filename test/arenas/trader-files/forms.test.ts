import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { HEADER, read, refusal } from './read.js';

const TRADERS = [
  { id: 'Zoë', side: 'buyer', arrival: 1, departure: 2, value: 1200.5 },
  { id: 'O’Neil', side: 'seller', arrival: 1, departure: 3, value: 7.25 },
  { id: '007', side: 'buyer', arrival: 2, departure: 4, value: 1500 },
  { id: 's2', side: 'seller', arrival: 3, departure: 3, value: 0 },
  { id: 'b3', side: 'buyer', arrival: 1200, departure: 1203, value: 1234567.75 },
  { id: 's3', side: 'seller', arrival: 1201, departure: 1202, value: 99.125 },
];

const table = [HEADER.split(','), ...TRADERS.map((trader) => Object.values(trader).map(String))];
const inQuotes = (cell) => `"${cell}"`;
const csv = (rows = table, delimiter = ',') =>
  rows
    .map(
      (row) => `${row.map((cell) => (cell.includes(delimiter) ? inQuotes(cell) : cell)).join(delimiter)}\n`,
    )
    .join('');
const changed = (places, change) =>
  table.map((row, index) =>
    row.map((cell, place) => (index && places.includes(place) ? change(cell, row) : cell)),
  );
const values = (change) => changed([4], (cell, row) => change(Number(cell), row[1]));
const inLocale = (locale, options = {}) =>
  values((value) => value.toLocaleString(locale, { maximumFractionDigits: 3, ...options }));
const money = (locale, currency, options = {}) =>
  inLocale(locale, { style: 'currency', currency, ...options });
const sides = (buyer, seller) => changed([1], (side) => (side === 'buyer' ? buyer : seller));
const costs = (write) => values((value, side) => (side === 'seller' ? write(value) : String(value)));
const clean = csv();

const FORMS = {
  'the clean file': clean,
  'UTF-8 with a byte-order mark': `\uFEFF${clean}`,
  'a byte-order mark before a quoted header': `\uFEFF${csv(table.map((row) => row.map(inQuotes)))}`,
  'UTF-16LE with a mark': iconv.encode(`\uFEFF${clean}`, 'utf-16le'),
  'UTF-16BE with a mark': iconv.encode(`\uFEFF${clean}`, 'utf-16be'),
  'UTF-16LE without a mark': iconv.encode(clean, 'utf-16le'),
  'UTF-16BE without a mark': iconv.encode(clean, 'utf-16be'),
  'UTF-32 with a mark': iconv.encode(`\uFEFF${clean}`, 'utf-32le'),
  'Windows-1252': iconv.encode(clean, 'windows-1252'),
  'Windows-1252 with euros': iconv.encode(csv(money('de', 'EUR'), ';'), 'windows-1252'),
  CRLF: clean.replaceAll('\n', '\r\n'),
  CR: clean.replaceAll('\n', '\r'),
  'doubled CRs': clean.replaceAll('\n', '\r\r\n'),
  'mixed line endings': clean.replace('\n', '\r').replace('5\n', '5\r\n'),
  'no last line ending': clean.trimEnd(),
  'Ctrl-Z at the end': `${clean}\x1a`,
  semicolons: csv(table, ';'),
  tabs: csv(table, '\t'),
  'quoted cells between tabs': csv(
    table.map((row) => ['', ...row.map(inQuotes), '']),
    '\t',
  ),
  'a sep= line': `sep=;\r\n${csv(table, ';')}`,
  'a sep= line with an unusual delimiter': `\uFEFFsep=~\n${csv(table, '~')}`,
  'decimal commas between semicolons': csv(inLocale('de', { useGrouping: false }), ';'),
  'decimal commas in quotes': csv(inLocale('de', { useGrouping: false })),
  'thousands commas': csv(inLocale('en')),
  'thousands points': csv(inLocale('de'), ';'),
  'thousands spaces': csv(inLocale('fr'), ';'),
  'thousands apostrophes': csv(inLocale('de-CH'), ';'),
  'Indian grouping': csv(inLocale('en-IN')),
  'thousands in periods': csv(changed([2, 3], (period) => Number(period).toLocaleString('en'))),
  dollars: csv(money('en-US', 'USD')),
  'euros after the number': csv(money('de', 'EUR'), ';'),
  reais: csv(money('pt-BR', 'BRL'), ';'),
  kronor: csv(money('sv', 'SEK'), '\t'),
  'a currency code': csv(money('de-CH', 'CHF')),
  'the accounting format': csv(values((value) => (value ? ` $${value.toLocaleString('en')} ` : ' $-   '))),
  exponents: csv(values((value) => value.toExponential().toUpperCase())),
  'full-width digits': csv(changed([2], (period) => Number(period).toLocaleString('ja-u-nu-fullwide'))),
  '3.0 for a period': csv(changed([2, 3], (period) => `${period}.0`)),
  '3,00 for a period': csv(
    changed([2, 3, 4], (cell) => Number(cell).toFixed(4).replace('.', ',')),
    ';',
  ),
  'a title and blank rows': `Market of 3 May, value in $\n\n,,,,\n${clean}`,
  'a title with other delimiters and quotes': `"Spring" market, run 2, "final\n\n${csv(table, ';')}`,
  'a title that lists the columns': `Columns: id, side, arrival, departure, value\n\n${clean}`,
  'a header written as a comment': `# ${clean}`,
  'empty rows': `${clean.replaceAll('\n', '\n\n  \n,,,,\n')},,\n`,
  'empty columns': csv(table.map(([id, ...rest]) => ['', id, '', ...rest, '', ''])),
  'a delimiter after each row but the header': csv(table.map((row, index) => (index ? [...row, ''] : row))),
  'an unnamed index column': `${csv(table.map((row, index) => [index ? `${index - 1}` : '', ...row]))}6,,,,,\n`,
  'an index column with no cell in the header': csv(
    table.map((row, index) => (index ? [`${index}`, ...row] : row)),
  ),
  'extra columns': csv(
    table.map((row, index) => [index ? '5' : 'lot', ...row, '"a\r\n""b"", c"']),
    ';',
  ),
  'a bare quote in an extra column': csv(table.map((row) => [...row, '5" disk'])),
  'an extra column that most rows leave off': clean.replace('value', 'value,note'),
  'another column order': csv(table.map((row) => row.toReversed())),
  'case and spaces in the header': clean.replace(HEADER, ' ID ,Side,ARRIVAL\u00a0," Departure ",\u200bValue'),
  'spaces around every cell': clean.replaceAll(',', ' , '),
  'spaces around quoted cells': csv(table.map((row) => row.map((cell) => ` "${cell}" `))),
  'case and spaces in sides': csv(sides('" BUYER "', ' Seller')),
  'buy and sell': csv(sides('buy', 'Sell')),
  'bid and ask': csv(sides('Bid', 'ask')),
  'b and s': csv(sides('B', 's')),
  'negative costs': csv(costs((cost) => `-${cost}`)),
  'negative costs with a true minus sign': csv(costs((cost) => `−${cost}`)),
  'negative costs in brackets': csv(costs((cost) => `($${cost})`)),
  'everything at once': iconv.encode(
    `\uFEFFsep=;\nMärkte;;\n\n${csv(
      money('de', 'EUR').map((row) => ['', ...row.toReversed()]),
      ';',
    )};;;\n`
      .replaceAll('buyer', ' Bid')
      .replaceAll('\n', '\r\n'),
    'utf-16le',
  ),
};

describe('a trader file', () => {
  it.each(Object.keys(FORMS))('gives the same traders with %s', async (form) => {
    expect(await read(FORMS[form])).toEqual(TRADERS);
  });

  it('numbers its rows from 1 if it has no id column, whatever its index says', async () => {
    const rows = table.map(([, ...rest], index) => [index ? `${index + 40}` : '', ...rest]);
    const traders = await read(`Title\n${csv(rows).replaceAll('\n', '\n\n')}`);
    expect(traders).toEqual(TRADERS.map((trader, index) => ({ ...trader, id: `${index + 1}` })));
  });

  it('may hold only a header', async () => {
    expect(await read(HEADER)).toEqual([]);
  });
});

describe('the decimal mark', () => {
  const file = (cells, delimiter = ',') =>
    csv([table[0], ...cells.map((cell, index) => [`b${index}`, 'b', '1', '1', cell])], delimiter);
  const valuesIn = async (text, options = {}) => (await read(text, options)).map(({ value }) => value);

  it.each([
    ['1,200', ','],
    ['1,200', ';'],
    ['1.200', ';'],
    ['1.200', '\t'],
    ['$1,200', ','],
  ])('is asked for once if %s stands between %j', async (cell, delimiter) => {
    const text = file(['7', cell, cell], delimiter);
    const message = await refusal(text);
    expect(message).toMatch(
      /traders.csv, line 3, column value: .* two ways.*--decimal point.*--decimal comma/,
    );
    const [point, comma] = cell.includes(',') ? [1200, 1.2] : [1.2, 1200];
    expect(await valuesIn(text, { decimal: 'point' })).toEqual([7, point, point]);
    expect(await valuesIn(text, { decimal: 'comma' })).toEqual([7, comma, comma]);
  });

  it.each([
    ['3.5', 1200, 3.5],
    ['3,5', 1.2, 3.5],
    ['0,125', 1.2, 0.125],
    ['1234,567', 1.2, 1234.567],
    ['1 234,567', 1.2, 1234.567],
    ['1,234,567', 1200, 1234567],
    ['1.234.567', 1.2, 1234567],
  ])('follows from %s, above or below', async (proof, settled, value) => {
    expect(await valuesIn(file(['1,200', proof], ';'))).toEqual([settled, value]);
    expect(await valuesIn(file([proof, '1,200']))).toEqual([value, settled]);
  });

  it('follows from the periods if no value tells', async () => {
    expect(await valuesIn('side;arrival;departure;value\nb;1,0;2,0;1,200')).toEqual([1.2]);
  });

  it('is a point in plain CSV, unless some number holds a comma', async () => {
    expect(await valuesIn(file(['1.200', '12.345']))).toEqual([1.2, 12.345]);
    expect(await valuesIn(file(['1.200', '3,5']))).toEqual([1200, 3.5]);
    expect(await refusal(file(['1.200', '1,200']))).toContain('--decimal');
  });

  it('must be the same for all values, and agree with the option', async () => {
    expect(await refusal(file(['1,5', '2.5'], ';'))).toMatch(
      /line 3, column value: .*line 2 needs a decimal comma/,
    );
    expect(await refusal(file(['2.5']), { decimal: 'comma' })).toContain('--decimal says comma');
  });

  it.each([
    '1,2,3',
    '1.2.3',
    '12 34',
    '1,200 300',
    '1.200,5.0',
    '0x10',
    '5%',
    '10k',
    '10²',
    '--5',
    '5-',
    '1e',
    '$',
    'Fr.50',
  ])('does not make a number of %s', async (cell) => {
    expect(await refusal(file([cell], ';'))).toMatch(/line 2, column value: .* not a number/);
  });
});

describe('an encoding that the file does not mark', () => {
  const withId = (id, encoding) => iconv.encode(`${HEADER}\n${id},b,1,1,5\n`, encoding);

  it.each(['José Muñoz', 'Šárka', 'Ääkkönen', 'Conceição', 'äöüß', 'Œuvre – 5 €', 'Nº 4', 'Þórður'])(
    'is Windows-1252 for %s',
    async (id) => {
      expect((await read(withId(id, 'windows-1252')))[0].id).toBe(id);
    },
  );

  it.each([
    ['Покупатель', 'windows-1251'],
    ['Αγοραστής', 'windows-1253'],
    ['Małgorzata', 'windows-1250'],
    ['買い手', 'shift_jis'],
    ['买家', 'gbk'],
  ])('is asked for when an id is %s in %s', async (id, encoding) => {
    expect(await refusal(withId(id, encoding))).toMatch(/not UTF-8.*--encoding/);
    expect((await read(withId(id, encoding), { encoding }))[0].id).toBe(id);
  });

  it('does not matter if only a title is in it', async () => {
    expect(await read(iconv.encode(`Покупатели\n${HEADER}\nb,b,1,1,5`, 'windows-1251'))).toHaveLength(1);
  });

  it('must exist, and fit the ids', async () => {
    expect(await refusal(clean, { encoding: 'klingon' })).toContain('no encoding "klingon"');
    expect(await refusal(FORMS['Windows-1252'], { encoding: 'utf-8' })).toContain('not valid utf-8');
  });
});
