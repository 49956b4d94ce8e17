import type { BookOrder } from '../../../sdk/index.js';

/** An order in the continuous auction's own book. */
export interface HeapNode {
  order: BookOrder;
  /** The trader's lottery ticket, and its draw in the period in which the order came. */
  readonly ticket: number;
  draw: number;
  /** The price, negated for a bid, so that on both sides less is better. */
  rank: number;
  /** How many orders stood in the book before this one. */
  time: number;
  /** The node's index in its heap, or -1 once it has been dropped. */
  at: number;
}

const isAhead = (a: HeapNode, b: HeapNode): boolean =>
  a.rank < b.rank || (a.rank === b.rank && a.time < b.time);

/** One side's standing orders, by price and then by time. It is a binary heap, whose nodes know their places. */
export class OrderHeap {
  constructor(readonly nodes: HeapNode[] = []) {}

  get best(): HeapNode | undefined {
    return this.nodes.length > 0 ? this.nodes[0] : undefined;
  }

  add(node: HeapNode): void {
    this.settle(node, this.nodes.length);
  }

  remove(node: HeapNode): void {
    const last = this.nodes.pop()!;
    if (last !== node) this.settle(last, node.at);
  }

  empty(): void {
    // Setting the length would free the array's room, which the next orders need.
    while (this.nodes.length > 0) this.nodes.pop();
  }

  copy(): OrderHeap {
    return new OrderHeap(this.nodes.map((node) => ({ ...node })));
  }

  /** Puts a node into a gap, which first moves up or down to where the node belongs. */
  private settle(node: HeapNode, gap: number): void {
    const { nodes } = this;
    while (gap > 0 && isAhead(node, nodes[(gap - 1) >> 1])) gap = this.put(nodes[(gap - 1) >> 1], gap);
    for (let child = 2 * gap + 1; child < nodes.length; child = 2 * gap + 1) {
      if (child + 1 < nodes.length && isAhead(nodes[child + 1], nodes[child])) child++;
      if (!isAhead(nodes[child], node)) break;
      gap = this.put(nodes[child], gap);
    }
    this.put(node, gap);
  }

  /** Moves a node, and returns the index that it had. */
  private put(node: HeapNode, at: number): number {
    const from = node.at;
    this.nodes[at] = node;
    node.at = at;
    return from;
  }
}
