export { activeMcafee } from './active-mcafee.js';
export { mcafee } from './mcafee.js';
export { simpleMatch } from './simple-match.js';
export { tradeReduction } from './trade-reduction.js';
export { windowedMcafee } from './windowed-mcafee.js';
