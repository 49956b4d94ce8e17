import { expect, it } from 'vitest';
import { auditArena } from '../../../arenas/audit/audit.js';
import { examplesOf } from '../../../arenas/audit/searches.js';
import { exampleReplays } from '../../../arenas/audit/examples/example-replays.js';
import { loadMechanism, pluginTraits } from '../../../arenas/core/plugins/load.js';
import { PluginFiles } from '../../../arenas/node/loader/plugin-files.js';
import { inBrowser } from '../../../arenas/web/host.js';
import { scoreAt, wholeScene } from '../../../arenas/web/replay/scene.js';

const files = new PluginFiles();

it("gives an audit's liars the gain that it reports, shills and pairs included", async () => {
  const result = await inBrowser(auditArena, {
    mechanism: 'greedy',
    size: 8,
    trials: 2,
    examples: 1,
    also: ['shill', 'pair'],
  });
  const replays = exampleReplays(result, pluginTraits(await loadMechanism('greedy', { files })));
  const examples = examplesOf(result);
  expect([examples.some(({ shill }) => shill), examples.some(({ partner }) => partner)]).toEqual([
    true,
    true,
  ]);
  examples.forEach(({ gain, lyingPlay }, at) => {
    const [truth, lie] = replays[at].recordings.map((recording) =>
      scoreAt(wholeScene(recording).scores[0], Infinity),
    );
    expect(lie - truth).toBeCloseTo(gain, 9);
    expect(replays[at].recordings[1].fills).toEqual(lyingPlay.fills);
    for (const { ending } of replays[at].recordings.flatMap(({ traders }) => traders))
      expect(ending.status === 'traded' || ending.reasons.length > 0).toBe(true);
  });
});
