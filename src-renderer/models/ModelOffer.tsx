import type { ReactNode } from "react";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { formatBytes } from "../ui/format.ts";
import { DownloadButton, DownloadProgress } from "./Download.tsx";
import { ImportButton } from "./ImportButton.tsx";

/** While there is no chat model: the one that suits this machine, and the other ways to get one. `brief` is for under an answer, which has said why. */
export function ModelOffer({ brief }: { brief?: boolean }): ReactNode {
  const { go } = useWorkspace();
  const wanted = useCall("models.runtime", {}).data?.state === "none";
  const models = useCall("models.list", {}, { enabled: wanted }).data?.models.filter(({ role }) => role === "chat");
  if (!wanted) return null;
  const model = models?.find(({ downloading }) => downloading) ?? models?.find(({ recommended }) => recommended);

  return (
    <section className="card model-offer" aria-label="Get a chat model">
      <div>
        {!brief && <strong>Answers are quotes until you add a chat model</strong>}
        <p className="muted">
          A chat model answers in its own words.{" "}
          {model && `${model.name} suits this computer (${formatBytes(model.bytes)}, licence: ${model.licence}).`}
        </p>
      </div>
      {model?.downloading ? (
        <DownloadProgress model={model} />
      ) : (
        <div className="row">
          {model && !model.installed && <DownloadButton small model={model} />}
          <ImportButton small variant={model && !model.installed ? "quiet" : "plain"} />
          <Button small variant="quiet" onClick={() => go({ view: "models" })}>
            See all models
          </Button>
        </div>
      )}
    </section>
  );
}
