import { render } from 'preact';
import { unpack } from '../../report/recording/packing.js';
import { Replay, type Place } from './replay.js';
import './page.css';

// The address holds the place, so that a reload or a link comes back to it.
const saved = new URLSearchParams(location.hash.slice(1));
const start = {
  period: Number(saved.get('period')) || undefined,
  trader: saved.get('trader') ?? undefined,
  viewer: saved.get('viewer') ?? undefined,
};

function savePlace(place: Place): void {
  const known = Object.entries(place).filter(([, value]) => value !== undefined);
  const fields = new URLSearchParams(known.map(([name, value]) => [name, String(value)]));
  history.replaceState(null, '', `#${fields.toString()}`);
}

addEventListener('hashchange', () => location.reload());
const recordings = unpack(document.getElementById('recordings')!.textContent);
render(
  <Replay recordings={recordings} start={start} onPlace={savePlace} alone />,
  document.getElementById('replay')!,
);
