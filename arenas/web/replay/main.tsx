import { render } from 'preact';
import type { ReplayPage } from '../../report/recording/recording.js';
import { Replay } from './replay.js';
import './page.css';

const json = document.getElementById('recordings')!.textContent;
const { recordings } = JSON.parse(json) as Pick<ReplayPage, 'recordings'>;
render(<Replay recordings={recordings} alone />, document.getElementById('replay')!);
