import { Sum } from '../sum.js';
import type { TraderColumns } from './columns.js';
import { byFallingValue } from './value-order.js';

const FREE = -1;
const KEPT = -2;
const EXHAUSTED = 0x7fffffff;

/**
 * Items whose sellers stay about as long as each other, within a factor of 16. Those present in slots x to y all lie
 * from `from[x]` to before `to[y]`. Among all items, one long stay would stretch that range over most of the market.
 */
interface Shelf {
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** The last slot that begins by this period. It is `first` or a later one, and most often near it. */
function slotOf(period: number, slotPeriods: Float64Array, first: number, slots: number): number {
  let low = first;
  let high = Math.min(slots - 1, first + period - slotPeriods[first]);
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (slotPeriods[middle] <= period) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * A matching under construction. Each seller's item is held by nobody yet, the seller itself, or a buyer whose stay overlaps the seller's.
 * Time is counted in slots, one for each period in which somebody arrives: two stays that overlap share one.
 */
class Allocation {
  private readonly firstSlot: Int32Array;
  private readonly lastSlot: Int32Array;
  /** For a seller its own item; for a buyer the one it holds. Items are numbered by shelf, and then by arrival. */
  private readonly itemOf: Int32Array;
  private readonly holder: Int32Array;
  private readonly itemLastSlot: Int32Array;
  private readonly shelves: Shelf[] = [];
  /** A union-find forest that leads from any item to the next free one. */
  private readonly nextFree: Int32Array;
  /** The search that last reached each slot, or EXHAUSTED. */
  private readonly reachedIn: Int32Array;
  /** For a reached slot, a later one: all between them have the same mark in `reachedIn`. */
  private readonly skipTo: Int32Array;
  /** The buyer who takes over this buyer's item if the search succeeds through it. */
  private readonly successor: Int32Array;
  /** Triples of first slot, last slot, and the buyer whose stay reached them. */
  private readonly frontier: Int32Array;
  private frontierEnd = 0;
  private search = 0;

  constructor({ arrivals, departures, buys }: TraderColumns) {
    const count = buys.length;
    const slotPeriods = new Float64Array(count);
    this.firstSlot = new Int32Array(count);
    this.lastSlot = new Int32Array(count);
    this.itemOf = new Int32Array(count);
    let slots = 0;
    let items = 0;
    for (let trader = 0; trader < count; trader++) {
      if (trader === 0 || arrivals[trader] !== arrivals[trader - 1]) slotPeriods[slots++] = arrivals[trader];
      this.firstSlot[trader] = slots - 1;
      if (buys[trader]) this.itemOf[trader] = FREE;
      else items++;
    }

    const shelfOf = new Uint8Array(count);
    const sizes: number[] = [];
    for (let trader = 0; trader < count; trader++) {
      const first = this.firstSlot[trader];
      const last = (this.lastSlot[trader] = slotOf(departures[trader], slotPeriods, first, slots));
      if (buys[trader]) continue;
      const shelf = (shelfOf[trader] = (31 - Math.clz32((last - first) | 1)) >> 2);
      sizes[shelf] = (sizes[shelf] ?? 0) + 1;
    }

    this.holder = new Int32Array(items).fill(FREE);
    this.itemLastSlot = new Int32Array(items);
    let item = 0;
    sizes.forEach((size, shelf) => {
      const from = new Int32Array(slots).fill(item + size);
      const to = new Int32Array(slots);
      for (let trader = 0, covered = 0; trader < count; trader++) {
        if (!buys[trader] && shelfOf[trader] === shelf) {
          const last = (this.itemLastSlot[item] = this.lastSlot[trader]);
          while (covered <= last) from[covered++] = item;
          this.itemOf[trader] = item++;
        }
        to[this.firstSlot[trader]] = item;
      }
      this.shelves.push({ from, to });
    });

    this.nextFree = new Int32Array(items + 1);
    for (let item = 0; item <= items; item++) this.nextFree[item] = item;
    this.reachedIn = new Int32Array(slots);
    this.skipTo = new Int32Array(slots);
    this.successor = new Int32Array(count);
    this.frontier = new Int32Array(3 * slots);
  }

  /** Lets a seller keep its item, if a buyer who holds it can be given another. */
  keep(seller: number): boolean {
    const item = this.itemOf[seller];
    const buyer = this.holder[item];
    this.holder[item] = KEPT;
    if (buyer === FREE) this.nextFree[item] = item + 1;
    else if (!this.supply(buyer)) this.holder[item] = buyer;
    return this.holder[item] === KEPT;
  }

  /** Finds the buyer an item, moving other buyers along an augmenting path if need be. */
  supply(buyer: number): boolean {
    const { frontier, holder, itemLastSlot } = this;
    this.search++;
    this.frontierEnd = 0;
    if (this.reach(buyer, FREE)) return true;
    for (let at = 0; at < this.frontierEnd; at += 3) {
      const first = frontier[at];
      for (const { from, to } of this.shelves) {
        for (let item = from[first], end = to[frontier[at + 1]]; item < end; item++) {
          if (holder[item] < 0 || itemLastSlot[item] < first) continue;
          if (this.reach(holder[item], frontier[at + 2])) return true;
        }
      }
    }
    // No item ever becomes free again, so no later search can get anything from these slots.
    for (let at = 0; at < this.frontierEnd; at += 3) {
      for (let slot = frontier[at]; slot <= frontier[at + 1]; slot++) this.reachedIn[slot] = EXHAUSTED;
    }
    return false;
  }

  /** Adds the unreached slots of a buyer's stay to the search, and ends it if they hold a free item. */
  private reach(buyer: number, successor: number): boolean {
    const { reachedIn, skipTo, search } = this;
    const last = this.lastSlot[buyer];
    for (let slot = this.firstSlot[buyer]; slot <= last;) {
      if (reachedIn[slot] >= search) {
        const next = skipTo[slot];
        if (next <= last && reachedIn[next] === reachedIn[slot]) skipTo[slot] = skipTo[next];
        slot = skipTo[slot];
        continue;
      }
      const first = slot;
      while (slot <= last && reachedIn[slot] < search) reachedIn[slot++] = search;
      this.successor[buyer] = successor;
      const item = this.freeItem(first, slot - 1);
      if (item !== FREE) {
        this.handOver(item, buyer);
        return true;
      }
      for (let reached = first; reached < slot; reached++) skipTo[reached] = slot;
      this.frontier[this.frontierEnd++] = first;
      this.frontier[this.frontierEnd++] = slot - 1;
      this.frontier[this.frontierEnd++] = buyer;
    }
    return false;
  }

  private freeItem(firstSlot: number, lastSlot: number): number {
    const { nextFree } = this;
    for (const { from, to } of this.shelves) {
      for (let item = from[firstSlot], end = to[lastSlot]; item < end; item++) {
        while (nextFree[item] !== item) item = nextFree[item] = nextFree[nextFree[item]];
        if (item < end && this.itemLastSlot[item] >= firstSlot) return item;
      }
    }
    return FREE;
  }

  private handOver(freeItem: number, lastBuyer: number): void {
    this.nextFree[freeItem] = freeItem + 1;
    for (let buyer = lastBuyer, item = freeItem; buyer !== FREE; buyer = this.successor[buyer]) {
      const released = this.itemOf[buyer];
      this.itemOf[buyer] = item;
      this.holder[item] = buyer;
      item = released;
    }
  }
}

/** A best matching's worth, and how many pairs it has. Pairs that would gain nothing are left out. */
export interface Optimum {
  readonly surplus: number;
  readonly trades: number;
}

/**
 * The most surplus that any matching of overlapping stays can give (the paper's section 6.3), exactly.
 *
 * Every item ends with a buyer or with its own seller. The sets of traders who can all hold an item form a
 * transversal matroid, so it is optimal to take traders by falling value, each if there is room for it.
 */
export function offlineOptimum(traders: TraderColumns): Optimum {
  const { buys, values } = traders;
  const allocation = new Allocation(traders);
  const order = byFallingValue(traders);
  const trades = new Uint8Array(order.length);
  for (let at = 0; at < order.length; at++) {
    const trader = order[at];
    if (buys[trader] ? allocation.supply(trader) : !allocation.keep(trader)) trades[trader] = 1;
  }
  const surplus = new Sum();
  let pairs = 0;
  for (let trader = 0; trader < trades.length; trader++) {
    if (!trades[trader]) continue;
    surplus.add(buys[trader] ? values[trader] : -values[trader]);
    pairs += buys[trader];
  }
  return { surplus: surplus.total, trades: pairs };
}
