import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useReducer, useState } from 'preact/hooks';
import type { Desk } from '../work/desk.js';
import { takeFiles } from '../work/dropped-files.js';
import { fragmentOf } from '../work/link.js';
import { addressOfStop, stopAt } from '../work/tour.js';
import { Messages } from './banners.js';
import { CopyButton } from './controls.js';
import { Tour } from './tour.js';
import { Workbench } from './workbench.js';

const IS_LOCAL = ['127.0.0.1', 'localhost', ''].includes(location.hostname);

/** Takes files that are dropped anywhere on the page, and says whether some are being dragged over it. */
function useDrops(desk: Desk): boolean {
  const [isDragging, setDragging] = useState(false);
  useLayoutEffect(() => {
    function listener(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return;
      // Otherwise the browser would leave the page for the file, or the editor would insert its text.
      event.preventDefault();
      event.stopPropagation();
      setDragging(event.type === 'dragover');
      if (event.type !== 'drop') return;
      if (stopAt(location.hash) !== undefined) location.hash = '';
      void takeFiles(desk, [...event.dataTransfer.files]);
    }
    for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, listener, true);
  }, []);
  return isDragging;
}

function LinkBanner({ link, onClose }: { readonly link: string; readonly onClose: () => void }): JSX.Element {
  return (
    <div class={link ? 'pg-banner' : 'pg-banner pg-warning'}>
      {link ? (
        <>
          <p>
            This link contains your code, your settings and your last action.
            {IS_LOCAL &&
              ' Its address is on this computer, so others need their own playground at the same address.'}
          </p>
          <input aria-label="Link" readOnly value={link} onFocus={(event) => event.currentTarget.select()} />
          <CopyButton text={link} />
        </>
      ) : (
        <p role="alert">This work is too large for a link. Remove the trader file and send it separately.</p>
      )}
      <button class="pg-button" onClick={onClose}>
        Close
      </button>
    </div>
  );
}

export function App({ desk }: { readonly desk: Desk }): JSX.Element {
  const [, redraw] = useReducer<number, void>((times) => times + 1, 0);
  useLayoutEffect(() => {
    desk.onChange = redraw;
    addEventListener('hashchange', () => redraw());
  }, []);
  const { work } = desk;
  const stop = stopAt(location.hash);
  const touring = stop !== undefined;
  const isDragging = useDrops(desk);
  // It is empty if the work is too large for one.
  const [link, setLink] = useState<string>();
  useEffect(() => setLink(undefined), [work?.bench, work?.action, touring]);

  async function share(): Promise<void> {
    const fragment = await fragmentOf(work!);
    setLink(fragment ? new URL(fragment, location.href).href : '');
  }

  return (
    <>
      <header class="pg-top">
        <h1>
          <svg viewBox="0 0 24 24" fill="none" stroke-width="3" stroke-linejoin="round" aria-hidden="true">
            <path d="M2 5h7v7h6v7h7" stroke="var(--buyer)" />
            <path d="M2 19h7v-7h6V5h7" stroke="var(--seller)" />
          </svg>
          chainmarket
        </h1>
        <nav>
          <a href={work?.fragment ?? '#'} aria-current={touring ? undefined : 'page'}>
            Playground
          </a>
          <a href={addressOfStop(0)} aria-current={touring ? 'page' : undefined}>
            Tour of Chain
          </a>
        </nav>
        {work && !touring && (
          <button class="pg-button" onClick={() => void share()}>
            Share
          </button>
        )}
      </header>
      {link !== undefined && <LinkBanner link={link} onClose={() => setLink(undefined)} />}
      <Messages desk={desk} />
      {touring && <Tour at={stop} desk={desk} />}
      {work && (
        <div hidden={touring}>
          <Workbench key={work.opening} desk={desk} work={work} />
        </div>
      )}
      {isDragging && <p class="pg-dragging">Drop a trader file, or a file of code</p>}
    </>
  );
}
