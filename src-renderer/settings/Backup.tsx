import { useQueryClient } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Progress } from "../../src-shared/contract/call.ts";
import { hasCode } from "../data/failure.ts";
import { useHost } from "../host/host.ts";
import { useDisk } from "../host/use-disk.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Setting } from "../ui/Fields.tsx";
import { count, fileName, formatBytes } from "../ui/format.ts";
import { Section } from "../ui/Page.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";

export function Backup(): ReactNode {
  const { client } = useHost();
  const { switchLibrary } = useWorkspace();
  const { say } = useToasts();
  const queries = useQueryClient();
  const disk = useDisk();
  const prompt = usePrompt();
  const [progress, setProgress] = useState<Progress>();
  const reporting = { onEvent: setProgress };
  const finish = (): void => setProgress(undefined);

  async function create(): Promise<void> {
    const path = await disk.pickBackupTarget();
    if (!path) return;
    await prompt({
      title: `Back up to ${fileName(path)}`,
      message:
        "The backup holds your chats, grids and uploads, and the text of your files. With a passphrase, nobody can open it without.",
      fields: [
        {
          name: "passphrase",
          label: "Passphrase",
          hint: "Optional. It can't be recovered.",
          maxLength: 1000,
          secret: true,
          optional: true,
        },
        {
          name: "again",
          label: "The same again",
          secret: true,
          optional: true,
          check: (again, { passphrase = "" }) =>
            again === passphrase ? undefined : "The two passphrases differ. Type them again.",
        },
      ],
      action: "Back up",
      async submit({ passphrase }) {
        const write = async (overwrite: boolean): Promise<void> => {
          const { bytes } = await client
            .call("backup.create", { path, passphrase, overwrite }, reporting)
            .finally(finish);
          say(`Backed up to ${fileName(path)} (${formatBytes(bytes)}).`);
        };
        // Not every system's dialog asks first.
        await write(false).catch((error: unknown) => {
          if (!hasCode(error, "conflict")) throw error;
          const message = "An earlier backup has that name. It is lost if you replace it.";
          void prompt({
            title: `Replace ${fileName(path)}?`,
            message,
            action: "Replace",
            danger: true,
            submit: () => write(true),
          });
        });
      },
    });
  }

  async function restore(): Promise<void> {
    const [path] = await disk.pick("backup");
    if (!path) return;
    await prompt({
      title: `Restore from ${fileName(path)}?`,
      message: "The libraries, uploads, chats, grids and settings that are here now give way to those of the backup.",
      fields: [
        {
          name: "passphrase",
          label: "Passphrase",
          hint: "If it has one.",
          maxLength: 1000,
          secret: true,
          optional: true,
        },
      ],
      action: "Restore",
      danger: true,
      async submit({ passphrase }) {
        const { uploadsLost, destinations } = await client
          .call("backup.inspect", { path, passphrase }, reporting)
          .finally(finish);
        const replace = async (allowRemote: boolean): Promise<void> => {
          await client.call("backup.restore", { path, passphrase, allowRemote }, reporting).finally(finish);
          switchLibrary(undefined);
          await queries.invalidateQueries();
          say("The backup is restored.");
        };
        if (uploadsLost.length + destinations.length === 0) return replace(false);
        void prompt({
          title: "Before it is restored",
          message:
            uploadsLost.length > 0
              ? `This deletes ${count(uploadsLost.length, "upload")} that the backup lacks. Footnote has no other copy.`
              : "The backup's settings send text off this computer. They are held back unless you allow it.",
          items: uploadsLost.map(fileName),
          tick:
            destinations.length > 0
              ? { name: "allow", label: `Let Footnote send text from my files to ${destinations.join(" and ")}` }
              : undefined,
          action: "Restore anyway",
          danger: true,
          submit: ({ allow }) => replace(allow !== undefined),
        });
      },
    });
  }

  return (
    <Section
      title="Backup"
      lead="One file holds your libraries, chats, grids and settings, the text read from your files, and whole copies of uploads."
    >
      <div className="card rows">
        <Setting label="Make a backup">
          <Button onClick={create}>Back up…</Button>
        </Setting>
        <Setting label="Restore a backup" hint="It replaces all that is here.">
          <Button onClick={restore}>Restore…</Button>
        </Setting>
        {progress && (
          <div>
            <p className="caption">{progress.label}</p>
            <progress aria-label={progress.label} value={progress.done} max={progress.total} />
          </div>
        )}
      </div>
    </Section>
  );
}
