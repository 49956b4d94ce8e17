import type { Side } from '../../sdk/index.js';
import { LIMITS } from '../../engine/index.js';
import { unescapeFormula } from '../core/formula-escape.js';
import { isPrice, placeByMeaning } from '../trader-files/meanings.js';
import { NumberReader } from '../trader-files/number-reader.js';
import { quoted } from '../core/format.js';
import { isMarketOrder, isRejection, Signs } from '../trader-files/signs.js';
import { isNoDate } from './dates.js';
import { eventReader, follows, joined, type EventOrder } from './events.js';
import { faultOf, RowFault, type Fault, type Omissions } from './left-out.js';
import { lostDigits, lostValue } from './lost-cells.js';
import { MidnightWatch } from './midnight.js';
import type { OrderTable } from './order-table.js';
import { detached, Orders, type LoggedOrder } from './orders.js';
import type { ImportSettings } from './settings.js';
import { BILLION, TimeReader } from './time-reader.js';
import { UnusedColumns } from './unused-columns.js';
import { RowFilter } from './where.js';

type Cells = readonly string[];

const REJECTED = 'The log says that this was rejected.';

export interface ReadLimits {
  /** Read no more rows than this, as a trial. */
  readonly rows?: number;
  readonly checkMemory?: (held: number) => void;
}

/** Gathers a table's rows into orders. It holds the orders, and never the rows. */
export class OrderReader {
  readonly orders = new Orders();
  /** Each owner's name by its cell, so that orders share one string. */
  readonly owners = new Map<string, string>();
  readonly times: TimeReader;
  readonly isLog: boolean;
  readonly signs: Signs;
  readonly midnight: MidnightWatch;
  readonly unused: UnusedColumns;
  readonly filter: RowFilter;
  rows = 0;
  /** The rows that `--where` kept, which number the orders of a file with no ids. */
  private kept = 0;
  /** The columns that give an order's terms and times. */
  private readonly used: readonly { column: string; place: number }[];
  private readonly fault: RowFault;
  private readonly numbers: NumberReader;
  private readonly eventPlace: number;
  private readonly kindOf = eventReader();
  /** The time of each id's latest rejection. */
  private readonly rejections = new Map<string, { time: bigint; line: number }>();
  private readonly eventOrder: EventOrder;

  constructor(
    file: string,
    readonly table: OrderTable,
    private readonly settings: ImportSettings,
    private readonly omissions: Omissions,
    { rows: mostRows, checkMemory = () => undefined }: ReadLimits,
  ) {
    const { places, spare } = table;
    const { names, titles } = table.header;
    this.filter = new RowFilter(file, titles, settings.where ?? []);
    const { conditions } = this.filter;
    if (conditions.length > 0) table.excludes = (cells) => this.filter.whyExcluded(cells) !== undefined;
    this.used = Object.entries(places)
      .map(([column, place]) => ({ column: column.replace('Clock', ''), place }))
      .filter(({ column, place }) => place >= 0 && column !== 'id');
    this.fault = new RowFault(file);
    this.numbers = new NumberReader(table, this.fault, settings.decimal);
    this.times = new TimeReader(table, this.numbers, this.fault, settings);
    this.isLog = places.time >= 0;
    const spareNames = names.map((name, place) => (spare.includes(place) ? name : ''));
    this.eventPlace = placeByMeaning('event', spareNames);
    const hasIds = places.id >= 0 || placeByMeaning('id', names) >= 0;
    const mayBeTotal = settings.columns.value === undefined && places.quantity >= 0;
    this.signs = new Signs(titles, {
      price: mayBeTotal ? spare.filter((place) => isPrice(names[place])) : [],
      quantity: places.quantity < 0 ? spare : [],
      days: spare,
      markets: spare,
      marketOrder: spare,
      ...(!this.isLog && {
        repeatedId: spare,
        events: hasIds ? [] : spare,
        rejection: spare,
        total: [...spare, places.id, places.owner],
      }),
    });
    this.midnight = new MidnightWatch(!this.isLog);
    const chosen = conditions.filter(({ wanted }) => wanted.size > 0).map(({ place }) => place);
    if (this.isLog) chosen.push(this.eventPlace);
    const unused = spare.filter((place) => titles[place] && !chosen.includes(place));
    this.unused = new UnusedColumns(titles, unused);
    this.eventOrder = { newestFirst: this.isLog && this.runsBackwards(), slack: this.times.slack };
    let held = 0;
    for (const { cells, line } of table.rows({ excludedToo: true })) {
      this.read(cells, line);
      if (this.kept === mostRows) break;
      if (Math.max(this.orders.size + this.rejections.size, this.owners.size) > held) checkMemory(++held);
    }
    this.dropRejected();
  }

