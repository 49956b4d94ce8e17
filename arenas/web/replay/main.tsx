import { render } from 'preact';
import type { Reel } from '../../report/recording/recording.js';
import { Replay } from './replay.js';
import './page.css';

const { recordings } = JSON.parse(document.getElementById('reel')!.textContent) as Pick<Reel, 'recordings'>;
render(<Replay recordings={recordings} alone />, document.getElementById('replay')!);
