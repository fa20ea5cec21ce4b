import { AudioLines } from "lucide-react";
import type { ReactNode } from "react";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { DownloadProgress } from "../models/Download.tsx";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { count, formatBytes, formatDuration } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";

/** While recordings wait: what it takes to have them transcribed. */
export function TranscribeOffer(): ReactNode {
  const [{ library }, act] = [useWorkspace(), useAction()];
  const waiting = useCall("files.untranscribed", { library }).data;
  const model = useCall("models.list", {}, { enabled: !!waiting?.recordings }).data?.models.find(
    ({ id }) => id === waiting?.model,
  );
  if (!waiting?.recordings || !model) return null;
  const { id, name, bytes, installed, downloading } = model;

  async function start(): Promise<void> {
    if (installed || (await act("models.download", { id }))) await act("files.transcribe", { library });
  }
  const action = downloading ? (
    <DownloadProgress model={model} />
  ) : (
    <Button small onClick={start}>
      {installed ? "Transcribe" : "Download and transcribe"}
    </Button>
  );
  return (
    <Notice icon={AudioLines} action={action}>
      {count(waiting.recordings, "recording")} ({formatDuration(waiting.seconds)}) can be transcribed on this computer,
      in about {formatDuration(waiting.secondsOfWork)}.
      {!installed && ` That takes ${name}, a download of ${formatBytes(bytes)}.`}
      {waiting.songs > 0 && ` This leaves out ${count(waiting.songs, "song")}.`}
    </Notice>
  );
}
