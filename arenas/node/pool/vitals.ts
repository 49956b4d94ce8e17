/** The cells of the memory that a child's main thread shares with its watchdog. */
export const VITAL = {
  /** Changes whenever the turn does. */
  turns: 0,
  /** The index of the plugin whose code runs, or one of the constants below. */
  holder: 1,
  /** In milliseconds, and in megabytes. 0 is no limit. */
  timeLimit: 2,
  memoryLimit: 3,
} as const;

/** Our own code runs, which may take as long as it needs. */
export const OURS = -1;
/** Code runs that may be a plugin's, but it is not known whose. */
export const UNKNOWN = -2;

/** The global under which the main thread answers the watchdog, even from inside an endless loop. */
export const PROBE = '__chainmarketProbe';

export interface Probe {
  /** Where the main thread is in users' files, innermost first. */
  frames(): string[];
  /** The megabytes in use, not counting garbage. */
  liveMegabytes(): number;
}

/** Why a child process died. */
export interface Death {
  readonly cause: 'time' | 'memory' | 'crash';
  readonly holder: number;
  readonly frames: readonly string[];
}

/** On a child's standard error, this comes before the line that holds its Death. */
export const DEATH_MARK = '\nchainmarket-death:';

export interface WatchdogData {
  readonly vitals: Int32Array;
  readonly parent: number;
}
