import { InputError } from '../../engine/index.js';
import { listed, quoted } from '../core/format.js';
import { WHOLE } from '../trader-files/numerals.js';
import { keyword, nameOf, placeOf } from '../trader-files/words.js';
import { lostValue } from './lost-cells.js';

/** `COLUMN=TEXT` or `COLUMN!=TEXT`. */
export const CONDITION = /^(?!\s*!?=)([^=]+?)(!?=)([^]*)$/;

/** What `--where` asks of one column. A cell must have one of the wanted texts, if there are any. */
interface Condition {
  readonly place: number;
  readonly wanted: Set<string>;
  readonly unwanted: Set<string>;
}

/** Chooses rows by the text of their cells, without regard to case and spaces. */
export class RowFilter {
  readonly conditions: Condition[] = [];
  /** Each text that was asked about and that no row has had so far, as a misspelt one never does. */
  unseen: { readonly given: string; readonly place: number; readonly text: string }[] = [];

  /** @param titles - The header's cells. */
  constructor(
    file: string,
    private readonly titles: readonly string[],
    where: readonly string[],
  ) {
    const names = titles.map(nameOf);
    for (const given of where) {
      const [, column, operator, text] = CONDITION.exec(given)!;
      const name = nameOf(column);
      const place = placeOf(name, names);
      if (!(place in names)) {
        const known = listed(titles.filter(Boolean).map(quoted));
        throw new InputError(`${file} has no column ${quoted(column)} for --where. It has ${known}.`);
      }
      if (!WHOLE.test(name) && place !== names.lastIndexOf(name))
        throw new InputError(
          `${file} has two columns named ${quoted(column)}. Give --where the number of one.`,
        );
      let condition = this.conditions.find((other) => other.place === place);
      if (!condition) this.conditions.push((condition = { place, wanted: new Set(), unwanted: new Set() }));
      condition[operator === '=' ? 'wanted' : 'unwanted'].add(keyword(text));
      this.unseen.push({ given, place, text: keyword(text) });
    }
  }

  /** Why a row is ruled out, if it is. A row that cannot be judged stays, to be refused as a bad one. */
  whyExcluded(cells: readonly string[]): string | undefined {
    if (this.unseen.length > 0)
      this.unseen = this.unseen.filter(({ place, text }) => keyword(cells[place] ?? '') !== text);
    for (const { place, wanted, unwanted } of this.conditions) {
      const cell = cells[place] ?? '';
      const text = keyword(cell);
      if (!unwanted.has(text) && (wanted.size === 0 || wanted.has(text))) continue;
      if (cells.slice(this.titles.length).some(Boolean)) return undefined;
      if (unwanted.has(text) || !lostValue(cell, place, 0))
        return `Its column ${quoted(this.titles[place])} has ${quoted(cell)}, which --where does not keep.`;
    }
    return undefined;
  }

  /** Why a row cannot be judged, if a spreadsheet left one of its cells without a value. */
  lostCell(cells: readonly string[], line: number): string | undefined {
    for (const { place } of this.conditions) {
      const problem = lostValue(cells[place] ?? '', place, line);
      if (problem) return problem;
    }
    return undefined;
  }
}
