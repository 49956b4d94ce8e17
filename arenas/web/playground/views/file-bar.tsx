import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Desk, Work } from '../work/desk.js';
import { EXAMPLES } from '../work/examples.js';
import { download } from './controls.js';

export interface DeskProps {
  readonly desk: Desk;
  readonly work: Work;
}

type Naming = 'copy' | 'rename';

const selectText = (input: HTMLInputElement | null): void => (input?.focus(), input?.select());

function NameForm({ desk, work, how, onEnd }: DeskProps & { how: Naming; onEnd: () => void }): JSX.Element {
  const [name, setName] = useState(
    how === 'rename' && work.name === work.bench.file ? work.name : desk.freeName(work.bench.file),
  );
  const [refusal, setRefusal] = useState<string>();
  function submit(event: Event): void {
    event.preventDefault();
    const problem = desk.saveAs(name, how);
    if (problem) setRefusal(problem);
    else onEnd();
  }
  return (
    <form class="pg-file-bar" onSubmit={submit} onKeyDown={({ key }) => key === 'Escape' && onEnd()}>
      <input
        aria-label="File name"
        autocapitalize="off"
        ref={selectText}
        value={name}
        onInput={({ currentTarget }) => (setName(currentTarget.value), setRefusal(undefined))}
      />
      <button class="pg-button pg-primary">{how === 'copy' ? 'Save the copy' : 'Save the name'}</button>
      <button class="pg-button" type="button" onClick={onEnd}>
        Cancel
      </button>
      {refusal && <p role="alert">{refusal}</p>}
    </form>
  );
}

export function FileBar({ desk, work }: DeskProps): JSX.Element {
  const { name, bench, origin } = work;
  const [naming, setNaming] = useState<Naming>();
  if (naming) return <NameForm desk={desk} work={work} how={naming} onEnd={() => setNaming(undefined)} />;
  const example = EXAMPLES.get(name ?? '');
  function discard(): void {
    if (!example) return void (confirm(`Delete ${name} and its settings?`) && desk.delete());
    if (confirm(`Replace your changes to ${bench.file} and its settings with the example?`))
      desk.change({ traders: undefined, ...example.bench });
  }
  const { names } = desk;
  return (
    <div class="pg-file-bar">
      <select
        aria-label="Files"
        value={name ?? ''}
        onChange={(event) => void desk.open(event.currentTarget.value)}
      >
        {origin && (
          <option value="">
            {bench.file}, from {{ link: 'a link', tour: 'the tour', 'another tab': origin }[origin]}
          </option>
        )}
        {names.length > 0 && (
          <optgroup label="Your files">
            {names.map((saved) => (
              <option key={saved} value={saved}>
                {saved}
              </option>
            ))}
          </optgroup>
        )}
        {['Agents', 'Rules'].map((label) => (
          <optgroup label={label}>
            {[...EXAMPLES]
              .filter(([, { group }]) => group === label)
              .map(([file, { title }]) => (
                <option value={file}>{title}</option>
              ))}
          </optgroup>
        ))}
      </select>
      <div class="pg-file-actions">
        <button onClick={() => setNaming('rename')}>Rename</button>
        <button onClick={() => setNaming('copy')}>Make a copy</button>
        {name !== undefined && <button onClick={discard}>{example ? 'Reset' : 'Delete'}</button>}
        <button onClick={() => download(bench.file, bench.code)} title={bench.file}>
          Download
        </button>
      </div>
    </div>
  );
}
