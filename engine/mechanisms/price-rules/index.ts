export { blumDraw } from './blum.js';
export { clearing } from './clearing.js';
export { ewma } from './ewma.js';
export { fixed } from './fixed.js';
export { historyMcafee } from './history-mcafee.js';
export { median } from './median.js';
export { recency } from './recency.js';
