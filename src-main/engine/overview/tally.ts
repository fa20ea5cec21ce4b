export function addTo<Key>(tally: Map<Key, number>, key: Key): void {
  tally.set(key, (tally.get(key) ?? 0) + 1);
}

export function tallyOf<Key>(keys: Iterable<Key>): Map<Key, number> {
  const tally = new Map<Key, number>();
  for (const key of keys) addTo(tally, key);
  return tally;
}

export function commonestFirst<Key>(tally: ReadonlyMap<Key, number>): [Key, number][] {
  return [...tally].sort((a, b) => b[1] - a[1]);
}
