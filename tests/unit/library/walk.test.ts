import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { decodeName, diskPath } from "../../../src-main/engine/library/sync/paths.ts";
import { type FolderState, walk } from "../../../src-main/engine/library/sync/walk.ts";
import { scratchFolder, writeFiles } from "../../support/folders.ts";

afterEach(() => vi.restoreAllMocks());

function look(root: string, known: FolderState[] = [], changed?: string[]) {
  const findings = [...walk({ root, kind: "folder", ignore: [], skip: [], forbidden: [], known, changed })];
  const name = (file: string) => path.relative(root, file).split(path.sep).join("/") || ".";
  return {
    folders: findings.flatMap((finding) => (finding?.type === "listed" ? finding.folder : [])),
    found: findings.flatMap((finding) => {
      if (!finding || finding.type === "listed") return [];
      return finding.type === "entries"
        ? finding.entries.map((entry) => name(entry.path))
        : `${finding.type} ${name(finding.path)}`;
    }),
  };
}

test("only what has changed is reported, and only where it is asked for", () => {
  const root = scratchFolder({ "a/1.txt": "", "b/2.txt": "", "c/d/3.txt": "" });
  const { folders } = look(root);
  expect(look(root, folders).found).toEqual([]);
  writeFiles(root, { "a/1.txt": "more", "b/2.txt": "more" });
  fs.rmSync(path.join(root, "c"), { recursive: true });
  expect(look(root, folders, [path.join(root, "a", "1.txt")]).found.sort()).toEqual(["a/1.txt", "gone c", "gone c/d"]);
});

test("a folder that can't be listed is offline if it was known, and otherwise shown as a problem", () => {
  const root = scratchFolder({ "shut/deep/1.txt": "" });
  const { folders } = look(root);
  const readdirSync = fs.readdirSync;
  vi.spyOn(fs, "readdirSync").mockImplementation(((folder: string, options: never) => {
    if (folder.endsWith("shut")) throw Object.assign(new Error("denied"), { code: "EACCES" });
    return readdirSync(folder, options);
  }) as never);
  expect(look(root, folders).found).toEqual(["offline shut"]);
  expect(look(root).found).toEqual(["shut"]);
});

test("an empty folder on another device is a mount point without its drive", () => {
  const root = scratchFolder({ "sub/1.txt": "" });
  const { folders } = look(root);
  fs.rmSync(path.join(root, "sub"), { recursive: true });
  expect(look(root, folders).found).toEqual(["gone sub"]);
  expect(
    look(
      root,
      folders.map((folder) => ({ ...folder, device: "another" })),
    ).found,
  ).toEqual(["offline ."]);
});

test.runIf(process.platform === "linux")("any bytes of a name come back from its path", () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => Buffer.from(diskPath(decodeName(Buffer.from(bytes)))).equals(bytes)),
  );
});

test("a cloud drive's folders are entered, although Windows lists them as links", () => {
  const root = scratchFolder({ "OneDrive/Taxes/2031.txt": "" });
  const list = fs.readdirSync;
  const asOnWindows = (...args) =>
    list(...args).map((entry) => Object.assign(entry, { isSymbolicLink: () => true, isDirectory: () => false }));
  vi.spyOn(fs, "readdirSync").mockImplementation(asOnWindows as never);
  expect(look(root).found).toEqual(["OneDrive/Taxes/2031.txt"]);
});

test("programs and their data are left out, unless they are added by name or are a cloud drive", () => {
  const kept = [
    "Library/CloudStorage/Dropbox/a.txt",
    "Library/Mobile Documents/b.txt",
    "Work/Library/c.txt",
    "Work/shop.app/d.txt",
  ];
  const skipped = [
    "AppData/Local/x",
    "AppData/Roaming/x",
    "Library/Application Support/x",
    "Library/Preferences/x",
    "Library/x",
    "Mail.app/Contents/x",
    "Photos.photoslibrary/x",
  ];
  const root = scratchFolder(Object.fromEntries([...kept, ...skipped].map((name) => [name, ""])));
  expect(look(root).found.sort()).toEqual(kept);
  for (const named of ["Library", "Photos.photoslibrary"]) expect(look(path.join(root, named)).found).toContain("x");
});
