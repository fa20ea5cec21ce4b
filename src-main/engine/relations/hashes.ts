/** Small enough for V8 to hold without boxing. */
const BITS = 0x3fff_ffff;

/** A hash of two hashes, in their order. Stored sketches hold these values, so neither function may change. */
export function mix(first: number, second: number): number {
  let mixed = Math.imul(first ^ (first >>> 15), 0x85eb_ca6b) + second;
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2_ae35);
  return (mixed ^ (mixed >>> 16)) & BITS;
}

/** FNV-1a. */
export function hashOf(text: string): number {
  let hash = 0x811c_9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x0100_0193);
  return mix(hash, text.length);
}

/** A bottom-k MinHash sample of a set: its smallest hashes, in order. */
export function sampleOf(hashes: readonly number[], size: number): number[] {
  const sample: number[] = [];
  for (const hash of Int32Array.from(hashes).sort()) {
    if (hash !== sample.at(-1) && sample.push(hash) === size) break;
  }
  return sample;
}

/** The Jaccard similarity of two sets, estimated from their samples of at most `size`. */
export function resemblance(a: readonly number[], b: readonly number[], size: number): number {
  // Past the end of a full sample, nothing is known of its set.
  const known = Math.min(a[size - 1] ?? BITS, b[size - 1] ?? BITS);
  let [inA, inB, shared, seen] = [0, 0, 0, 0];
  for (;;) {
    const left = a[inA] ?? BITS + 1;
    const right = b[inB] ?? BITS + 1;
    if (Math.min(left, right) > known) return seen && shared / seen;
    seen++;
    if (left === right) shared++;
    if (left <= right) inA++;
    if (right <= left) inB++;
  }
}

export function countShared(a: readonly number[], b: readonly number[]): number {
  return a.filter((hash) => b.includes(hash)).length;
}
