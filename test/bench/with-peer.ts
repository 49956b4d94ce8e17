import { fork } from 'node:child_process';
import { once } from 'node:events';

/** Lends out the peer. It has its own process, so that neither side pays for the other's garbage. */
export async function withPeer(use) {
  const child = fork(new URL('peer.ts', import.meta.url));
  try {
    return await use(async (orders) => {
      child.send(orders);
      return (await once(child, 'message'))[0];
    });
  } finally {
    child.kill();
  }
}
