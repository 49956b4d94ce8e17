import { SingleBar } from 'cli-progress';
import type { Progress } from '../../core/trials/execution.js';
import { printable } from './terminal.js';

/** A command that ends sooner than this shows no bar. */
const QUIET_MILLISECONDS = 500;

function timeLeft(seconds: number): string {
  if (!Number.isFinite(seconds)) return '';
  if (seconds < 90) return `, ${Math.ceil(seconds)} s left`;
  return seconds < 5400
    ? `, ${Math.round(seconds / 60)} min left`
    : `, ${(seconds / 3600).toFixed(1)} h left`;
}

/** One line on standard error for the stage under way, which is cleared at the end. */
export function progressBar(): { show: (progress: Progress) => void; stop: () => void } {
  // The cursor and line wrapping are left alone, as a kill could not restore them.
  const bar = new SingleBar({
    format: '{bar} {value}/{total}{left}  {title}',
    barsize: 20,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    linewrap: true,
    gracefulExit: false,
  });
  let latest: (Progress & { left: string }) | undefined;
  /** The stage's start. Trials that a journal held by then say nothing about speed. */
  let origin = { time: 0, done: 0 };

  const draw = (): void => {
    if (!latest) return;
    const { title, done, total, left } = latest;
    if (!bar.isActive) bar.start(total, done, { title: printable(title), left });
    bar.setTotal(total);
    bar.update(done, { title: printable(title), left });
  };
  let visible = false;
  const quiet = setTimeout(() => {
    visible = true;
    draw();
  }, QUIET_MILLISECONDS);

  return {
    show(progress) {
      const { title, done, total } = progress;
      const time = performance.now();
      if (title !== latest?.title || done < latest.done) origin = { time, done };
      const seconds = ((time - origin.time) / 1000 / (done - origin.done)) * (total - done);
      latest = { ...progress, left: timeLeft(seconds) };
      if (visible) draw();
    },
    stop() {
      clearTimeout(quiet);
      bar.stop();
    },
  };
}
