/** The built-in objects that the engine and every plugin use. */
const OWNERS: Readonly<Record<string, object>> = {
  Math,
  JSON,
  ...Object.fromEntries(
    [Array, Map, Number, Object, Set, String].flatMap((type) => [
      [type.name, type],
      [`${type.name}.prototype`, type.prototype as object],
    ]),
  ),
};

const FUNCTIONS = Object.entries(OWNERS).flatMap(([name, owner]) =>
  Object.entries(Object.getOwnPropertyDescriptors(owner))
    // A plugin may bring its own Math.random, which is put back after it anyway.
    .filter(([key, { value }]) => typeof value === 'function' && key !== 'random')
    .map(([key]) => ({ name: `${name}.${key}`, owner: owner as Record<string, unknown>, key })),
);

/** Notes JavaScript's own functions. What it returns puts back any that has been replaced, and names the first. */
export function guardBuiltIns(): () => string | undefined {
  const originals = FUNCTIONS.map(({ owner, key }) => owner[key]);
  return () => {
    let first: string | undefined;
    // Array methods may have been replaced too, so none is used here.
    for (let at = 0; at < FUNCTIONS.length; at++) {
      const { name, owner, key } = FUNCTIONS[at];
      if (owner[key] === originals[at]) continue;
      owner[key] = originals[at];
      first ??= name;
    }
    return first;
  };
}
