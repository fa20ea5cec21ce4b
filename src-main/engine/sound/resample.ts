/** How many of the filter's lobes lie on each side of a sample. */
const LOBES = 6;
const PHASES = 64;

export function toMono(channels: readonly Float32Array[]): Float32Array {
  const mono = new Float32Array(channels[0]?.length ?? 0);
  for (const samples of channels)
    for (let at = 0; at < mono.length; at++) mono[at] = (mono[at] as number) + (samples[at] ?? 0) / channels.length;
  return mono;
}

/** Through a windowed sinc. Without that, hiss above the new rate would fold down into the speech. */
export function resample(samples: Float32Array, from: number, to: number): Float32Array {
  if (from === to) return samples;
  const [step, cutOff] = [from / to, Math.min(1, to / from)];
  const reach = Math.ceil(LOBES / cutOff);
  const filters = Array.from({ length: PHASES }, (_, phase) =>
    Float32Array.from({ length: 2 * reach }, (_, tap) => {
      const x = Math.PI * (tap - reach + 1 - phase / PHASES);
      return cutOff * (x === 0 ? 1 : Math.sin(x * cutOff) / (x * cutOff)) * Math.cos(x / reach / 2) ** 2;
    }),
  );
  const padded = new Float32Array(samples.length + 2 * reach);
  padded.set(samples, reach - 1);
  const result = new Float32Array(Math.floor(samples.length / step));
  for (let at = 0; at < result.length; at++) {
    const first = Math.floor(at * step);
    const filter = filters[Math.floor((at * step - first) * PHASES)] as Float32Array;
    let sum = 0;
    for (let tap = 0; tap < filter.length; tap++) sum += (padded[first + tap] as number) * (filter[tap] as number);
    result[at] = sum;
  }
  return result;
}
