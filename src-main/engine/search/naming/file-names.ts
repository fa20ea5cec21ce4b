import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { type Dated, dateOf } from "../../library/document-date.ts";
import type { IndexedFile } from "../../library/types.ts";
import { addTo } from "../../support/lists.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { terms } from "../../text/terms.ts";
import { isNumber, isUnspaced, words } from "../../text/words.ts";

/** How far a word stands for a file, by where it is found. */
export const FIELDS = { name: 1, title: 0.8, folder: 0.55, opening: 0.5 };
const FOLDERS_ABOVE = 2;
const MOST_WORDS = 24;
/** A title of more words describes its document, rather than names it. */
const NAME_LIKE_TITLE = 5;

export interface NamedFile {
  file: IndexedFile;
  /** Its words, each with the weight of its field. */
  keys: Map<string, number>;
  dated: Dated;
}

/** The words of every file's name, title and nearest folders. They are not in the index, so that a rename is free. */
export interface FileNames {
  byPath: Map<string, NamedFile>;
  byKey: Map<string, NamedFile[]>;
  /** The keys that are words, by their first two letters. */
  byStart: Map<string, string[]>;
}

/** Names are compared unstemmed, but for a plural: "Universal" does not name "University". */
export function nameKey(word: string): string {
  return word.length > 3 && word.endsWith("s") ? word.slice(0, -1) : word;
}

/** The key of "BT" for "bts", which is "BT's" without its apostrophe. */
export function ownerOf(word: string): string {
  return nameKey(word.replace(/s$/, ""));
}

function keysOf(name: string): string[] {
  const text = name.replace(/%[0-9a-f]{2}/gi, " ");
  const parted = text.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu}{2})(?=\p{Lu}\p{Ll}{2})/gu, " ");
  const all = parted === text ? words(text) : [...words(text), ...words(parted)];
  const keys = all.flatMap((word) => {
    if (isUnspaced(word.text)) return terms(word.text).filter((pair) => pair.length > 1);
    return isStopWord(word.text) || (word.text.length < 2 && !isNumber(word.text)) ? [] : [nameKey(word.text)];
  });
  const codes = text.match(/(?<!\p{L})\p{L}\d{1,2}(?!\d)|(?<!\d)\d{1,2}\p{L}(?!\p{L})/gu) ?? [];
  return [...keys.slice(0, MOST_WORDS), ...codes.map((code) => code.toLowerCase())];
}

function describe(file: IndexedFile, folderKeys: Map<string, string[]>): NamedFile {
  const { dir, name } = path.parse(file.path);
  const inFolder = folderKeys.get(dir) ?? keysOf(dir.split(path.sep).slice(-FOLDERS_ABOVE).join(" "));
  folderKeys.set(dir, inFolder);
  const keys = new Map<string, number>();
  for (const key of inFolder) keys.set(key, FIELDS.folder);
  const inTitle = file.title === name ? [] : keysOf(file.title);
  for (const key of inTitle) keys.set(key, FIELDS.title * Math.min(1, NAME_LIKE_TITLE / inTitle.length));
  for (const key of keysOf(name)) keys.set(key, FIELDS.name);
  return { file, keys, dated: dateOf(file) };
}

export async function indexFileNames(files: readonly IndexedFile[], previous?: FileNames): Promise<FileNames> {
  const names: FileNames = { byPath: new Map(), byKey: new Map(), byStart: new Map() };
  const folderKeys = new Map<string, string[]>();
  for (const [at, file] of files.entries()) {
    if (at % 1000 === 999) await setImmediate();
    const known = previous?.byPath.get(file.path);
    const named =
      known?.file.version === file.version && known.file.modified === file.modified && known.file.dated === file.dated
        ? { ...known, file }
        : describe(file, folderKeys);
    names.byPath.set(file.path, named);
    for (const key of named.keys.keys()) {
      if (!names.byKey.has(key) && !isNumber(key)) addTo(names.byStart, key.slice(0, 2), key);
      addTo(names.byKey, key, named);
    }
  }
  return names;
}
