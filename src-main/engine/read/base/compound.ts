import { CFB } from "@e965/xlsx";

/** By path, without the root's name. */
export type Streams = ReadonlyMap<string, Buffer>;

interface Listing {
  FullPaths: string[];
  FileIndex: { content?: Uint8Array }[];
}

/** Opens Microsoft's container from before 2007. Newer Office files that have a password are wrapped in it too. */
export function streamsOf(bytes: Buffer): Streams {
  const { FullPaths, FileIndex }: Listing = CFB.read(bytes, { type: "buffer" });
  const streams = FullPaths.map((path, at): [string, Buffer] => [
    path.slice(path.indexOf("/") + 1),
    Buffer.from(FileIndex[at]?.content ?? []),
  ]);
  return new Map(streams.filter(([path]) => path && !path.endsWith("/")));
}

/** Other libraries follow a damaged file's chains round in circles, so they are given a newly written container. */
export function repack(streams: Iterable<[string, Buffer]>): Buffer {
  const container = CFB.utils.cfb_new();
  // Otherwise the directory is sorted anew for each stream, and a mail to a thousand people takes minutes.
  for (const [path, stream] of streams) CFB.utils.cfb_add(container, path, stream, { unsafe: true });
  return Buffer.from(CFB.write(container, { type: "buffer" }));
}
