import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { fragmentOf } from '../work/link.js';
import { CopyButton, download } from './controls.js';
import { Tour } from './tour.js';
import { useWork } from './use-work.js';
import { Workbench } from './workbench.js';

const TOUR = '#tour';
const IS_LOCAL = ['127.0.0.1', 'localhost', ''].includes(location.hostname);

export function App(): JSX.Element {
  const desk = useWork();
  const { work, message, tell } = desk;
  const [touring, setTouring] = useState(location.hash === TOUR);
  const [link, setLink] = useState<string>();
  useEffect(() => addEventListener('hashchange', () => setTouring(location.hash === TOUR)), []);
  useEffect(() => setLink(undefined), [work?.bench, touring]);

  async function share(): Promise<void> {
    const fragment = work && (await fragmentOf(work.bench));
    if (fragment) setLink(new URL(fragment, location.href).href);
    else tell({ text: 'This work is too large for a link. Remove the trader file and send it separately.' });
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
          <a href="#" aria-current={touring ? undefined : 'page'}>
            Playground
          </a>
          <a href={TOUR} aria-current={touring ? 'page' : undefined}>
            Tour of Chain
          </a>
        </nav>
        {!touring && (
          <button class="pg-button" onClick={() => void share()}>
            Share
          </button>
        )}
      </header>
      {link && (
        <div class="pg-banner">
          <p>
            This link contains your code and settings.
            {IS_LOCAL &&
              ' Its address is on this computer, so others need their own playground at the same address.'}
          </p>
          <input aria-label="Link" readOnly value={link} onFocus={(event) => event.currentTarget.select()} />
          <CopyButton text={link} />
          <button class="pg-button" onClick={() => setLink(undefined)}>
            Close
          </button>
        </div>
      )}
      {message && (
        <div class="pg-banner pg-warning" role="alert">
          <p>{message.text}</p>
          {message.damaged !== undefined && (
            <button class="pg-button" onClick={() => download('damaged-work.txt', message.damaged!)}>
              Download its text
            </button>
          )}
          <button class="pg-button" onClick={() => tell()}>
            Close
          </button>
        </div>
      )}
      {touring && <Tour />}
      {work && (
        <div hidden={touring}>
          <Workbench key={work.opening} desk={desk} work={work} />
        </div>
      )}
    </>
  );
}
