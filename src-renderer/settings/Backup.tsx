import { useQueryClient } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Progress } from "../../src-shared/contract/call.ts";
import { useHost } from "../host/host.ts";
import { useDisk } from "../host/use-disk.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Setting } from "../ui/Fields.tsx";
import { fileName, formatBytes } from "../ui/format.ts";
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
      message: "The backup holds your chats and text from your files. With a passphrase, nobody can open it without.",
      fields: [
        {
          name: "passphrase",
          label: "Passphrase",
          hint: "Optional. It can't be recovered.",
          secret: true,
          optional: true,
        },
        { name: "again", label: "The same again", secret: true, optional: true },
      ],
      action: "Back up",
      async submit({ passphrase, again }) {
        if (passphrase !== again) throw new Error("The two passphrases differ. Type them again.");
        const { bytes } = await client.call("backup.create", { path, passphrase }, reporting).finally(finish);
        say(`Backed up to ${fileName(path)} (${formatBytes(bytes)}).`);
      },
    });
  }

  async function restore(): Promise<void> {
    const [path] = await disk.pick("backup");
    if (!path) return;
    await prompt({
      title: `Restore from ${fileName(path)}?`,
      message: "The libraries, chats and settings that are here now give way to those of the backup.",
      fields: [{ name: "passphrase", label: "Passphrase", hint: "If it has one.", secret: true, optional: true }],
      action: "Restore",
      danger: true,
      async submit({ passphrase }) {
        await client.call("backup.restore", { path, passphrase }, reporting).finally(finish);
        switchLibrary(undefined);
        await queries.invalidateQueries();
        say("The backup is restored.");
      },
    });
  }

  return (
    <Section title="Backup" lead="One file holds your libraries, chats and settings. Your own files are not in it.">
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
