import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import * as agents from '../../agents/index.js';
import { list, run } from '../../arenas/node/index.js';
import { mechanisms } from '../../engine/index.js';
import { folderWith } from './cli.js';
import { commandJson, commandLine } from './in-process.js';

/** Trade reduction gives up the second pair, whose values are the prices of the first. */
const TRADERS = `id,side,arrival,departure,value
=ann,buyer,1,1,10
bob,buyer,1,1,8
Чен,seller,1,1,1
dee,seller,1,1,2
`;
const COMMAND = 'run --mechanism chain-trade-reduction --traders traders.csv';

describe('run', () => {
  it('gives the figures, outcomes and events of a worked example', async () => {
    const folder = folderWith({ 'traders.csv': TRADERS });
    const saved = (name) => readFileSync(join(folder, name), 'utf8').trimEnd().split('\n');
    const result = await commandJson(`${COMMAND} --outcomes outcomes.csv --events events.jsonl`, {
      cwd: folder,
    });
    expect(result).toMatchObject({
      format: 1,
      command: 'run',
      config: {
        mechanism: { label: 'chain-trade-reduction' },
        market: { file: 'traders.csv', patience: 0 },
        seed: 1,
      },
      ...{ traders: 4, trades: 1, optimum: 15, surplus: 9 },
      ...{ allocative: 9 / 15, net: expect.closeTo(3 / 15, 12), revenue: 6 / 15 },
    });
    expect(saved('outcomes.csv')).toEqual([
      'id,side,agent,arrival,departure,value,status,period,price,utility,claimed_arrival,claimed_departure,claimed_value,reason,needed',
      "'=ann,buyer,truthful,1,1,10,traded,1,8,2,1,1,10,,",
      expect.stringMatching(/^bob,buyer,truthful,1,1,8,priced-out,1,,0,1,1,8,".*buyers' price.*",10$/),
      expect.stringMatching(/^dee,seller,truthful,1,1,2,priced-out,1,,0,1,1,2,".*sellers' price.*",1$/),
      'Чен,seller,truthful,1,1,1,traded,1,2,1,1,1,1,,',
    ]);

    const events = saved('events.jsonl').map((line) => JSON.parse(line));
    const ofType = (wanted) => events.filter(({ type }) => type === wanted);
    expect(events[0]).toMatchObject({ type: 'tick', period: 1 });
    expect(['arrival', 'order', 'outcome'].map((type) => ofType(type).length)).toEqual([4, 4, 4]);
    expect(ofType('book')[0]).toMatchObject({
      bids: [{ value: 10 }, { value: 8 }],
      asks: [{ value: 1 }, { value: 2 }],
    });
    expect(ofType('fill')).toEqual([
      { type: 'fill', period: 1, buyer: '=ann', seller: 'Чен', buyerPrice: 8, sellerPrice: 2 },
    ]);
  });

  it('prints the same figures for the same traders, in any form and order', async () => {
    const saved =
      'Value;Side;ID;Arrival;Departure\r\n-2;ask;dee;1;1\r\n-1;ask;Чен;1;1\r\n8,000;bid;bob;1;1\r\n10;bid;=ann;1;1';
    const clean = await commandLine(`${COMMAND} --json`, { cwd: folderWith({ 'traders.csv': TRADERS }) });
    const folder = folderWith({ 'traders.csv': iconv.encode(saved, 'windows-1251') });
    const other = await commandLine(`${COMMAND} --json --decimal comma --encoding windows-1251`, {
      cwd: folder,
    });
    expect(other.status, other.stderr).toBe(0);
    const expected = JSON.parse(clean.stdout);
    expect(JSON.parse(other.stdout)).toEqual({
      ...expected,
      notices: [expect.objectContaining({ code: 'negative-costs' })],
      provenance: { ...expected.provenance, options: { decimal: 'comma', encoding: 'windows-1251' } },
    });
  });

  it('replays a generated market from its outcomes file', async () => {
    const outcomes = join(folderWith(), 'outcomes.csv');
    const { config, ...figures } = await run({ size: 200, seed: 7, outcomes });
    expect(figures.trades).toBeGreaterThan(0);
    expect(await run({ traders: outcomes, seed: 7, patience: config.market.patience })).toMatchObject(
      figures,
    );
  });
});

describe('list', () => {
  const namesOf = (plugins) => Object.values(plugins).map(({ name }) => name);

  it('shows every built-in plugin', async () => {
    const { status, stdout } = await commandLine('list');
    expect(status).toBe(0);
    for (const name of [...namesOf(mechanisms), ...namesOf(agents)])
      expect(stdout).toMatch(new RegExp(`^  ${name} `, 'm'));
  });

  it('gives the parameters of those that are named', async () => {
    const result = await list({ plugins: ['shade', 'chain-ewma'] });
    expect(result.agents).toMatchObject([{ name: 'shade', params: [{ name: 'margin', default: 0.05 }] }]);
    expect(result.mechanisms).toMatchObject([{ name: 'chain-ewma', guarantee: expect.any(String) }]);
    expect(result.mechanisms[0].params).toContainEqual(
      expect.objectContaining({
        name: 'variant',
        accepts: 'published | strict | lenient',
        default: 'published',
      }),
    );
  });
});
