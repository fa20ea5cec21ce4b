import { CFB } from "@e965/xlsx";
import type { Document } from "../../../../src-shared/document.ts";
import { promisedBy } from "../detect.ts";
import { damaged, locked, unsupported } from "../problems.ts";
import { asBuffer } from "../text/decode.ts";
import type { Content, ReadOptions } from "../types.ts";

const WORD_97 = 0xa5ec;
const WORD_ENCRYPTED = 0x100;

interface Container {
  FullPaths: string[];
  FileIndex: { content?: Uint8Array }[];
}

/** The streams at the top level, by their names in lower case. Deeper ones belong to embedded objects. */
function streamsOf({ FullPaths, FileIndex }: Container): Map<string, Buffer> {
  const streams = new Map<string, Buffer>();
  for (const [index, path] of FullPaths.entries()) {
    const [, name, deeper] = path.split("/");
    if (name && deeper === undefined) streams.set(name.toLowerCase(), Buffer.from(FileIndex[index]?.content ?? []));
  }
  return streams;
}

/** word-extractor follows a damaged file's chains round in circles, so it is given a newly written container. */
function repack(streams: Map<string, Buffer>): Buffer {
  const container = CFB.utils.cfb_new();
  for (const name of ["WordDocument", "0Table", "1Table"]) {
    const stream = streams.get(name.toLowerCase());
    if (stream) CFB.utils.cfb_add(container, name, stream);
  }
  return Buffer.from(CFB.write(container, { type: "buffer" }));
}

/** Microsoft's container from before 2007. Newer Office files that have a password are wrapped in it too. */
export async function readCompound({ bytes, name }: Content, options: ReadOptions): Promise<Document> {
  const streams = streamsOf(CFB.read(asBuffer(bytes), { type: "buffer" }));
  if (streams.has("encryptedpackage")) throw locked(promisedBy(name) ?? "file");
  const word = streams.get("worddocument");
  if (word) {
    if (word.readUInt16LE(10) & WORD_ENCRYPTED) throw locked("document");
    if (word.readUInt16LE(0) !== WORD_97) throw unsupported("Documents from Word 95 or before", "Save it as DOCX.");
    return (await import("./doc.ts")).readDoc(repack(streams), options);
  }
  if (streams.has("workbook") || streams.has("book"))
    return (await import("../sheets/xls.ts")).readXls(asBuffer(bytes), options);
  if (streams.has("powerpoint document"))
    throw unsupported("Presentations in the old PPT format", "Save it as PPTX or PDF.");
  if (streams.has("__properties_version1.0"))
    throw unsupported("Outlook's MSG files", "Save the message as EML or PDF.");
  const promised = promisedBy(name);
  throw promised ? damaged(promised) : unsupported("Files of this kind", "If it holds text, save it as PDF or DOCX.");
}
