import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { RequestOf } from "../../../src-shared/contract/index.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { statIfPossible } from "./sync/paths.ts";

/** File managers copy a path in quotes or as an address, and terminals with its spaces escaped. */
export function resolveTyped({ path: typed, wanted }: RequestOf<"sources.resolve">): string {
  const bare = typed.trim().replace(/^["'“‘](.+)["'”’]$/, "$1");
  const plain = bare.startsWith("file:///") ? fileURLToPath(bare) : bare.replace(/^~(?=$|[\\/])/, () => os.homedir());
  if (!path.isAbsolute(plain))
    throw new FootnoteError("invalid", `Give the full path, such as ${path.join(os.homedir(), "Documents")}.`);
  const unescaped = path.sep === "/" && !statIfPossible(plain) ? plain.replace(/\\([ ()&'])/g, "$1") : plain;
  const full = path.resolve(unescaped);
  const existing = wanted === "new-file" ? path.dirname(full) : full;
  const found = statIfPossible(existing);
  if (!found)
    throw new FootnoteError("not-found", `There is nothing at ${existing}. Check the path, and connect its drive.`);
  if (wanted !== "folder" && statIfPossible(full)?.isDirectory())
    throw new FootnoteError("invalid", `${full} is a folder. Add the file's name.`);
  return full;
}
