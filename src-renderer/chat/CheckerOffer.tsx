import type { ReactNode } from "react";
import { useCall } from "../data/use-call.ts";
import { DownloadButton, DownloadProgress } from "../models/Download.tsx";
import { formatBytes } from "../ui/format.ts";

/** Beneath an answer with sentences that no installed model could check. */
export function CheckerOffer({ id }: { id: string }): ReactNode {
  const model = useCall("models.list", {}).data?.models.find((each) => each.id === id);
  if (!model) return null;
  if (model.installed) return <p className="caption">{model.name} is installed now. Ask again to have this checked.</p>;
  if (model.downloading) return <DownloadProgress model={model} />;
  return (
    <div className="row offers">
      <DownloadButton small model={model} />
      <span className="caption">
        {model.name} ({formatBytes(model.bytes)}) checks answers and files in other languages.
      </span>
    </div>
  );
}
