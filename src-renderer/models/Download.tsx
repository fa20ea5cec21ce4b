import { Download } from "lucide-react";
import type { ReactNode } from "react";
import type { ModelInfo } from "../../src-shared/contract/models.ts";
import { useAction } from "../data/use-action.ts";
import { Button, type ButtonProps } from "../ui/Button.tsx";
import { formatBytes } from "../ui/format.ts";

export function DownloadButton({ model, ...rest }: ButtonProps & { model: ModelInfo }): ReactNode {
  const act = useAction();
  const { id, name, downloaded, bytes } = model;
  return (
    <Button icon={Download} onClick={() => act("models.download", { id })} {...rest}>
      {downloaded ? `Resume at ${Math.floor((downloaded / bytes) * 100)}%` : "Download"}
      <span className="unseen"> {name}</span>
    </Button>
  );
}

export function DownloadProgress({ model: { id, name, downloaded = 0, bytes } }: { model: ModelInfo }): ReactNode {
  const act = useAction();
  return (
    <div className="row download">
      <div className="grow">
        <p className="caption">
          {downloaded < bytes ? `${formatBytes(downloaded)} of ${formatBytes(bytes)}` : "Checking the download…"}
        </p>
        <progress aria-label={`Download of ${name}`} value={downloaded} max={bytes} />
      </div>
      <Button small onClick={() => act("models.cancel", { id })}>
        Cancel
      </Button>
    </div>
  );
}
