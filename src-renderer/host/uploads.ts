export interface Upload {
  name: string;
  file: File;
}

const MAX_NAME_LENGTH = 200;

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}

/** The files in what a browser was given. Uploads lie side by side, so each is named after its folders too. */
export async function* uploadsIn(entries: FileSystemEntry[]): AsyncGenerator<Upload> {
  for (const entry of entries) {
    if (entry.isDirectory) {
      const inside = await entriesOf(entry as FileSystemDirectoryEntry);
      yield* uploadsIn(inside.filter(({ name }) => !name.startsWith(".") && name !== "node_modules"));
    } else {
      const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      yield { name: entry.fullPath.slice(1).replaceAll("/", " - ").slice(-MAX_NAME_LENGTH), file };
    }
  }
}

export function toBase64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(String(reader.result).split(",").at(-1) ?? "");
    reader.onerror = (): void => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}
