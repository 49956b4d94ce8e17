import { detached } from './orders.js';
import type { UnusedColumn } from './result.js';

const FEW = 5;

/** Collects the values of the columns that are not read, for as long as they are few. */
export class UnusedColumns {
  private readonly columns: { column: string; place: number; values: string[] }[];

  constructor(titles: readonly string[], places: readonly number[]) {
    this.columns = places.map((place) => ({ column: titles[place], place, values: [] }));
  }

  get all(): UnusedColumn[] {
    return this.columns.map(({ column, values }) => ({
      column,
      values: values.length > FEW ? null : values,
    }));
  }

  note(cells: readonly string[]): void {
    for (const { place, values } of this.columns) {
      const cell = cells[place] ?? '';
      if (values.length <= FEW && !values.includes(cell)) values.push(detached(cell));
    }
  }
}
