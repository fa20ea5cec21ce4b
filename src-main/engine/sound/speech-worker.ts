import { serveParent } from "../support/child-side.ts";
import { type Heard, listen } from "./listen.ts";
import { LastRecording } from "./recording.ts";
import { loadWhisper, type Whisper } from "./whisper.ts";

export interface SpeechMethods {
  listen(request: { path: string; from: number; modelFolder: string }): Promise<Heard>;
}

function speechMethods(): SpeechMethods {
  const recordings = new LastRecording();
  let model: { folder: string; whisper: Whisper } | undefined;
  return {
    async listen({ path, from, modelFolder: folder }) {
      if (model?.folder !== folder) model = { folder, whisper: await loadWhisper(folder) };
      return listen(await recordings.open(path), from, model.whisper);
    },
  };
}

serveParent(speechMethods());
