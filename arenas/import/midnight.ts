const HOUR = 3600;
const HALF_DAY = 12 * HOUR;
/** A file is in order if no more than this share of its steps go the other way. */
const JITTER = 0.1;
/** Orders late and early in the day, and none in the 14 hours between. */
const EMPTY_DAYTIME = /10{14,}1/;

/** Watches times of day in the order of their rows, for signs that they run past midnight. */
export class MidnightWatch {
  private readonly hours = new Uint8Array(24);
  private readonly steps = { forward: 0, back: 0 };
  /** The first line that a step of each direction reaches by way of midnight. */
  private readonly crossings: { forward?: number; back?: number } = {};
  private first: number | undefined;
  private previous: number | undefined;

  /** @param mayStartOver - A list of bids may go through the same hours again, for another side or owner. */
  constructor(private readonly mayStartOver: boolean) {}

  /** The line at which the day seems to change, if it does. */
  get line(): number | undefined {
    const { steps, crossings } = this;
    if (EMPTY_DAYTIME.test(this.hours.join(''))) return crossings.forward ?? crossings.back;
    if (steps.back <= JITTER * steps.forward) return crossings.forward;
    return steps.forward <= JITTER * steps.back ? crossings.back : undefined;
  }

  note(seconds: number, line: number): void {
    const step = seconds - (this.previous ?? seconds);
    this.previous = seconds;
    this.first ??= seconds;
    this.hours[Math.floor(seconds / HOUR)] = 1;
    if (step === 0 || (this.mayStartOver && seconds === this.first)) return;
    const crosses = Math.abs(step) > HALF_DAY;
    const direction = step > 0 === crosses ? 'back' : 'forward';
    this.steps[direction]++;
    if (crosses) this.crossings[direction] ??= line;
  }
}
