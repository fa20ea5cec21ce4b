export function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += (a[at] ?? 0) * (b[at] ?? 0);
  return sum;
}

/** The direction of `vector` with some of `other` added, of length 1. */
export function mix(vector: Float32Array, other: Float32Array, share: number): Float32Array {
  const sum = vector.map((value, at) => value + share * (other[at] ?? 0));
  const length = Math.sqrt(dot(sum, sum)) || 1;
  return sum.map((value) => value / length);
}
