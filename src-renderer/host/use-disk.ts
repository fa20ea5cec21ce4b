import type { PickKind } from "../../src-shared/desktop-bridge.ts";
import { recall, remember } from "../data/session.ts";
import { usePrompt } from "../ui/Prompts.tsx";
import { useHost } from "./host.ts";

const WANTED: Record<PickKind, string> = {
  files: "Path of a file",
  folder: "Path of a folder",
  model: "Path of a .gguf file",
  backup: "Path of the backup file",
  "ocr-language": "Path of a .traineddata file",
};

export interface Disk {
  /** None if the user thought better of it. */
  pick(kind: PickKind): Promise<string[]>;
  pickBackupTarget(): Promise<string | undefined>;
  saveFile(fileName: string, content: string | Uint8Array<ArrayBuffer>): Promise<boolean>;
}

function download(fileName: string, content: string | Uint8Array<ArrayBuffer>): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = fileName;
  link.click();
  URL.revokeObjectURL(link.href);
}

/** The system's pickers in the app; typed paths and downloads in a browser. */
export function useDisk(): Disk {
  const { client, desktop } = useHost();
  const prompt = usePrompt();
  if (desktop) return desktop;

  async function typedPath(kind: PickKind, wanted: "file" | "folder" | "new-file"): Promise<string | undefined> {
    let path: string | undefined;
    const values = await prompt({
      title: "Where is it?",
      message: "A browser can't see paths, so type the full one, as it is on the computer that runs Footnote.",
      fields: [{ name: "path", label: WANTED[kind], initial: recall<string>(`path.${kind}`), maxLength: 4000 }],
      action: "Continue",
      async submit({ path: typed = "" }) {
        ({ path } = await client.call("sources.resolve", { path: typed, wanted }));
        remember(`path.${kind}`, typed);
      },
    });
    return values && path;
  }

  return {
    async pick(kind: PickKind): Promise<string[]> {
      const path = await typedPath(kind, kind === "folder" ? kind : "file");
      return path ? [path] : [];
    },
    pickBackupTarget: () => typedPath("backup", "new-file"),
    async saveFile(fileName: string, content: string | Uint8Array<ArrayBuffer>): Promise<boolean> {
      download(fileName, content);
      return true;
    },
  };
}
