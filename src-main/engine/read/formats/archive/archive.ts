import { isUtf8 } from "node:buffer";
import { FootnoteError } from "../../../../../src-shared/errors.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { decodeAs } from "../../base/code-pages.ts";
import { withMembers, withSafeNames } from "../../base/members.ts";
import { damaged } from "../../base/problems.ts";
import type { With } from "../../base/specimen.ts";
import type { Container, Member, ReadOptions } from "../../base/types.ts";

/** Folders, and what systems put beside the files that they pack. */
const NO_FILE = /[\\/]$|(?:^|[\\/])(?:__MACOSX[\\/]|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/;

/** In the local time of whoever packed it, which is most often the reader's. */
function timeOf(packed: number): number {
  const bits = (from: number, count: number): number => (packed >>> from) % 2 ** count;
  return new Date(1980 + bits(25, 7), bits(21, 4) - 1, bits(16, 5), bits(11, 5), bits(5, 6), 2 * bits(0, 5)).getTime();
}

export async function listMembers({ zip }: Pick<With<"zip">, "zip">): Promise<Member[]> {
  const members = zip.entries.flatMap((entry): Member[] => {
    const name = isUtf8(entry.name) ? entry.name.toString() : decodeAs(entry.name, "cp850");
    if (NO_FILE.test(name) || entry.isLink) return [];
    const load = (): Buffer => {
      try {
        return zip.unpack(entry);
      } catch (error) {
        throw error instanceof FootnoteError ? error : damaged("archive", error);
      }
    };
    return [{ name, bytes: entry.size, modified: timeOf(entry.modified), load }];
  });
  withMembers({ members: 0, bytes: 0 }, members);
  return withSafeNames(members);
}

/** An archive's own text is the list of what it holds. */
export async function read(file: With<"zip">, options: ReadOptions): Promise<Container> {
  const members = await listMembers(file);
  const builder = new DocumentBuilder(options);
  for (const { name } of members) builder.add("item", name);
  return { ...builder.finish("zip"), members };
}
