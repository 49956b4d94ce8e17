import './no-eval.js';
import { render } from 'preact';
import { App } from './views/app.js';
import { Desk } from './work/desk.js';
import './playground.css';

render(<App desk={new Desk()} />, document.getElementById('app')!);
