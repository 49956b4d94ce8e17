import { expect, test } from 'vitest';
import { TRIAL_KINDS } from '../../../arenas/node/pool/trial-kinds.js';

test.each(Object.keys(TRIAL_KINDS))('a child process that is sent the id %s runs that kind', async (id) => {
  expect((await TRIAL_KINDS[id]()).id).toBe(id);
});
