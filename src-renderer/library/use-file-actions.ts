import { useQueryClient } from "@tanstack/react-query";
import { Columns2, ExternalLink, FolderOpen, type LucideIcon, MessageSquareText } from "lucide-react";
import { useHost } from "../host/host.ts";
import { unwrap } from "../host/ipc-client.ts";
import { focusSoon } from "../shell/use-commands.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { count, fileName, folderOf } from "../ui/format.ts";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";
import { useTagging } from "./use-tagging.ts";

export interface FileActions {
  /** What can be done with a file that one is reading. */
  toRead(path: string): { label: string; icon: LucideIcon; run(): void }[];
  askAbout(paths: string[]): void;
  tag(paths: string[]): Promise<unknown>;
  reindex(paths: string[]): Promise<unknown>;
  transcribe(path: string): Promise<unknown>;
  unlock(path: string): Promise<unknown>;
  /** Resolves with nothing if the user thought better of it. */
  remove(paths: string[]): Promise<unknown>;
  /** As `remove`, and their quotes leave the chats too. The files may have gone already. */
  forget(paths: string[]): Promise<unknown>;
  /** For the identical copies of what has just been forgotten. */
  forgetCopies(paths: string[]): Promise<unknown>;
}

const STAYS = "Your own files stay where they are on the disk.";
const ONLY_COPY = "Footnote's only copy of an upload is deleted:";

function nameOf(paths: string[]): string {
  return paths.length === 1 ? fileName(paths[0] ?? "") : count(paths.length, "file");
}

export function useFileActions(): FileActions {
  const { client, desktop } = useHost();
  const { library, view, chatId, go } = useWorkspace();
  const { say, complain, attempt } = useToasts();
  const prompt = usePrompt();
  const queries = useQueryClient();
  const tag = useTagging();

  function askAbout(paths: string[]): void {
    go({ view: "chat", chatId: view === "chat" ? chatId : undefined, chatFilter: { paths }, viewing: undefined });
    focusSoon("question");
  }

  async function uploadsAmong(paths: string[]): Promise<string[]> {
    const folder = (await attempt(() => client.call("sources.list", { library })))?.uploads;
    return paths.filter((path) => folder !== undefined && folderOf(path) === folder);
  }

  async function readAgain(paths: string[]): Promise<void> {
    const [problem] = (await client.call("files.reindex", { library, paths })).problems;
    if (problem) throw new Error(`${fileName(problem.path)}: ${problem.message}`);
    say(`Read again: ${nameOf(paths)}`);
  }

  async function forgetNow(paths: string[]): Promise<void> {
    const { unfinished } = await client.call("files.forget", { library, paths });
    go({ viewing: undefined });
    if (unfinished) complain(unfinished);
    else say(`Forgot ${nameOf(paths)}.`);
  }

  async function describeCopies(copies: string[]): Promise<string[]> {
    const uploads = await uploadsAmong(copies);
    return copies.map((path) => (uploads.includes(path) ? `${fileName(path)} (an upload, which is deleted)` : path));
  }

  return {
    askAbout,
    forgetCopies: async (paths) =>
      prompt({
        title: "Forget the copies too?",
        message: "These are copies or backups of what you have just forgotten, and go on answering.",
        items: await describeCopies(paths),
        action: "Forget",
        danger: true,
        submit: () => forgetNow(paths),
      }),
    toRead(path) {
      const ask = { label: "Ask about this file", icon: MessageSquareText, run: (): void => askAbout([path]) };
      const compare = { label: "Compare with…", icon: Columns2, run: (): void => go({ toCompare: path }) };
      if (!desktop) return [ask, compare];
      const open = (how: "open" | "reveal"): void =>
        void attempt(async () => unwrap(await desktop.openFile(library, path, how)));
      return [
        ask,
        compare,
        { label: "Open in its own app", icon: ExternalLink, run: () => open("open") },
        { label: "Show in its folder", icon: FolderOpen, run: () => open("reveal") },
      ];
    },
    tag: (paths) => tag(paths, `Tag ${nameOf(paths)}`),
    transcribe: (path) => attempt(() => client.call("files.transcribe", { library, paths: [path] })),
    reindex: (paths) => attempt(() => readAgain(paths)),
    unlock: (path) =>
      prompt({
        title: `Unlock ${fileName(path)}`,
        message: "The file itself stays locked. Its text goes into the library, where it can be read with no password.",
        fields: [{ name: "password", label: "Password", secret: true, maxLength: 1000 }],
        tick: { name: "remember", label: "Keep it in the system's keychain" },
        action: "Unlock",
        async submit({ password = "", remember }) {
          const request = { library, path, password, remember: remember !== undefined };
          await client
            .call("files.unlock", request)
            .finally(() => queries.invalidateQueries({ queryKey: ["documents.page"] }));
          say(`Unlocked ${fileName(path)}`);
        },
      }),
    async remove(paths) {
      const uploads = await uploadsAmong(paths);
      const own = paths.filter((path) => !uploads.includes(path));
      return prompt({
        title: `Remove ${nameOf(paths)}?`,
        message: [
          "Answers will no longer draw on what you remove.",
          own.length > 0 && STAYS,
          uploads.length > 0 && ONLY_COPY,
        ]
          .filter(Boolean)
          .join(" "),
        items: uploads.map(fileName),
        action: "Remove",
        danger: true,
        async submit() {
          await client.call("files.remove", { library, paths });
          if (own.length > 0)
            say(`Removed ${nameOf(own)}.`, () => attempt(() => client.call("files.restore", { library, paths: own })));
        },
      });
    },
    async forget(paths) {
      const uploads = await uploadsAmong(paths);
      const copies = (await attempt(() => client.call("files.duplicates", { library, paths })))?.paths ?? [];
      const erased =
        "Its text is erased from the library, and its quotes from your chats and grids, for good. Backups that you have made still hold it.";
      return prompt({
        title: `Forget ${nameOf(paths)}?`,
        message: `${erased} ${uploads.length > 0 ? ONLY_COPY : STAYS}`,
        items: uploads.map(fileName),
        tick:
          copies.length > 0
            ? {
                name: "copies",
                label: `Also forget ${count(copies.length, "file")} with the same content or an earlier version, which would go on answering:`,
                items: await describeCopies(copies),
              }
            : undefined,
        action: "Forget",
        danger: true,
        submit: (ticked) => forgetNow(ticked.copies ? [...paths, ...copies] : paths),
      });
    },
  };
}
