import type { JSX, TargetedKeyboardEvent } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { count } from '../../core/format.js';
import type { View } from './view.js';

/** The most entries of the menu. In a larger market it lists those present, or those that the search finds. */
const MOST_ENTRIES = 200;
const { compare: byId } = new Intl.Collator('en', { numeric: true });

/** Chooses a trader from a menu, which a search narrows. */
export function TraderMenu({ view }: { readonly view: View }): JSX.Element {
  const { scene, now, chosen, choose, goTo } = view;
  const { traders, seat } = scene;
  const [search, setSearch] = useState('');
  // There may be thousands, and the list changes only as an agent's traders arrive.
  const ids = useMemo(() => [...traders.keys()].sort(byId), [seat, traders.size]);
  const matching = (text: string): string[] =>
    ids.filter((id) => id.toLowerCase().includes(text.toLowerCase()));
  function isPresent(id: string): boolean {
    const { arrival, ending } = traders.get(id)!;
    return arrival <= now && now <= (ending?.period ?? now);
  }
  function pick(id: string): void {
    const { arrival, ending } = traders.get(id)!;
    choose(id);
    if (seat === undefined && !isPresent(id)) goTo(Math.max(scene.first, ending?.period ?? arrival));
  }

  const text = search.trim();
  const isLarge = ids.length > MOST_ENTRIES;
  const found = text ? matching(text) : isLarge ? ids.filter(isPresent) : ids;
  const entries = found.slice(0, MOST_ENTRIES);
  const current = chosen !== undefined && traders.has(chosen) ? chosen : '';
  const value = !text || entries.includes(current) ? current : '';
  if (value && !entries.includes(value)) entries.unshift(value);
  const prompt = text
    ? `${count(found.length)} found`
    : isLarge
      ? `${count(found.length)} present`
      : 'Choose…';
  function submit(event: TargetedKeyboardEvent<HTMLInputElement>): void {
    if (event.key !== 'Enter' || !text || found.length === 0) return;
    pick(found.find((id) => id.toLowerCase() === text.toLowerCase()) ?? found[0]);
    setSearch('');
    event.currentTarget.closest<HTMLElement>('.replay')!.focus({ preventScroll: true });
  }
  return (
    <span class="rp-menu">
      <input
        type="search"
        aria-label="Find an id"
        placeholder="Find an id"
        autocapitalize="off"
        autocomplete="off"
        value={search}
        onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        onKeyDown={submit}
      />
      <select aria-label="Trader" value={value} onChange={({ currentTarget }) => pick(currentTarget.value)}>
        <option value="" disabled>
          {prompt}
        </option>
        {entries.map((id) => (
          <option key={id} value={id}>
            {id}
          </option>
        ))}
      </select>
      {text && found.length === 0 && (
        <small role="status">
          No trader {seat === undefined ? 'in the periods of this replay' : 'that the agent knows'} has such
          an id.
        </small>
      )}
    </span>
  );
}
