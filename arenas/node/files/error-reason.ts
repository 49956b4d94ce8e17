/** A file system error's message, without its code and its path. */
export const reasonOf = (error: unknown): string =>
  (error as Error).message.replace(/^\w+: |, \w+( '.*)?$/gs, '');
