import path from "node:path";
import { sum } from "../../support/lists.ts";
import type { LibraryState } from "../library-state.ts";
import type { Untranscribed } from "../records/recording-records.ts";

/** So much sound is transcribed without being asked for. */
const UNASKED_SECONDS = 2 * 3600;

export const UNTRANSCRIBED = {
  code: "unsupported",
  message:
    "This recording is not transcribed yet. That takes a speech model: choose Transcribe in Library, or run `footnote transcribe`.",
} as const;

const stemOf = (file: string): string => file.slice(0, file.length - path.extname(file).length);

/** "talk.srt" and "talk.en.vtt" are the subtitles of "talk.mp4". Returns whether anything has changed. */
function matchSubtitles({ recordings }: LibraryState, waiting: Untranscribed[]): boolean {
  const files = recordings.subtitleFiles();
  const byStem = new Map([
    ...files.map(
      ([id, file]) => [stemOf(file).replace(/\.(?:[a-z]{2,3}(?:[-_]\w+)?|transcript|cc)$/i, ""), id] as const,
    ),
    ...files.map(([id, file]) => [stemOf(file), id] as const),
  ]);
  let hasChanged = false;
  for (const recording of waiting) {
    const subtitles = byStem.get(stemOf(recording.path)) ?? null;
    if (subtitles === recording.subtitles && recording.isPassedOver === (subtitles !== null)) continue;
    recordings.setSubtitles(recording.id, subtitles);
    [recording.isPassedOver, hasChanged] = [subtitles !== null, true];
  }
  return hasChanged;
}

export const isSpeech = ({ isMusic, isPassedOver }: Untranscribed): boolean => !isMusic && !isPassedOver;

/** Passes over those that have subtitles. The others are queued if there is a model, and little enough of them. */
export function chooseRecordings(library: LibraryState): void {
  const { recordings, shared } = library;
  const waiting = recordings.untranscribed();
  if (waiting.length === 0) return;
  if (shared.sql.transaction(() => matchSubtitles(library, waiting))) library.filesChanged();
  const speech = waiting.filter(isSpeech);
  const isLittle = recordings.totals().left + sum(speech, ({ seconds }) => seconds) <= UNASKED_SECONDS;
  if (speech.length === 0 || !isLittle || !shared.models.speechModel().folder) return;
  recordings.enqueue(speech.map(({ id }) => id));
  library.filesChanged();
}
