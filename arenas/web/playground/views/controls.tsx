import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';

export function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function CopyButton({ text }: { readonly text: string }): JSX.Element {
  const [label, setLabel] = useState('Copy');
  useEffect(() => setLabel('Copy'), [text]);
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setLabel('Copied');
    } catch {
      setLabel('Select the text to copy it');
    }
  }
  return (
    <button class="pg-button" onClick={() => void copy()}>
      {label}
    </button>
  );
}
