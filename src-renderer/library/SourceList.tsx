import { Folder, RefreshCw, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button, IconButton } from "../ui/Button.tsx";
import { FileIcon } from "../ui/FileIcon.tsx";
import { count, fileName } from "../ui/format.ts";
import { Empty, Failed } from "../ui/Notice.tsx";
import { Section } from "../ui/Page.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";

export function SourceList(): ReactNode {
  const { client } = useHost();
  const { library } = useWorkspace();
  const { say } = useToasts();
  const { data, error } = useCall("sources.list", { library });
  const prompt = usePrompt();
  const act = useAction();
  if (!data) return <Failed error={error} />;
  if (data.sources.length === 0) {
    return (
      <Empty icon={Folder} title="No folder is watched">
        Add a folder, and its edits, new files and deletions will show up by themselves. Uploads and samples are copies,
        listed under Files.
      </Empty>
    );
  }

  function remove(path: string): void {
    void prompt({
      title: `Remove ${fileName(path)}?`,
      message: "Footnote stops watching it and forgets its text. Your own files stay where they are on the disk.",
      action: "Remove",
      danger: true,
      submit: () => client.call("sources.remove", { library, path }),
    });
  }

  return (
    <Section
      title="Watched folders and files"
      lead="Edits, new files and deletions show up by themselves."
      actions={
        <Button icon={RefreshCw} onClick={async () => (await act("sync", { library })) && say("All is up to date.")}>
          Check now
        </Button>
      }
    >
      <ul className="card rows" aria-label="Sources">
        {data.sources.map(({ path, kind, offline, files }) => (
          <li key={path} className="file-row">
            {kind === "folder" ? <Folder aria-hidden /> : <FileIcon path={path} />}
            <div className="grow">
              <strong className="truncate">
                <bdi>{fileName(path)}</bdi>
              </strong>
              <p className="caption truncate" title={path}>
                {path}
              </p>
              {offline && (
                <p className="caption file-warning">
                  It can't be reached. Plug its drive in, or check its permissions. What was read from it is kept.
                </p>
              )}
            </div>
            {offline && <span className="badge warning">Offline</span>}
            {kind === "folder" && <span className="caption">{count(files, "file")}</span>}
            <IconButton small icon={Trash2} label={`Remove ${fileName(path)}`} onClick={() => remove(path)} />
          </li>
        ))}
      </ul>
    </Section>
  );
}
