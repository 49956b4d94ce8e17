import type { Trader } from '../../sdk/index.js';
import { InputError, LIMITS } from '../../engine/index.js';
import { quoted } from '../core/format.js';
import type { RawText } from '../core/host.js';
import { BEFORE_OPENING } from './events.js';
import { faultOf, Omissions, type Fault, type LeftOut } from './left-out.js';
import { orderTable } from './order-table.js';
import type { LoggedOrder } from './orders.js';
import { OrderReader, type ReadLimits } from './read-orders.js';
import type { ImportSettings } from './settings.js';
import { BILLION } from './time-reader.js';

/** An order in periods and lots. */
export interface Placed extends Omit<Trader, 'owner'> {
  readonly order: Readonly<LoggedOrder>;
  readonly lots: number;
  /** The part of its quantity that fills no lot, in lots. */
  readonly remainder: number;
  /** Whether its departure comes from `stay`, and whether from `maxStay`. */
  readonly assumed: boolean;
  readonly cut: boolean;
}

const NEGATIVE =
  'Values are never negative here. To keep prices below 0, add one amount to every price in the file. If the sign only marks a seller, remove it.';

/** The orders of a text as traders. It refuses a text that it cannot make sense of. */
export class Conversion {
  readonly reader: OrderReader;
  readonly leftOut: readonly LeftOut[];
  /** The first seller's line, if all sellers' values are negative, as the paper writes them. */
  readonly negativeSellerLine: number | undefined;
  readonly hasOwners: boolean;
  /** When period 1 starts. */
  private readonly origin: bigint;
  private readonly ownersGiven: boolean;

  constructor(
    private readonly file: string,
    raw: RawText,
    private readonly settings: ImportSettings,
    limits: ReadLimits,
  ) {
    const table = orderTable(file, raw, settings);
    const omissions = new Omissions(file, settings.skipBadRows);
    this.reader = new OrderReader(file, table, settings, omissions, limits);
    // Only a trader file follows the paper. In a column of prices, -20 is a price.
    this.negativeSellerLine =
      table.header.names[table.places.value] === 'value' ? this.paperSigns() : undefined;
    for (const [id, order] of this.reader.orders) {
      const fault = this.faultIn(id, order);
      if (!fault) continue;
      omissions.reject(fault, order.rows);
      this.reader.orders.delete(id);
    }
    omissions.throwIfAny();

    let earliest: bigint | undefined;
    for (const [, { arrival }] of this.reader.orders)
      if (earliest === undefined || arrival < earliest) earliest = arrival;
    // Times that are periods already stay as they are, unless they count from 0.
    this.origin = this.reader.times.length === undefined && earliest !== 0n ? BILLION : (earliest ?? 0n);

    let [traders, several] = [0, false];
    for (const placed of this.placed()) {
      const { lots, order } = placed;
      if (lots > 0) this.checkLimits(placed);
      else {
        const problem = `The quantity ${order.quantity} is less than the lot of ${settings.lot}.`;
        omissions.count(faultOf(order.line, 'quantity', problem, 'below-one-lot'), order.rows);
      }
      traders += lots;
      several ||= lots > 1;
    }
    this.leftOut = omissions.all;
    this.ownersGiven = table.places.owner >= 0;
    this.hasOwners = this.ownersGiven || several;
    this.checkCount(traders);
  }

  get start(): string | null {
    return this.reader.times.length === undefined ? null : this.reader.times.describe(this.origin);
  }

  /** Every order, in the order of the file, including those smaller than one lot. */
  *placed(): Generator<Placed> {
    const { stay, maxStay = Infinity, lot } = this.settings;
    const length = this.reader.times.length ?? BILLION;
    const periodOf = (time: bigint): number => Number((time - this.origin) / length) + 1;
    for (const [id, order] of this.reader.orders) {
      const arrival = periodOf(order.arrival);
      const open = this.reader.isLog
        ? order.rows === 1 && order.lastEvent !== 'closes'
        : order.departure === undefined;
      const assumed = open && stay !== undefined;
      const whole = assumed ? stay : periodOf(order.departure!) - arrival;
      const exact = order.quantity / lot;
      // In floating point, 0.3 / 0.1 is just below 3.
      const units = Number.isInteger(exact) ? exact : Number(exact.toPrecision(15));
      yield {
        id,
        side: order.side,
        arrival,
        departure: arrival + Math.min(whole, maxStay),
        value: Math.abs(order.value),
        order,
        lots: Math.floor(units),
        remainder: units % 1,
        assumed,
        cut: whole > maxStay,
      };
    }
  }

  /** An order of several lots gives the traders `id#1`, `id#2` and so on, with the id as their owner if they have no other. */
  *traders(): Generator<Trader & { readonly owner: string }> {
    let mark = '#';
    for (const id of this.reader.orders.ids()) while (id.includes(mark)) mark += '#';
    for (const { id, side, arrival, departure, value, order, lots } of this.placed()) {
      const owner = order.owner || (this.ownersGiven ? `order ${id}` : id);
      for (let lot = 1; lot <= lots; lot++) {
        yield { id: lots > 1 ? `${id}${mark}${lot}` : id, side, arrival, departure, value, owner };
      }
    }
  }

  private paperSigns(): number | undefined {
    let first: number | undefined;
    for (const [, { side, value, line, fault }] of this.reader.orders) {
      if (fault) continue;
      if (side === 'seller' ? value > 0 : value < 0) return undefined;
      if (value < 0) first ??= line;
    }
    return first;
  }

  private faultIn(id: string, { fault, line, value, arrival }: LoggedOrder): Fault | undefined {
    const { times, isLog, midnight } = this.reader;
    if (fault && fault.cause !== BEFORE_OPENING) {
      const problem = `${fault.problem} This is the first event of the order ${quoted(id)}, which gives its terms.`;
      return { ...fault, problem };
    }
    // Times that pass midnight have a notice of their own.
    if (fault && !midnight.line) return fault;
    if (times.isPlaceholder(arrival)) {
      const problem = `${times.describe(arrival)} is a placeholder for a missing date, since the file's other times are decades later. Write the real time.`;
      return faultOf(line, isLog ? 'time' : 'arrival', problem);
    }
    if (value >= 0 || this.negativeSellerLine) return undefined;
    return faultOf(line, 'value', `${value} is negative. ${NEGATIVE}`, 'negative-value');
  }

  private checkLimits({ arrival, departure, order }: Placed): void {
    const where = `${this.file}, line ${order.line}`;
    if (departure > LIMITS.period) {
      throw new InputError(
        `${where}: Its period is past the limit of ${LIMITS.period.toExponential()}. Give a longer --period-length.`,
      );
    }
    if (departure - arrival > LIMITS.patience) {
      throw new InputError(
        `${where}: The order stays ${departure - arrival} periods, past the limit of ${LIMITS.patience}. Give a longer --period-length, or --max-stay.`,
      );
    }
  }

  private checkCount(traders: number): void {
    if (traders > LIMITS.traders) {
      throw new InputError(
        `${this.file} would give ${traders} traders, past the limit of ${LIMITS.traders}. Give a larger --lot.`,
      );
    }
    if (traders > 0) return;
    const causes = this.leftOut.map(({ cause, line, problem }) => {
      return `\n  line ${line}: ${problem}${cause === 'below-one-lot' ? ' Give a smaller --lot.' : ''}`;
    });
    throw new InputError(
      `${this.file} gives no trader${causes.length > 0 ? `, since every row is left out:${causes.join('')}` : ': it has no rows under its header.'}`,
    );
  }
}
