/** A Redis address without its user, password and query. It need not be well formed. */
export function publicAddress(address: string): string {
  return address.replace(/^(\w+:\/\/)?.*@/s, '$1').replace(/\?.*/s, '');
}

/** A message that may quote a mistyped argument, with any address in it stripped of passwords. */
export const hideAddresses = (message: string): string =>
  message.replace(/rediss?:\/\/[^\n]*[^'.\n]/gi, (address) =>
    address.replace(/\/\/.*@/, '//').replace(/\?[^']*/, ''),
  );

/** A command line that is safe to show. */
export function withoutPasswords(words: readonly string[]): string[] {
  return words.map((word, at) => {
    if (words[at - 1] === '--queue') return publicAddress(word);
    return word.replace(/^--queue=(.*)/s, (_, address: string) => `--queue=${publicAddress(address)}`);
  });
}
