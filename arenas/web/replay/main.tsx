import { render } from 'preact';
import type { Reel } from '../../common/recording/recording.js';
import { Replay } from './replay.js';

const { recordings } = JSON.parse(document.getElementById('reel')!.textContent) as Reel;
render(<Replay recordings={recordings} />, document.getElementById('replay')!);