  /** Notes the first cell that is needed and that a spreadsheet has spoilt. */
  private noteLostCells(cells: Cells, line: number): void {
    for (const { column, place } of this.used) {
      const cell = cells[place] ?? '';
      const problem = lostValue(cell, place, line) ?? (column === 'owner' ? lostDigits(cell) : undefined);
      if (problem) return this.fault.add(line, column, problem);
    }
  }

  /** Drops each order that was only placed and then rejected, since it never stood in the market. */
  private dropRejected(): void {
    for (const [id, { time, line }] of this.rejections) {
      const order = this.orders.get(id);
      if (!order || follows(order.lastEvent)) continue;
      const cameLater =
        time === order.departure
          ? line > order.line !== this.eventOrder.newestFirst
          : time > order.departure!;
      if (!cameLater) continue;
      this.omissions.count(faultOf(line, undefined, REJECTED, 'rejected'), order.rows);
      this.orders.delete(id);
    }
  }

  /** A rejection is not an event of its order. If it rejects a change or a cancellation, the order stands. */
  private reject(id: string, { arrival: time, line, firstEvent }: LoggedOrder): void {
    this.omissions.count(faultOf(line, undefined, REJECTED, 'rejected'), 1);
    if (follows(firstEvent)) return;
    if (time >= (this.rejections.get(id)?.time ?? time)) this.rejections.set(detached(id), { time, line });
  }

  private says(cells: Cells, test: (cell: string) => boolean): boolean {
    return this.table.spare.some((place) => test(cells[place] ?? ''));
  }

  /** Whether the log has its newest event first, which decides between events of one moment. */
  private runsBackwards(): boolean {
    let [previous, fell]: [bigint | undefined, boolean] = [undefined, false];
    for (const { cells, line } of this.table.rows()) {
      if (!cells || this.table.shapeProblem(cells)) continue;
      const time = this.times.read(this.times.textOf(cells, 'time'), line, 'time');
      if (this.fault.take() || time === undefined) continue;
      if (previous !== undefined && time > previous) return false;
      fell ||= previous !== undefined && time < previous;
      previous = time;
    }
    return fell;
  }

  private read(cells: Cells | null, line: number): void {
    const { table, omissions } = this;
    this.rows++;
    const excluded = cells && this.filter.whyExcluded(cells);
    if (excluded) return omissions.count(faultOf(line, undefined, excluded, 'where'), 1);
    this.kept++;
    const rowProblem = table.shapeProblem(cells) ?? this.filter.lostCell(cells!, line);
    if (!cells || rowProblem) return omissions.reject(faultOf(line, undefined, rowProblem!));
    this.unused.note(cells);
    const { id: idPlace } = table.places;
    const id = idPlace < 0 ? String(this.kept) : unescapeFormula(cells[idPlace] ?? '');
    const idProblem = id === '' ? 'The id is missing.' : (lostValue(id, idPlace, line) ?? lostDigits(id));
    if (idProblem) return this.refuse(faultOf(line, 'id', idProblem), cells);
    this.noteLostCells(cells, line);
    const column = this.isLog ? 'time' : 'arrival';
    const arrival = this.times.read(this.times.textOf(cells, column), line, column);
    if (arrival === undefined) return this.refuse(this.fault.take()!, cells);
    const departure = this.isLog ? arrival : this.departure(cells, line, arrival);
    const order = this.orderOf(cells, line, arrival, departure);
    if (this.times.areTimesOfDay) this.midnight.note(Number(arrival / BILLION), line);
    if (this.isLog && this.says(cells, isRejection)) return this.reject(id, order);
    if (order.fault?.cause !== 'market-order') this.signs.note(cells, line);

    const known = this.orders.get(id);
    if (known && this.isLog) return this.orders.set(id, joined(known, order, this.eventOrder));
    if (order.fault && !this.isLog) return omissions.reject(order.fault);
    if (!known) return this.orders.set(id, order);
    const problem = `The id ${quoted(id)} is repeated from line ${known.line}. If such rows are one order's events, name the column time in place of arrival. If they are one person's orders, name this column owner.`;
    omissions.reject(faultOf(line, 'id', problem, 'repeated-id'));
  }

