import { describe, expect, it } from 'vitest';
import { imported, refusal } from './helpers.js';

const log = (rows) => ['id,time,action,side,value,quantity', ...rows].join('\n');
const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));

describe('the events of a log, in any order of rows', () => {
  const seller = ['z,09:00:00,new,s,4,1', 'z,09:05:00,filled,s,4,0'];

  it.each([
    ['a fill at the instant of its placement', ['09:01:00,new,b,9,1', '09:01:00,filled,b,7,0'], '2,2', []],
    ['a fill stamped just before it', ['09:01:00.002,new,b,9,1', '09:00:59.998,filled,b,7,0'], '2,2', []],
    [
      'a part fill stamped just before it',
      ['09:01:00.002,new,b,9,1', '09:00:59.998,changed,b,9,1', '09:03:00,cancel,,,'],
      '2,4',
      [],
    ],
    [
      'three events of one instant',
      ['09:01:00,new,b,9,1', '09:01:00,changed,b,9,1', '09:01:00,cancel,,,'],
      '2,2',
      [],
    ],
    [
      'a fill at the instant of an unknown word',
      ['09:01:00,accepted,b,9,1', '09:01:00,filled,b,7,1'],
      '2,2',
      [],
    ],
    ['full-width words', ['09:01:00.002,ｎｅｗ,b,9,1', '09:00:59.998,ＦＩＬＬ,b,7,1'], '2,2', []],
    ['shortened words', ['09:01:00.002,enter,b,9,1', '09:00:59.998,EXEC,b,7,1'], '2,2', []],
    ['events with no known names', ['09:01:00,1,b,9,1', '09:01:00,4,b,7,0'], '2,2', []],
    [
      'an amendment that gives only the price',
      ['09:01:00,new,b,9,1', '09:02:00,amend,,,1', '09:03:00,amend,,15,', '09:04:00,cancel,,,'],
      '2,5',
      ['price-changed'],
    ],
  ])('may have %s', async (_, events, stay, codes) => {
    for (const rows of permutations(events.map((event) => `a,${event}`))) {
      expect(await imported(log([seller[0], ...rows, seller[1]]), { periodLength: '1m' })).toMatchObject({
        lines: ['z,seller,1,6,4', `a,buyer,${stay},9`],
        codes,
      });
    }
  });

  it('are refused if an order ends before it opens, as when the clocks go back', async () => {
    const rows = (summer, winter) => [
      `a,2024-10-27 02:40:00${summer},new,b,9,1`,
      `a,2024-10-27 02:10:00${winter},cancel,,,`,
    ];
    const options = { periodLength: '10m' };
    expect(await refusal(log(rows('', '')), options)).toMatch(
      /line 2.*line 3 ends at an earlier time.*clocks went back/,
    );
    expect(await refusal(log(rows('', '').reverse()), options)).toMatch(/line 3.*line 2 ends/);
    expect((await imported(log(rows('+02:00', '+01:00')), options)).lines).toEqual(['a,buyer,1,4,9']);
    const others = ['z,2024-10-27 02:00:00,new,s,4,1', ...rows('', '')];
    expect((await imported(log(others), { ...options, skipBadRows: true })).leftOut).toMatchObject([
      { cause: 'departs-before-arrival', rows: 2 },
    ]);
  });
});

describe('times of ten digits', () => {
  const at = (...times) => ['side,arrival,value', ...times.map((time) => `b,${time},5`)].join('\n');
  const hourly = { periodLength: '1h', stay: 0 };

  it.each([
    [
      [2025123101, 2025123124, 2026010101],
      [1, 24, 25],
    ],
    [
      [2025123101, 2025126701, 2025130301],
      [1, 2, 3],
    ],
    [
      [1701151230, 1701154830],
      [1, 2],
    ],
  ])('such as %j are in the hours %j', async (times, periods) => {
    const { lines } = await imported(at(...times), hourly);
    expect(lines.map((line) => Number(line.split(',')[2]))).toEqual(periods);
  });

  it.each([
    [[2025123199, 2025123102, 2025123103], /line 2.*is no date and hour.*give them a decimal/],
    [[2512310830, 2512310930], /year of two digits, or a Unix time/],
  ])('such as %j are refused', async (times, cause) => {
    expect(await refusal(at(...times), hourly)).toMatch(cause);
  });
});

