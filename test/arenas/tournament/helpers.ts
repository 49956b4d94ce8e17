import { validate } from '../../../engine/internal.js';
import { tournamentArena } from '../../../arenas/tournament/tournament.js';
import { withHost } from '../../../arenas/node/host.js';

/** A tournament's result, and the summary that its report and the terminal show. */
export async function withSummary(given) {
  const options = validate(tournamentArena.schema, given);
  const { result, summarize } = await withHost(options, (host) => tournamentArena.play(host, options));
  return { result, summary: summarize() };
}
