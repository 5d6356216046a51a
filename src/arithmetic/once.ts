/**
 * Derives something from each key only once; the other arguments must follow from the key. The result is kept in a
 * hidden property of the key, which a copy does not inherit. A WeakMap would keep it past the young collections in
 * which most keys die, and so fill the old heap.
 */
export function onceEach<Key extends object, Rest extends unknown[], R>(
  derive: (key: Key, ...rest: Rest) => R,
): (key: Key, ...rest: Rest) => R {
  const slot = Symbol();
  return (key, ...rest) => {
    const known = (key as Record<symbol, R>)[slot];
    if (known !== undefined) return known;
    if (!(slot in key)) Object.defineProperty(key, slot, { value: derive(key, ...rest) });
    return (key as Record<symbol, R>)[slot];
  };
}