it.each(['Msg', 'Message Type'])('finds the events in a column named %s', async (name) => {
  const text = `id,time,${name},side,value\na,1,fill,b,7\na,1,add,b,9`;
  expect((await imported(text)).lines).toEqual(['a,buyer,1,1,9']);
});

it('tells of a tape of limit orders and cancellations that is read as a list', async () => {
  const text = 'arrival,action,side,value\n1,limit,b,9\n1,limit,s,4\n2,cancel,b,9';
  expect((await imported(text, { stay: 0 })).codes).toEqual(['events-as-orders']);
});

describe('--where', () => {
  const rows = [
    'b,1,9,Bid,N,1',
    's,1,4,Bid,S,2',
    'b,1,9,Won,N,3',
    's,1,4,Won,S,4',
    'b,1,7,Bid,E,5',
    's,1,5,,N,6',
  ];
  const text = ['side,arrival,value,Stage,Part of Grid,No.', ...rows].join('\n');

  it('is prompted by the values of the columns that were not used', async () => {
    expect((await imported(text, { stay: 0 })).unused).toEqual([
      { column: 'Stage', values: ['Bid', 'Won', ''] },
      { column: 'Part of Grid', values: ['N', 'S', 'E'] },
      { column: 'No.', values: null },
    ]);
  });

  it.each([
    [['Stage=Bid'], [0, 1, 4]],
    [['stage != won'], [0, 1, 4, 5]],
    [
      ['Stage=Bid', 'Part of Grid!=S'],
      [0, 4],
    ],
    [
      ['5=N', '5=E'],
      [0, 2, 4, 5],
    ],
    [
      ['Stage!=', 'Stage!=Bid'],
      [2, 3],
    ],
    [['side=s'], [1, 3, 5]],
  ])('%j gives what the rows %j alone do', async (where, kept) => {
    const alone = await imported([text.split('\n')[0], ...kept.map((at) => rows[at])].join('\n'), {
      stay: 0,
    });
    expect(await imported(text, { stay: 0, where })).toMatchObject({
      lines: alone.lines,
      codes: alone.codes,
      rows: 6,
      leftOut: [{ cause: 'where', rows: 6 - kept.length }],
    });
  });

  it.each([[['Stage!=Wno']], [['Stage=Bid', 'Stage=Wno']], [['side=s', 'Stage!=Wno', '5!=E']]])(
    '%j tells of the one text that no row has',
    async (where) => {
      const { notices } = await imported(text, { stay: 0, where });
      expect(notices.filter(({ code }) => code === 'where-unmatched')).toEqual([
        { code: 'where-unmatched', message: expect.stringMatching(/--where "Stage!?=Wno"/) },
      ]);
    },
  );

  it('keeps other rows from spoiling those that it keeps', async () => {
    const mixed = 'side;arrival;value;symbol\nb;?;1.5;B\nb;7;1,250;A\ns;8;0,5;A\nTotal';
    expect(await imported(mixed, { stay: 0, where: ['symbol=A'] })).toMatchObject({
      lines: ['1,buyer,7,7,1.25', '2,seller,8,8,0.5'],
      codes: [],
    });
  });

  it.each([
    [text, 'Stage', /COLUMN=TEXT/],
    [text, 'Phase=Bid', /no column "Phase" for --where.*"Stage", "Part of Grid"/],
    [text, 'Stage=Bids', /every row is left out[^]*"Stage" has "Bid"/],
    [`${text}\nb,1,9,5,Bid,N,7`, 'Stage=Bid', /line 8: This row has 7 cells/],
  ])('is refused with the cause: %#', async (content, condition, cause) => {
    expect(await refusal(content, { stay: 0, where: [condition] })).toMatch(cause);
  });
});
