import { unlessStopped } from "../../support/unless-stopped.ts";
import type { PendingFile } from "../records/file-records.ts";
import { withPlainLocation } from "../sync/paths.ts";
import { UNTRANSCRIBED } from "./choose-recordings.ts";
import type { Pass } from "./pass.ts";
import { toProblem } from "./read-files.ts";

/** The largest model on a slow, busy machine takes a minute or two for a stretch. */
const SILENCE_MS = 600_000;

async function hearStretch(
  pass: Pass,
  file: PendingFile & { heard: number; seconds: number },
  modelFolder: string,
): Promise<void> {
  const { library, signal, progress } = pass;
  const { cores, listeners, changes } = library.shared;
  const hearing = cores.background("speech", () => {
    signal.throwIfAborted();
    return withPlainLocation(file.path, library.scratch, ({ path }) =>
      listeners.use((worker) =>
        worker.request("listen", { path, from: file.heard, modelFolder }, { signal, silenceMs: SILENCE_MS }),
      ),
    );
  });
  const heard = await unlessStopped(hearing, signal);
  library.recordings.add(file, heard);
  progress.heard((heard.next ?? file.seconds) - file.heard);
  for (const topic of ["status", "files"] as const) changes.announce(topic);
  if (heard.next === undefined) pass.onAdvance();
}

/** Half a minute of sound at a time. Each is kept at once, and between two the core is free for anything more urgent. */
export async function transcribe(pass: Pass, choose: () => boolean): Promise<void> {
  const { library } = pass;
  library.recordings.dropUsedLines();
  for (let chosenAt = -1; ; ) {
    if (library.filesRevision !== chosenAt && choose()) chosenAt = library.filesRevision;
    const [file, { folder }] = [library.recordings.next(), library.shared.models.speechModel()];
    if (!file) return;
    const problem = folder
      ? await hearStretch(pass, file, folder).catch((error: unknown) => toProblem(error, pass))
      : UNTRANSCRIBED;
    if (!problem) continue;
    library.files.fail(file, problem, true);
    library.filesChanged();
  }
}
