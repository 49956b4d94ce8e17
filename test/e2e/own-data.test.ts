import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { importTraders, run, sweep } from '../../arenas/node/index.js';
import { messageOf, refusal } from '../arenas/trader-files/read.js';
import { bin, folderWith } from './cli.js';
import { commandJson, commandLine } from './in-process.js';

const HEADER = 'id,side,arrival,departure,value';

const LOG = `order,time,price,size,event,direction
1,2026-03-29 00:59:00,12,2,deleted,ask
2,2026-03-29 01:00:00,10,2,created,bid
3,2026-03-29 01:30:00,7,1,created,ask
3,2026-03-29 01:31:00,7,0,deleted,ask
2,2026-03-29 03:00:00,10,0,deleted,bid
`;
const BIDS = 'Auction;;;\n;;;\nHour;Type;Energy;Price\n1;C;3,0;9,5\n1;V;2,0;4\n2;V;1,0;1,25\n';

const saved = (text) => join(folderWith({ "it's raw.csv": text }), "it's raw.csv");
const play = (traders, mechanism = 'greedy') => run({ traders, mechanism });

/** Runs the command with which a message ends, as a shell would, and gives the file that it wrote. */
function follow(message, env = {}) {
  const [, flags] = /\n {2}chainmarket (import .*)$/.exec(message);
  const { stdout, stderr } = spawnSync('sh', ['-c', `"$0" "$1" ${flags} --json`, process.execPath, bin], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout).config.to;
}

describe('a raw file', () => {
  it('of events is refused with its columns, and with a command that imports it in any time zone', async () => {
    const message = await messageOf(play(saved(LOG)));
    expect(message).toContain('line 1: The header has the columns "order", "time", "price", "size", "event"');
    for (const TZ of ['Europe/London', 'Asia/Kathmandu']) {
      const file = follow(message, { TZ });
      expect(readFileSync(file, 'utf8')).toContain('\n2#2,buyer,2,122,10,2\n3,seller,32,33,7,3\n');
      expect(await play(file)).toMatchObject({ traders: 5, trades: 1, surplus: 3 });
    }
  });

  it('of bids is too, under its titles', async () => {
    const message = await messageOf(play(saved(BIDS)));
    expect(message).toContain('line 3: The header has the columns "Hour", "Type", "Energy", "Price"');
    expect(await play(follow(message))).toMatchObject({ traders: 6, trades: 2, surplus: 11 });
  });

  it('is imported again from its result', async () => {
    const folder = folderWith({ 'bids.csv': BIDS });
    const flags = '--column arrival=Hour,side=Type,value=4,quantity=Energy --sides buyer=C,seller=V --stay 0';
    const first = await commandJson(`import bids.csv --to traders.csv ${flags}`, { cwd: folder });
    writeFileSync(join(folder, 'first.json'), JSON.stringify(first));
    expect(await commandJson('import --config first.json', { cwd: folder })).toEqual(first);
  });

  it('gets no guess at which of two unknown words is the buyer', async () => {
    expect(await refusal('Hour;Type;Price\n1;X;9\n1;Y;4')).toContain('--sides buyer=WORD,seller=WORD');
  });

  it('has its price suggested for the value, and not its volume', async () => {
    expect(await refusal('id,side,arrival,departure,volume,price\n1,b,1,2,50,9')).toContain(
      '(is it "price"?)',
    );
    expect(await refusal('id,side,arrival,departure,volume\n1,b,1,2,50')).not.toContain('is it');
  });

  it('is never overwritten, and a refused import leaves the earlier output as it was', async () => {
    const folder = folderWith({ 'raw.csv': LOG, 'earlier.csv': 'kept' });
    symlinkSync('raw.csv', join(folder, 'link.csv'));
    const file = join(folder, 'raw.csv');
    expect(await messageOf(importTraders({ file, to: join(folder, 'link.csv') }))).toContain(
      'would overwrite',
    );
    expect((await commandLine('import raw.csv --to earlier.csv', { cwd: folder })).status).toBe(2);
    expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
      'kept',
      LOG,
      LOG,
    ]);
  });
});

describe('a trader file', () => {
  it('with quantities keeps its figures, and has a notice whose command makes a trader of each unit', async () => {
    const { trades, notices } = await play(saved(`${HEADER},Qty\nb,buyer,1,1,10,30\ns,seller,1,1,4,20`));
    expect([trades, notices.map(({ code }) => code)]).toEqual([1, ['quantity-ignored']]);
    expect(await play(follow(notices[0].message))).toMatchObject({ trades: 20, surplus: 120 });
  });

  it('with negative asks keeps its figures, and has one notice though a sweep reads it often', async () => {
    const traders = saved(`${HEADER}\nb,buyer,1,1,30\ns,seller,1,1,-20`);
    const notice = {
      code: 'negative-costs',
      message: expect.stringMatching(/sign convention.*-20 on line 3/),
    };
    expect(await play(traders)).toMatchObject({ surplus: 10, notices: [notice] });
    const { notices } = await sweep({
      traders,
      mechanisms: ['greedy'],
      vary: { patience: [1, 2] },
      trials: 2,
    });
    expect(notices.filter(({ code }) => code === notice.code)).toEqual([notice]);
  });

  it('with one long stay has a notice that names the row, and whose command brings the lost trade back', async () => {
    const early = 'a,b,1,1,2\nb,b,1,1,2\nc,s,1,1,30\nd,s,1,1,30';
    const later = 'e,b,40,40,16\nf,b,40,40,9\ng,s,40,40,4\nh,s,40,40,13';
    const { trades, notices } = await play(
      saved(`${HEADER}\n${early}\n${later}\nslow,b,90,170,1`),
      'chain-mcafee',
    );
    expect([trades, notices[0].code]).toEqual([0, 'long-stay']);
    expect(notices[0].message).toMatch(/"slow", on line 10[^]*--max-stay 0/);
    expect((await play(follow(notices[0].message), 'chain-mcafee')).trades).toBe(1);
  });

  it('has no notice for quantities of 1, or if a run saved it', async () => {
    expect((await play(saved(`${HEADER},quantity\nb,buyer,1,1,10,1\ns,seller,1,1,4,1.0`))).notices).toEqual(
      [],
    );
    const outcomes = join(folderWith(), 'outcomes.csv');
    await run({
      size: 100,
      patience: 60,
      patienceDistribution: 'exponential',
      mechanism: 'greedy',
      outcomes,
    });
    expect((await play(outcomes)).notices).toEqual([]);
  });
});
