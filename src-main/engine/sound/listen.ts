import { splitSentences } from "../text/sentences.ts";
import type { Recording } from "./recording.ts";
import { WHISPER_RATE, type Whisper, WINDOW_SECONDS } from "./whisper.ts";

const FRAMES_A_SECOND = 20;
/** Of full scale. A quiet room lies under the first, and a pause under that share of the loudest speech. */
const [SILENCE, PAUSE] = [0.001, 0.04];
const LEAD_SECONDS = 0.2;
const SHORTEST_PAUSE = 0.25;
const SHORTEST_STEP = 1;
const SECOND_TRY_SECONDS = 15;
/** Less is a cough or a door. */
const SHORTEST_UNHEARD = 4;
/** "[Music]", "(applause)" and "♪ la la ♪": the model's notes on what is no speech. */
const NOTE = /\[[^\]]*\]?|^\s*\([^)]*\)?\W*$|\*[^*]*\*|[♪♫][^♪♫]*[♪♫]?/g;

export interface SpokenLine {
  /** In seconds from the start of the recording. */
  time: number;
  /** Empty, where there is sound in which no words could be made out. */
  text: string;
}

export interface Heard {
  lines: SpokenLine[];
  /** Where to go on. Nothing at the end of the recording. */
  next?: number;
}

/** The times at which there is sound. */
function audibleTimes(samples: Float32Array): number[] {
  const size = WHISPER_RATE / FRAMES_A_SECOND;
  const levels = Array.from({ length: Math.floor(samples.length / size) }, (_, frame) =>
    Math.sqrt(
      samples.subarray(frame * size, (frame + 1) * size).reduce((sum, sample) => sum + sample * sample, 0) / size,
    ),
  );
  const least = Math.max(SILENCE, PAUSE * Math.max(...levels));
  return levels.flatMap((level, frame) => (level > least ? frame / FRAMES_A_SECOND : []));
}

/**
 * The model's time for the end of a stretch may lie in the words after it, above all across a pause. To go on from there
 * would lose them. So it is moved into a pause: the longer one is, the further away it may be.
 */
function inPause(time: number, audible: readonly number[]): number {
  let best = { time, merit: 0 };
  for (const [at, from] of audible.entries()) {
    const to = audible[at + 1] ?? from;
    if (to - from < SHORTEST_PAUSE) continue;
    const distance = Math.max(0, from - time, time - to);
    if (distance === 0) return time;
    const merit = to - from - distance;
    if (merit > best.merit && from < time) best = { time: to - LEAD_SECONDS, merit };
  }
  return best.time;
}

/** Transcribes the next stretch. The model is never given silence, in which it would make words up. */
export async function listen(
  recording: Recording,
  from: number,
  whisper: Whisper,
  window: number = WINDOW_SECONDS,
): Promise<Heard> {
  const samples = await recording.read(from, window, WHISPER_RATE);
  const [length, audible] = [samples.length / WHISPER_RATE, audibleTimes(samples)];
  const after = length < window - 0.01 ? undefined : from + length;
  if (audible[0] === undefined) return { lines: [], next: after };
  if (audible[0] > SHORTEST_STEP + LEAD_SECONDS) return { lines: [], next: from + audible[0] - LEAD_SECONDS };

  const unheard = (until: number): SpokenLine[] =>
    audible.filter((time) => time < until).length >= SHORTEST_UNHEARD * FRAMES_A_SECOND
      ? [{ time: from, text: "" }]
      : [];
  const segments = await whisper(samples);
  // A model that has lost its way often finds it in a shorter stretch.
  if (!segments)
    return length > SECOND_TRY_SECONDS
      ? listen(recording, from, whisper, SECOND_TRY_SECONDS)
      : { lines: unheard(length), next: after };
  // What runs up to the window's edge is heard again, whole, in the next one.
  const isCut = after !== undefined && (segments.at(-1)?.end ?? length) > length - SHORTEST_STEP;
  const kept = isCut && (segments.at(-1)?.start ?? 0) > SHORTEST_STEP ? segments.slice(0, -1) : segments;
  const { start: lastStart = 0, end: lastEnd } = kept.at(-1) ?? {};
  const reached =
    lastEnd === undefined
      ? length
      : inPause(
          lastEnd,
          audible.filter((time) => time >= lastStart),
        );
  const lines = kept.flatMap(({ start, end = length, text: written }) => {
    const [text, spoken] = [
      written.replace(NOTE, " ").trim(),
      audible.filter((time) => time >= start && time < Math.min(end, reached)),
    ];
    if (!/[\p{L}\p{N}]/u.test(text) || spoken.length === 0) return [];
    // The model times a stretch, and may take pauses into it. Its sentences share the time in which there is sound.
    return splitSentences(text).map((sentence) => ({
      time: from + (spoken[Math.floor((spoken.length * sentence.start) / text.length)] ?? start),
      text: text.slice(sentence.start, sentence.end),
    }));
  });
  const hasMore = audible.filter((time) => time > reached).length > FRAMES_A_SECOND / 2;
  return {
    lines: lines.length > 0 ? lines : unheard(reached),
    next: reached >= SHORTEST_STEP && (hasMore || kept !== segments) ? from + reached : after,
  };
}
