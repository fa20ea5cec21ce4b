import type { ReactNode } from "react";
import { useHost } from "../host/host.ts";
import { useLibraryInfo } from "../library/use-library.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Setting } from "../ui/Fields.tsx";
import { Section } from "../ui/Page.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";

export function History(): ReactNode {
  const [{ client }, { library, go }, { say }, prompt] = [useHost(), useWorkspace(), useToasts(), usePrompt()];
  const name = useLibraryInfo()?.name ?? "this library";

  function clear(): void {
    void prompt({
      title: `Clear the history of ${name}?`,
      message:
        "Its chats, their ratings and the answers given to other programs are erased for good. Backups that you have made still hold them.",
      tick: { name: "keepChats", label: "Keep the chats, and erase only how their answers were made" },
      action: "Clear history",
      danger: true,
      async submit({ keepChats }) {
        await client.call("history.clear", { library, keepChats: keepChats !== undefined });
        if (!keepChats) go({ chatId: undefined });
        say("The history is cleared.");
      },
    });
  }

  return (
    <Section title="History" lead="Chats and answers hold quotes from your files.">
      <div className="card rows">
        <Setting label={`Clear the history of ${name}`}>
          <Button onClick={clear}>Clear history…</Button>
        </Setting>
      </div>
    </Section>
  );
}
