export type { Difference } from '../core/differences.js';
export type { Disqualification } from './entrants.js';
export type { Evolution, RestPoint, Trajectory } from './evolution.js';
export type { HeadToHead } from './head-to-head.js';
export type { PathPoint } from './replicator.js';
export type * from './result.js';
export type { Efficiency, Ranking, Standing } from './standings.js';
export type { TournamentOptions } from './tournament.js';
