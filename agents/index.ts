/**
 * The built-in agents.
 *
 * @module chainmarket/agents
 */
export { bandit } from './bandit.js';
export { delay } from './delay.js';
export { earlyExit } from './early-exit.js';
export { gd } from './gd.js';
export { lastMinute } from './last-minute.js';
export { overbid } from './overbid.js';
export { overstay } from './overstay.js';
export { randomLie } from './random-lie.js';
export { shade } from './shade.js';
export { shaver } from './shaver.js';
export { sniper } from './sniper.js';
export { truthful } from './truthful.js';
export { zic } from './zic.js';
export { zip } from './zip.js';
export { zipClassic } from './zip-classic.js';
