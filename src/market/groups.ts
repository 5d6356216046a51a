/** Splits 0 … count − 1 into the smallest groups that keep each of the linked sets together. Groups ascend. */
export function linkedGroups(count: number, links: Iterable<readonly number[]>): number[][] {
  const parent = Array.from({ length: count }, (_, index) => index);
  const rootOf = (index: number): number => {
    let root = index;
    while (parent[root] !== root) {
      parent[root] = parent[parent[root]];
      root = parent[root];
    }
    return root;
  };
  for (const linked of links) for (const index of linked) parent[rootOf(index)] = rootOf(linked[0]);
  return [...groupBy(parent.keys(), rootOf).values()];
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/**
 * `items.map(convert)`, for the hottest paths. V8's `map` returns another kind of array once it is optimised, and
 * everything that has read the first kind must then be compiled again.
 */
export function mapped<A, B>(items: readonly A[], convert: (item: A, at: number) => B): B[] {
  const results = new Array<B>(items.length);
  for (let at = 0; at < items.length; at++) results[at] = convert(items[at], at);
  return results;
}
