import { createContext, type ComponentChildren, type JSX } from 'preact';
import { useContext } from 'preact/hooks';

/** Which of several markets a card belongs to. On a phone their headings are far off the screen. */
export const MarketTag = createContext<string | undefined>(undefined);

interface CardProps {
  readonly name: string;
  readonly title: string;
  /** Content shown beside the title. */
  readonly aside?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Card({ name, title, aside, children }: CardProps): JSX.Element {
  const tag = useContext(MarketTag);
  return (
    <section class={`rp-card rp-${name}`}>
      <header>
        {tag && <span class="rp-tag">{tag}</span>}
        <h3>{title}</h3>
        {aside}
      </header>
      {children}
    </section>
  );
}

/** A chart's key: each label, by the class of its mark. */
export function Key({ marks }: { readonly marks: Record<string, string | false> }): JSX.Element {
  return (
    <span class="rp-key">
      {Object.entries(marks).map(([mark, label]) => label && <span class={`rp-key-${mark}`}>{label}</span>)}
    </span>
  );
}
