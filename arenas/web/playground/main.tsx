import './no-eval.js';
import { render } from 'preact';
import { App } from './views/app.js';
import './playground.css';

render(<App />, document.getElementById('app')!);
