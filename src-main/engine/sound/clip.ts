import { LastRecording } from "./recording.ts";

/** Enough for speech. */
const RATE = 24_000;
const recordings = new LastRecording();

/** For the player, which so plays whatever can be transcribed, in any browser. */
export async function clipOf({
  path,
  from,
  seconds,
}: {
  path: string;
  from: number;
  seconds: number;
}): Promise<{ rate: number; base64: string }> {
  const samples = await (await recordings.open(path)).read(from, seconds, RATE);
  const whole = Int16Array.from(samples, (sample) => Math.max(-1, Math.min(1, sample)) * 32_767);
  return { rate: RATE, base64: Buffer.from(whole.buffer).toString("base64") };
}
