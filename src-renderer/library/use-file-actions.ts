import { ExternalLink, FolderOpen, type LucideIcon, MessageSquareText } from "lucide-react";
import { useHost } from "../host/host.ts";
import { unwrap } from "../host/ipc-client.ts";
import { focusSoon } from "../shell/use-commands.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { count, fileName } from "../ui/format.ts";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";

export interface FileActions {
  /** What can be done with a file that one is reading. */
  toRead(path: string): { label: string; icon: LucideIcon; run(): void }[];
  askAbout(paths: string[]): void;
  tag(paths: string[], before?: string[]): Promise<unknown>;
  reindex(paths: string[]): Promise<unknown>;
  unlock(path: string): Promise<unknown>;
  /** Resolves with nothing if the user thought better of it. */
  remove(paths: string[]): Promise<unknown>;
}

function nameOf(paths: string[]): string {
  return paths.length === 1 ? fileName(paths[0] ?? "") : count(paths.length, "file");
}

export function useFileActions(): FileActions {
  const { client, desktop } = useHost();
  const { library, view, chatId, go } = useWorkspace();
  const { say, attempt } = useToasts();
  const prompt = usePrompt();

  function askAbout(paths: string[]): void {
    go({ view: "chat", chatId: view === "chat" ? chatId : undefined, chatFilter: { paths }, viewing: undefined });
    focusSoon("question");
  }

  async function readAgain(paths: string[], password?: string): Promise<void> {
    const [problem] = (await client.call("files.reindex", { library, paths, password })).problems;
    if (problem?.code === "locked" && password) throw new Error("That password doesn't open it. Try again.");
    if (problem) throw new Error(`${fileName(problem.path)}: ${problem.message}`);
    say(`${password ? "Unlocked" : "Read again:"} ${nameOf(paths)}`);
  }

  return {
    askAbout,
    toRead(path) {
      const ask = { label: "Ask about this file", icon: MessageSquareText, run: (): void => askAbout([path]) };
      if (!desktop) return [ask];
      const open = (how: "open" | "reveal"): void =>
        void attempt(async () => unwrap(await desktop.openFile(library, path, how)));
      return [
        ask,
        { label: "Open in its own app", icon: ExternalLink, run: () => open("open") },
        { label: "Show in its folder", icon: FolderOpen, run: () => open("reveal") },
      ];
    },
    tag: (paths, before = []) =>
      prompt({
        title: `Tag ${nameOf(paths)}`,
        fields: [
          {
            name: "tags",
            label: "Tags",
            hint: "With commas between them.",
            initial: before.join(", "),
            optional: true,
          },
        ],
        action: "Save",
        submit({ tags = "" }) {
          const add = tags.split(/[,،、，]/).flatMap((tag) => tag.trim() || []);
          return client.call("files.tag", { library, paths, add, remove: before.filter((tag) => !add.includes(tag)) });
        },
      }),
    reindex: (paths) => attempt(() => readAgain(paths)),
    unlock: (path) =>
      prompt({
        title: `Unlock ${fileName(path)}`,
        message: "The file itself stays locked. Its text goes into the library, where it can be read with no password.",
        fields: [{ name: "password", label: "Password", secret: true, maxLength: 1000 }],
        action: "Unlock",
        submit: ({ password }) => readAgain([path], password),
      }),
    remove: (paths) =>
      prompt({
        title: `Remove ${nameOf(paths)}?`,
        message: "Answers will no longer draw on what you remove. Your own files stay where they are on the disk.",
        action: "Remove",
        danger: true,
        submit: () => client.call("files.remove", { library, paths }),
      }),
  };
}
