import { Braces, FileDown, FileText, Pencil, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Chat } from "../../src-shared/contract/answer.ts";
import { useHost } from "../host/host.ts";
import { fromBase64 } from "../host/uploads.ts";
import { useDisk } from "../host/use-disk.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Menu } from "../ui/Menu.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";
import { useAsking } from "./use-asking.tsx";

export function titleOf(chat: Chat | undefined): string {
  return chat?.title || "New chat";
}

export function ChatMenu({ chat, label }: { chat: Chat; label: string }): ReactNode {
  const { client } = useHost();
  const { library, chatId, go } = useWorkspace();
  const { say, attempt } = useToasts();
  const prompt = usePrompt();
  const disk = useDisk();
  const asking = useAsking();
  const { id } = chat;

  function rename(): void {
    void prompt({
      title: "Rename chat",
      fields: [{ name: "title", label: "Title", initial: chat.title, maxLength: 200 }],
      action: "Rename",
      submit: ({ title = "" }) => client.call("chats.rename", { library, id, title }),
    });
  }

  async function save(format: "markdown" | "json" | "docx"): Promise<void> {
    const { fileName, text, base64 } = await client.call("chats.export", { library, id, format });
    if (await disk.saveFile(fileName, base64 ? fromBase64(base64) : text)) say("The chat is exported.");
  }

  function remove(): void {
    void prompt({
      title: "Delete this chat?",
      message: `“${titleOf(chat)}” will be gone for good. Your files are not touched.`,
      action: "Delete",
      danger: true,
      async submit() {
        asking.stop(id);
        await client.call("chats.remove", { library, id });
        if (id === chatId) go({ chatId: undefined, chatFilter: {}, viewing: undefined });
      },
    });
  }

  return (
    <Menu
      label={label}
      items={[
        { label: "Rename…", icon: Pencil, run: rename },
        { label: "Export to Word", icon: FileText, run: () => attempt(() => save("docx")) },
        { label: "Export as Markdown", icon: FileDown, run: () => attempt(() => save("markdown")) },
        { label: "Export as JSON", icon: Braces, run: () => attempt(() => save("json")) },
        { label: "Delete…", icon: Trash2, danger: true, apart: true, run: remove },
      ]}
    />
  );
}
