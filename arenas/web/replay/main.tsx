import { render } from 'preact';
import type { ReplayPage } from '../../report/recording/recording.js';
import { Replay } from './replay.js';
import './page.css';

const { recordings } = JSON.parse(document.getElementById('reel')!.textContent) as Pick<
  ReplayPage,
  'recordings'
>;
render(<Replay recordings={recordings} alone />, document.getElementById('replay')!);
