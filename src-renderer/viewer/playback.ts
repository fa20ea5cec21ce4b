import type { OutputOf } from "../../src-shared/contract/index.ts";
import { fromBase64 } from "../host/uploads.ts";

const CLIP_SECONDS = 5;
/** How much is kept ready to play. */
const AHEAD_SECONDS = 8;
const TICK_MS = 100;

export type FetchClip = (from: number, seconds: number, signal: AbortSignal) => Promise<OutputOf<"documents.sound">>;

/** Plays clip after clip without a gap, until the end or the signal, and tells the time as it goes. */
export async function play(
  fetchClip: FetchClip,
  from: number,
  signal: AbortSignal,
  onTime: (time: number) => void,
): Promise<void> {
  let clip = await fetchClip(from, CLIP_SECONDS, signal);
  signal.throwIfAborted();
  const context = new AudioContext({ sampleRate: clip.rate });
  /** How far the recording has been handed over, and when by the context's clock that will have been played. */
  let [queued, playedAt] = [from, 0];
  const left = (): number => Math.max(0, playedAt - context.currentTime);
  const ticker = setInterval(() => !signal.aborted && onTime(queued - left()), TICK_MS);
  const close = (): void => {
    clearInterval(ticker);
    if (context.state !== "closed") context.close().catch(() => undefined);
  };
  signal.addEventListener("abort", close);
  async function untilLeft(seconds: number): Promise<void> {
    while (!signal.aborted && left() > seconds) await new Promise((resolve) => setTimeout(resolve, TICK_MS));
  }
  try {
    while (clip.base64 !== "" && !signal.aborted) {
      const samples = Float32Array.from(new Int16Array(fromBase64(clip.base64).buffer), (sample) => sample / 32_768);
      const buffer = context.createBuffer(1, samples.length, clip.rate);
      buffer.copyToChannel(samples, 0);
      const source = new AudioBufferSourceNode(context, { buffer });
      const start = Math.max(playedAt, context.currentTime);
      source.connect(context.destination);
      source.start(start);
      [queued, playedAt] = [queued + buffer.duration, start + buffer.duration];
      await untilLeft(AHEAD_SECONDS);
      clip = await fetchClip(queued, CLIP_SECONDS, signal);
    }
    await untilLeft(0);
  } finally {
    close();
  }
}
