/** Summaries that strain the renderer, for the tests in Node and in a browser. */

export const HOSTILE = [
  '<script>alert(1)</script>',
  '=1+1',
  '"><img src=x onerror=alert(1)>',
  '</title></svg>&amp;]]>',
  '__proto__',
  "datum.x'\\",
  'bell\u0007 half\ud800',
  '買い手の戦略',
];

const upTo = (length) => Array.from({ length }, (_, at) => at);
const FEW = ['truthful', 'zip', 'shade'];
const LONG = upTo(30).map((at) =>
  at % 3
    ? `entrant-${at}`
    : `chain-windowed-mcafee:variant=strict,clearEvery=4,settlement=immediate,window=${at}`,
);

export const intervals = (labels, size = 0.01) => ({
  type: 'intervals',
  name: 'intervals',
  title: 'Gain over the truth, with 95% intervals, under a mechanism with a rather long name',
  axis: { title: 'Gain as a share of the optimum' },
  reference: 0,
  rows: labels.map((label, at) =>
    at === 4
      ? { label, value: null, low: null, high: null }
      : { label, value: (3 - at) * size, low: (1 - at) * size, high: (5 - at) * size },
  ),
});

export const lines = (labels, y, scale = 'linear') => ({
  type: 'lines',
  name: 'lines',
  title: 'Lines',
  x: { title: 'Inter-arrival time' },
  y: { title: 'Allocative efficiency', scale },
  series: labels.map((label, series) => ({
    label,
    points: upTo(8).map((at) =>
      series === 1 && (at === 1 || at === 5)
        ? { x: (at + 1) / 5, y: null }
        : { x: (at + 1) / 5, y: y(series, at), low: 0.97 * y(series, at), high: 1.03 * y(series, at) },
    ),
  })),
});

export const bars = (labels, values) => ({
  type: 'bars',
  name: 'bars',
  title: 'Bars',
  axis: { title: 'Money' },
  rows: values.map((value, at) => ({ label: labels[at], value })),
});

export const stacks = (labels) => ({
  type: 'stacks',
  name: 'stacks',
  title: 'Stacks',
  axis: { title: 'Share of the optimum', domain: [0, 1] },
  parts: [{ label: 'achieved', tone: 'faint' }, { label: 'refused' }, { label: 'matching' }],
  rows: labels.map((label, at) => ({
    label,
    shares: at === 2 ? [null, null, null] : [0.2 + at / 5, 0.01, 0.79 - at / 5],
  })),
});

export const matrix = (labels) => ({
  type: 'matrix',
  name: 'matrix',
  title: 'Head to head',
  rowTitle: 'agent',
  columnTitle: 'opponent',
  valueTitle: "The row's lead over the column",
  labels,
  cells: labels.map((_, row) => labels.map((_, column) => (row === column ? null : (column - row) * 0.0123))),
});

export const timeline = (ids, first = 1, size = 1) => ({
  type: 'timeline',
  name: 'timeline',
  title: 'Stays',
  stays: ids.map((id, at) => ({
    id,
    side: at % 2 ? 'seller' : 'buyer',
    arrival: first + Math.floor(at / 2),
    departure: first + at + 1,
    value: (10 - at) * size,
    status: at < 2 ? 'traded' : 'priced-out',
    ...(at === 0 && {
      highlight: true,
      claim: { arrival: first + 1, departure: first + 1, value: 6.5 * size },
    }),
  })),
  matches:
    ids.length < 2
      ? []
      : [{ period: first + 1, buyer: ids[0], seller: ids[1], buyerPrice: 9.5 * size, sellerPrice: 9 * size }],
});

export const summaryOf = (charts, rest = {}) => ({
  title: 'A title',
  answer: 'The answer.',
  sections: [{ title: 'A section', charts, ...rest }],
});

export const SAMPLES = {
  crowded: summaryOf(
    [
      intervals(LONG),
      lines(LONG.slice(0, 15), (series, at) => 0.9 - series * 0.05 - (at * (series % 4)) / 100),
      matrix(LONG.slice(1, 8)),
      matrix(LONG),
      stacks(LONG.slice(0, 7)),
      { ...matrix(FEW), columnLabels: LONG.slice(0, 3) },
    ],
    { table: { name: 'wide', columns: LONG.map((title) => ({ title })), rows: [upTo(30)] } },
  ),
  extreme: summaryOf([
    lines(FEW, (series, at) => 10 ** (at * 41 - 9 + series), 'log'),
    lines(FEW, (series, at) => (series + at) * 1e280),
    lines(FEW, (series, at) => series * at * 1e-9, 'log'),
    lines(['flat'], () => 0),
    intervals(FEW, 1e-9),
    bars(FEW, [1.234567e280, -3e279, 1e-9]),
    bars(FEW, [0, 0, 0]),
    matrix(FEW),
    timeline(['A', 'B', 'C'], 1_000_000_000, 1.234567e279),
  ]),
  empty: summaryOf([intervals([]), lines([], () => 0), bars([], []), matrix([]), timeline([])], {
    table: { name: 'empty', columns: [{ title: 'agent' }], rows: [] },
  }),
  hostile: {
    title: HOSTILE.join(' '),
    answer: HOSTILE.join(' '),
    sections: [
      {
        title: HOSTILE[2],
        paragraphs: HOSTILE,
        charts: [
          intervals(HOSTILE),
          lines(HOSTILE, (series, at) => series + at),
          bars(HOSTILE, upTo(HOSTILE.length)),
          matrix(HOSTILE),
          timeline(HOSTILE),
        ].map((chart, at) => ({ ...chart, title: HOSTILE[at] })),
        table: {
          name: '../names',
          columns: [{ title: HOSTILE[1] }, { title: 'gain' }],
          rows: HOSTILE.map((text) => [text, -1.5]),
        },
        notes: [HOSTILE.join('\n  ')],
        verbatim: [...HOSTILE, 'x'.repeat(300)],
      },
    ],
  },
};