  /** A row that has no side either may be no order at all. */
  private refuse(fault: Fault, cells: Cells): void {
    const { sideIn, places } = this.table;
    const hint = sideIn(cells[places.side]) ? '' : ' If the row holds a total, units or a note, remove it.';
    this.omissions.reject({ ...fault, problem: fault.problem + hint });
  }

  private departure(cells: Cells, line: number, arrival: bigint): bigint | undefined {
    const text = this.table.places.departure < 0 ? '' : this.times.textOf(cells, 'departure');
    if (text === '' || isNoDate(text)) {
      if (this.settings.stay !== undefined) return undefined;
      const cause = text ? `${quoted(text)} is a placeholder for a missing date` : 'The departure is missing';
      return this.fault.add(line, 'departure', `${cause}. Give such rows a --stay.`);
    }
    const departure = this.times.read(text, line, 'departure');
    if (departure === undefined || departure >= arrival) return departure;
    const fix = this.times.areTimesOfDay
      ? ' If it is after midnight, give the times their dates, or write 01:00 as 25:00:00.'
      : '';
    const problem = `The departure, ${quoted(text)}, is before the arrival.${fix}`;
    return this.fault.add(line, 'departure', problem, 'departs-before-arrival');
  }

  private orderOf(cells: Cells, line: number, arrival: bigint, departure: bigint | undefined): LoggedOrder {
    const { places } = this.table;
    const side = this.side(cells[places.side], line);
    if (!/[1-9]/.test(cells[places.value] ?? '') && this.says(cells, isMarketOrder)) {
      const problem =
        'A market order has no price to use as its value. Write the worst price that it would accept.';
      this.fault.add(line, 'value', problem, 'market-order');
    }
    const value = this.amount(cells[places.value], line, 'value');
    const quantity = places.quantity < 0 ? 1 : this.amount(cells[places.quantity], line, 'quantity');
    const event = this.isLog && this.eventPlace >= 0 ? this.kindOf(cells[this.eventPlace]) : undefined;
    return {
      line,
      side: side ?? 'buyer',
      value,
      quantity,
      owner: places.owner < 0 ? '' : this.owner(cells[places.owner]),
      fault: this.fault.take(),
      firstEvent: event,
      arrival,
      departure,
      rows: 1,
      lastEvent: event,
      repriced: false,
      reused: false,
    };
  }

  private side(cell = '', line: number): Side | undefined {
    const side = this.table.sideIn(cell);
    if (side) return side;
    const problem = `${quoted(cell)} is not a side. Give the file's words for the sides, as --sides buyer=WORD,seller=WORD.`;
    return this.fault.add(line, 'side', cell === '' ? 'The side is missing.' : problem);
  }

  private amount(cell = '', line: number, column: 'value' | 'quantity'): number {
    const amount = this.numbers.read(cell, line, column) ?? NaN;
    if (Math.abs(amount) > LIMITS.value) {
      this.fault.add(line, column, `${quoted(cell)} is past the limit of ${LIMITS.value}.`);
    } else if (amount < 0 && column === 'quantity') {
      this.fault.add(line, column, `${quoted(cell)} is negative. Give a quantity of 0 or more.`);
    }
    return amount;
  }

  /** An accent may be typed as part of its letter or after it. Both give the owner that came first. */
  private owner(cell = ''): string {
    const key = cell.normalize();
    if (!this.owners.has(key)) this.owners.set(detached(key), unescapeFormula(detached(cell)));
    return this.owners.get(key)!;
  }
}
