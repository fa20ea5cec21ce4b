import fs from "node:fs";
import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { extensionOf } from "../support/extension.ts";
import type { Content, Location, Member } from "./base/types.ts";
import { type Slices, Zip } from "./base/zip.ts";
import { examine, ZIP } from "./examine.ts";
import { checkEntry, explainingFaults, loadFile, readSlice } from "./load-file.ts";
import { asProblem, formatOf } from "./refusals.ts";

const MOST_ARCHIVES_KEPT = 8;
/** The listings of the archives last asked for, since their members come one after another. */
const listings = new Map<string, Member[]>();

async function membersOf(content: Content, password?: string): Promise<Member[]> {
  const file = await examine(content);
  return (await (await formatOf(file)).listMembers?.(file, password)) ?? [];
}

/** Of a ZIP only the directory is read, or each member would cost the whole archive. */
async function membersOnDisk(file: string, password?: string): Promise<Member[]> {
  const stats = explainingFaults(() => fs.statSync(file));
  checkEntry(path.basename(file), stats);
  const identity = JSON.stringify([file, stats.size, stats.mtimeMs, stats.ctimeMs]);
  const known = listings.get(identity);
  if (known) return known;
  const slices: Slices = {
    length: stats.size,
    subarray: (from, to = stats.size) => explainingFaults(() => readSlice(file, from, Math.min(to, stats.size) - from)),
  };
  if (!ZIP.test(slices.subarray(0, 4).toString("hex"))) return membersOf(loadFile(file), password);
  const members = await (await import("./formats/archive/archive.ts")).listMembers({ zip: new Zip(slices) });
  if (listings.size >= MOST_ARCHIVES_KEPT) listings.clear();
  listings.set(identity, members);
  return members;
}

async function loadMember(members: readonly Member[], name: string, password?: string): Promise<Content> {
  const member = members.find((each) => name === each.name || name.startsWith(`${each.name}/`));
  if (!member) throw new FootnoteError("unreadable", "The archive holds no file of this name. Check the name.");
  const content = { name: path.posix.basename(member.name), bytes: await member.load() };
  if (name === member.name) return content;
  return loadMember(await membersOf(content, password), name.slice(member.name.length + 1), password);
}

/** The bytes of a file on the disk, or of one inside it. It blocks: call it in the reader's process. */
export async function loadContent({ path: file, member }: Location, password?: string): Promise<Content> {
  if (member === undefined) return loadFile(file);
  try {
    return await loadMember(await membersOnDisk(file, password), member, password);
  } catch (error) {
    throw asProblem(error, extensionOf(file));
  }
}
