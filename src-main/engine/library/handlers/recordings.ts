import path from "node:path";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Handlers } from "../../handlers.ts";
import { sum } from "../../support/lists.ts";
import { isSpeech } from "../indexing/choose-recordings.ts";
import type { Shelf } from "../shelf.ts";
import { isWithin } from "../sync/paths.ts";

export function recordingHandlers(shelf: Shelf): Handlers<"files.untranscribed" | "files.transcribe"> {
  return {
    "files.untranscribed": ({ library }) => {
      const { recordings, shared } = shelf.get(library).state;
      const [waiting, { id, pace }] = [recordings.untranscribed(), shared.models.speechModel()];
      const speech = waiting.filter(isSpeech);
      const seconds = sum(speech, (each) => each.seconds);
      const songs = waiting.filter(({ isMusic, isPassedOver }) => isMusic && !isPassedOver).length;
      return { recordings: speech.length, seconds, secondsOfWork: seconds * pace, songs, model: id };
    },

    "files.transcribe": ({ library, paths }) => {
      const { state, indexer } = shelf.get(library);
      const { id, folder } = state.shared.models.speechModel();
      if (!folder)
        throw new FootnoteError(
          "model",
          `No speech model is installed. Download one in Models, or run \`footnote models download ${id}\`.`,
        );
      const places = paths?.map((given) => path.resolve(given));
      const chosen = state.recordings
        .untranscribed()
        .filter((each) => places?.some((place) => isWithin(place, each.path)) ?? isSpeech(each));
      state.recordings.enqueue(chosen.map((each) => each.id));
      state.filesChanged();
      indexer.resume();
      return { recordings: chosen.length };
    },
  };
}
