import { createHash } from "node:crypto";

/** Numbers from 0 up to 1, the same ones for the same seed. */
export function seededRandom(seed: string): () => number {
  let state = createHash("sha256").update(seed).digest().readUInt32LE() || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** In an order that looks random and follows from the keys alone, whatever order they came in. */
export function shuffled<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return items
    .map((item) => ({ item, place: createHash("sha256").update(keyOf(item)).digest().readUIntBE(0, 6) }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}
