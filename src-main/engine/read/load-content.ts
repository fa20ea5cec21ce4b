import fs from "node:fs";
import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { extensionOf } from "../support/extension.ts";
import { sum } from "../support/lists.ts";
import type { Content, Location, Member } from "./base/types.ts";
import { type Slices, Zip } from "./base/zip.ts";
import { examine, ZIP } from "./examine.ts";
import { checkEntry, explainingFaults, loadFile, readSlice } from "./load-file.ts";
import { asProblem, formatOf } from "./refusals.ts";

const MOST_LISTINGS_KEPT = 8;
const MOST_BYTES_KEPT = 256 * 2 ** 20;

interface Listing {
  members: Member[];
  /** What it holds in memory. */
  bytes: number;
}

/** Those of the containers last asked for, since their members come one after another. */
const listings = new Map<string, Listing>();

async function listed(identity: string, list: () => Promise<Listing>): Promise<Member[]> {
  const listing = listings.get(identity) ?? (await list());
  listings.delete(identity);
  const isFull = (): boolean =>
    listings.size >= MOST_LISTINGS_KEPT || sum([listing, ...listings.values()], ({ bytes }) => bytes) > MOST_BYTES_KEPT;
  for (const oldest of listings.keys()) if (isFull()) listings.delete(oldest);
  listings.set(identity, listing);
  return listing.members;
}

async function listContent(content: Content, password?: string): Promise<Listing> {
  const file = await examine(content);
  return { members: (await (await formatOf(file)).listMembers?.(file, password)) ?? [], bytes: content.bytes.length };
}

/** Of a ZIP only the directory is read, or each member would cost the whole archive. */
async function listFile(file: string, length: number, password?: string): Promise<Listing> {
  const slices: Slices = {
    length,
    subarray: (from, to = length) => explainingFaults(() => readSlice(file, from, Math.min(to, length) - from)),
  };
  if (!ZIP.test(slices.subarray(0, 4).toString("hex"))) return listContent(loadFile(file), password);
  const { listMembers } = await import("./formats/archive/archive.ts");
  return { members: await listMembers({ zip: new Zip(slices) }), bytes: 0 };
}

async function loadMember(file: string, inside: string, password?: string): Promise<Content> {
  const stats = explainingFaults(() => fs.statSync(file));
  checkEntry(path.basename(file), stats);
  let identity = JSON.stringify([file, password, stats.size, stats.mtimeMs, stats.ctimeMs]);
  let members = await listed(identity, () => listFile(file, stats.size, password));
  for (let rest = inside; ; ) {
    const member = members.find(({ name }) => rest === name || rest.startsWith(`${name}/`));
    if (!member) throw new FootnoteError("unreadable", "The archive holds no file of this name. Check the name.");
    const load = async (): Promise<Content> => ({ name: path.posix.basename(member.name), bytes: await member.load() });
    if (rest === member.name) return load();
    [identity, rest] = [`${identity}/${member.name}`, rest.slice(member.name.length + 1)];
    members = await listed(identity, async () => listContent(await load(), password));
  }
}

/** The bytes of a file on the disk, or of one inside it. It blocks: call it in the reader's process. */
export async function loadContent({ path: file, member }: Location, password?: string): Promise<Content> {
  if (member === undefined) return loadFile(file);
  return loadMember(file, member, password).catch((error: unknown) =>
    Promise.reject(asProblem(error, extensionOf(file))),
  );
}
