import { detached } from './orders.js';
import type { UnusedColumn } from './result.js';

const FEW = 5;

/** Collects the values of the columns that are not read, for as long as they are few. */
export class UnusedColumns {
  private readonly columns: { place: number; values: string[] }[];
  private watched: typeof this.columns;

  constructor(
    private readonly titles: readonly string[],
    places: readonly number[],
  ) {
    this.watched = this.columns = places
      .filter((place) => titles[place])
      .map((place) => ({ place, values: [] }));
  }

  get all(): UnusedColumn[] {
    return this.columns.map(({ place, values }) => ({
      column: this.titles[place],
      values: values.length > FEW ? null : values,
    }));
  }

  note(cells: readonly string[]): void {
    for (const { place, values } of this.watched) {
      const cell = cells[place] ?? '';
      if (values.includes(cell) || values.push(detached(cell)) <= FEW) continue;
      this.watched = this.watched.filter((column) => column.place !== place);
    }
  }
}
