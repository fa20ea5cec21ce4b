import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { ModelInfo } from "../../src-shared/contract/models.ts";
import { useAction } from "../data/use-action.ts";
import { useHost } from "../host/host.ts";
import { useChangeEmbedder } from "../library/use-change-embedder.ts";
import { useLibraryInfo } from "../library/use-library.ts";
import { Button, IconButton } from "../ui/Button.tsx";
import { formatBytes } from "../ui/format.ts";
import { usePrompt } from "../ui/Prompts.tsx";
import { DownloadButton, DownloadProgress } from "./Download.tsx";

export function ModelRow({ model }: { model: ModelInfo }): ReactNode {
  const { client } = useHost();
  const act = useAction();
  const prompt = usePrompt();
  const changeEmbedder = useChangeEmbedder();
  const embedder = useLibraryInfo()?.embedder;
  const { id, role, name, description, bytes, licence, installed, recommended, fits, downloading, downloaded } = model;
  const inUse = role === "embedder" ? id === embedder : model.active;

  function remove(): void {
    void prompt({
      title: `Remove ${name}?`,
      message: "A model that Footnote downloaded is deleted. A file of your own is only forgotten.",
      action: "Remove",
      danger: true,
      submit: () => client.call("models.remove", { id }),
    });
  }

  return (
    <li className="model-row">
      <div className="grow">
        <div className="row">
          <h3 dir="auto">{name}</h3>
          {inUse && <span className="badge accent">{role === "embedder" ? "Used by this library" : "In use"}</span>}
          {recommended && role === "chat" && <span className="badge highlight">Recommended</span>}
          {model.own && !installed && <span className="badge warning">Its file is missing</span>}
          {!fits && <span className="badge warning">Needs more memory</span>}
        </div>
        <p className="muted">{description}</p>
        <p className="caption">{[formatBytes(bytes), licence].filter(Boolean).join(" · ")}</p>
        {downloading && <DownloadProgress model={model} />}
      </div>
      {!downloading && (
        <div className="row">
          {!installed && !model.own && (
            <DownloadButton model={model} variant={recommended && role === "chat" ? "primary" : "plain"} />
          )}
          {installed && !inUse && (
            <Button onClick={() => (role === "embedder" ? changeEmbedder(model) : act("models.use", { id }))}>
              Use<span className="unseen"> {name}</span>
            </Button>
          )}
          {!model.bundled && (installed || model.own || !!downloaded) && (
            <IconButton icon={Trash2} label={`Remove ${name}`} onClick={remove} />
          )}
        </div>
      )}
    </li>
  );
}
