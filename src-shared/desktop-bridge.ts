import type { Failure } from "./errors.ts";

export type Reply = { value: unknown } | { error: Failure };

export type MenuCommand =
  | "new-chat"
  | "add-files"
  | "add-folder"
  | "find"
  | "show-chat"
  | "show-search"
  | "show-library"
  | "show-models"
  | "show-evaluation"
  | "show-grids"
  | "show-settings";

export type PickKind = "files" | "folder" | "model" | "backup" | "ocr-language";

/** All that the preload gives the page, as `window.footnote`. In a browser it is absent. */
export interface DesktopBridge<DroppedFile> {
  platform: string;
  /** `id` is the caller's own, and names the call in `cancel`. */
  call(id: number, name: string, input: unknown, onEvent: (event: unknown) => void): Promise<Reply>;
  cancel(id: number): void;
  pathOf(file: DroppedFile): string;
  /** The paths that the user picked: none if the dialog was dismissed. */
  pick(kind: PickKind): Promise<string[]>;
  /** Asks where a backup should go. */
  pickBackupTarget(): Promise<string | undefined>;
  /** Asks where, then saves. False if the dialog was dismissed. */
  saveFile(fileName: string, content: string | Uint8Array<ArrayBuffer>): Promise<boolean>;
  /** Opens a file of that library in its own app, or shows it in its folder. */
  openFile(library: string | undefined, path: string, how: "open" | "reveal"): Promise<Reply>;
  /** Opens the API's reference page in the user's browser. */
  openApiReference(): Promise<Reply>;
  onMenu(listener: (command: MenuCommand) => void): () => void;
}
