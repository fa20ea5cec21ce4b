import { FootnoteError } from "../../../../src-shared/errors.ts";
import { sum } from "../../support/lists.ts";
import { LIMITS } from "./limits.ts";
import { megabytes } from "./problems.ts";
import type { Member } from "./types.ts";

/** What has been taken out of one outermost file. Containers inside it draw on the same limits. */
export interface Unpacked {
  members: number;
  bytes: number;
}

const pastLimit = (cause: string): FootnoteError =>
  new FootnoteError("too-large", `${cause} Unpack it, and add the files that you need.`);

/** `depth` is how many files lie around one. */
export function checkDepth(depth: number): void {
  if (depth <= LIMITS.nesting) return;
  const cause = `What this holds lies more than ${LIMITS.nesting} files deep.`;
  throw new FootnoteError("too-large", `${cause} Save it as a file of its own.`);
}

/** Goes by the sizes that a container declares, so it refuses before anything is unpacked. */
export function withMembers(before: Unpacked, members: readonly Pick<Member, "bytes">[]): Unpacked {
  const all = { members: before.members + members.length, bytes: before.bytes + sum(members, ({ bytes }) => bytes) };
  if (all.members > LIMITS.members)
    throw pastLimit(`This archive holds more than ${LIMITS.members.toLocaleString("en")} files.`);
  if (all.bytes > LIMITS.unpackedBytes)
    throw pastLimit(
      `This archive unpacks to ${megabytes(all.bytes)}, and the limit is ${megabytes(LIMITS.unpackedBytes)}.`,
    );
  return all;
}

/** Makes each name a path of its own that stays inside the container, whatever the container calls its members. */
export function withSafeNames(members: readonly Member[]): Member[] {
  const paths = members.map(({ name }) => {
    const steps = name.replace(/\p{Cc}/gu, "").split(/[\\/]/);
    return steps.filter((step) => !/^\.{0,2}$/.test(step)).join("/") || "unnamed";
  });
  // A file may not have the name of a folder either.
  const taken = new Set(paths.flatMap((path) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))));
  const copies = new Map<string, number>();
  return members.map((member, at) => {
    const wanted = paths[at] ?? "";
    let name = wanted;
    while (taken.has(name)) {
      copies.set(wanted, (copies.get(wanted) ?? 1) + 1);
      name = wanted.replace(/(?:\.[^./]*)?$/, ` (${copies.get(wanted)})$&`);
    }
    taken.add(name);
    return { ...member, name };
  });
}
