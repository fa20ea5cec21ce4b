import { Folder, RefreshCw, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Source } from "../../src-shared/contract/library.ts";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { useDisk } from "../host/use-disk.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button, IconButton } from "../ui/Button.tsx";
import { FileIcon } from "../ui/FileIcon.tsx";
import { count, fileName, folderOf } from "../ui/format.ts";
import { Empty, Failed } from "../ui/Notice.tsx";
import { Section } from "../ui/Page.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";
import { NameAndPath } from "./NameAndPath.tsx";
import { useFileActions } from "./use-file-actions.ts";

function isInside(path: string, folder: string): boolean {
  const above = folderOf(path);
  return above !== "" && (above === folder || isInside(above, folder));
}

export function SourceList(): ReactNode {
  const { client } = useHost();
  const { library } = useWorkspace();
  const { say, complain } = useToasts();
  const { data, error } = useCall("sources.list", { library });
  const prompt = usePrompt();
  const act = useAction();
  const disk = useDisk();
  const actions = useFileActions();
  if (!data) return <Failed error={error} />;
  if (data.sources.length === 0) {
    return (
      <Empty icon={Folder} title="No folder is watched">
        Add a folder, and its edits, new files and deletions will show up by themselves. Uploads and samples are copies,
        listed under Files.
      </Empty>
    );
  }

  async function check(): Promise<void> {
    const report = await act("sync", { library });
    const offline = report && (await act("sources.list", { library }))?.sources.filter((source) => source.offline);
    if (!offline) return;
    const unread = report.problems.length;
    const exceptions = [
      offline.length > 0 && `${offline.map(({ path }) => fileName(path)).join(", ")} could not be reached`,
      unread > 0 && `${count(unread, "file")} ${unread === 1 ? "was" : "were"} not read`,
    ].filter(Boolean);
    if (exceptions.length > 0) complain(`Checked, but ${exceptions.join(", and ")}.`);
    else say("All is up to date.");
  }

  function remove(path: string): void {
    const outer = data?.sources.find((other) => isInside(path, other.path));
    const inner = data?.sources.filter((other) => isInside(other.path, path)) ?? [];
    const effect = outer
      ? `It lies inside ${fileName(outer.path)}, so its files stay in the library, unless you forget them too.`
      : `Footnote stops watching it, and answers no longer draw on it${inner.length > 0 ? ", except on the sources below, which were added by themselves" : ""}.`;
    void prompt({
      title: `Remove ${fileName(path)}?`,
      message: `${effect} Your own files stay where they are on the disk.`,
      items: outer ? [] : inner.map((source) => fileName(source.path)),
      tick: { name: "forget", label: "Forget it: take its quotes out of my chats too" },
      action: "Remove",
      danger: true,
      async submit({ forget }) {
        if (!forget) return client.call("sources.remove", { library, path });
        const { copies, unfinished } = await client.call("files.forget", { library, paths: [path] });
        if (unfinished) complain(unfinished);
        if (copies.length > 0) void actions.forgetCopies(copies);
      },
    });
  }

  async function locate(path: string, kind: Source["kind"]): Promise<void> {
    const [to] = await disk.pick(kind === "folder" ? "folder" : "files");
    if (to && (await act("sources.locate", { library, path, to }))) say(`${fileName(path)} is now at ${to}.`);
  }

  return (
    <Section
      title="Watched folders and files"
      lead="Edits, new files and deletions show up by themselves."
      actions={
        <Button icon={RefreshCw} onClick={check}>
          Check now
        </Button>
      }
    >
      <ul className="card rows" aria-label="Sources">
        {data.sources.map(({ path, kind, offline, files, gitignore }) => (
          <li key={path} className="file-row">
            {kind === "folder" ? <Folder aria-hidden /> : <FileIcon path={path} />}
            <div className="grow">
              <NameAndPath path={path} />
              {kind === "folder" && !offline && (
                <label className="row caption">
                  <input
                    type="checkbox"
                    checked={gitignore}
                    onChange={() => act("sources.add", { library, path, gitignore: !gitignore })}
                  />
                  Leave out what its .gitignore files name
                </label>
              )}
              {offline && (
                <p className="caption file-warning">
                  It can't be reached. Plug its drive in, or locate it if it has moved. What was read from it is kept.
                </p>
              )}
            </div>
            {offline && <span className="badge warning">Offline</span>}
            {offline && (
              <Button small onClick={() => locate(path, kind)}>
                Locate…
              </Button>
            )}
            {kind === "folder" && <span className="caption">{count(files, "file")}</span>}
            <IconButton small icon={Trash2} label={`Remove ${fileName(path)}`} onClick={() => remove(path)} />
          </li>
        ))}
      </ul>
    </Section>
  );
}
