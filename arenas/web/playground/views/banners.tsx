import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { listed } from '../../../core/format.js';
import type { Desk, Message } from '../work/desk.js';
import { takeTraders } from '../work/dropped-files.js';
import { download } from './controls.js';
import { Form } from './fields.js';
import type { DeskProps } from './file-bar.js';
import { FILE_FIELDS } from './settings.js';

const HOLDS = {
  link: 'This code came from a link and has not run. Your own work has not changed.',
  crash: 'This code hung or crashed the page last time, so it has not run. Look for an endless loop.',
};

const ORIGINS = {
  link: 'This code came from a link.',
  tour: 'The tour has set up this page.',
  'another tab': 'Another tab has renamed or deleted this file.',
};

/** Says why code has not run, or is not among the user's files. */
export function OriginBanner(props: DeskProps & { readonly onRun: () => void }): JSX.Element | null {
  const { desk, work, onRun } = props;
  const { hold, origin } = work;
  if (!hold && !origin) return null;
  return (
    <div class={hold ? 'pg-banner pg-warning' : 'pg-banner'}>
      <p>{hold ? HOLDS[hold] : `${ORIGINS[origin!]} If you change it, it is saved as a draft.`}</p>
      <button class="pg-button pg-primary" onClick={hold ? onRun : () => desk.change({})}>
        {hold ? 'Run this code' : 'Save a copy'}
      </button>
      {origin && (
        <button class="pg-button" onClick={() => void desk.open()}>
          Back to my work
        </button>
      )}
    </div>
  );
}

function FormatForm({ desk, traders, format }: Message['unread'] & { readonly desk: Desk }): JSX.Element {
  const [values, setValues] = useState(format);
  return (
    <>
      <Form fields={FILE_FIELDS} values={values} onChange={setValues} />
      <button class="pg-button pg-primary" onClick={() => void takeTraders(desk, traders, values)}>
        Read it again
      </button>
    </>
  );
}

export function Messages({ desk }: { readonly desk: Desk }): JSX.Element {
  const { message, unsaved } = desk;
  return (
    <>
      {unsaved.size > 0 && (
        <div class="pg-banner pg-warning" role="alert">
          <p>
            This browser could not save {listed([...unsaved.keys()])}: its storage is full or turned off.
            Download your code before you close the page.
          </p>
        </div>
      )}
      {message && (
        <div
          class={message.isNews ? 'pg-banner' : 'pg-banner pg-warning'}
          role={message.isNews ? 'status' : 'alert'}
        >
          <p>{message.text}</p>
          {message.unread && <FormatForm desk={desk} {...message.unread} />}
          {message.damaged !== undefined && (
            <button class="pg-button" onClick={() => download('damaged-work.txt', message.damaged!)}>
              Download its text
            </button>
          )}
          <button class="pg-button" onClick={() => desk.tell()}>
            Close
          </button>
        </div>
      )}
    </>
  );
}
