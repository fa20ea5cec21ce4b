import { extensionOf } from "../support/extension.ts";
import { asBuffer, decodeText, looksLikeText, wideEncoding } from "./base/decode.ts";
import type { Specimen } from "./base/specimen.ts";
import type { Content } from "./base/types.ts";
import { Zip } from "./base/zip.ts";

export const ZIP = /^504b(?:0304|0506|0708)/;
export const COMPOUND = /^d0cf11e0a1b11ae1/;
const START_BYTES = 8192;

function startOf(text: string): Pick<Specimen, "start" | "root"> {
  const start = text.trimStart();
  if (!start.startsWith("<")) return { start };
  const first = /<([a-z][\w:.-]*)[\s/>]/i.exec(start.replace(/<!--.*?(?:-->|$)/gs, ""))?.[1];
  return { start, root: /^<!doctype html/i.test(start) ? "html" : (first?.toLowerCase() ?? "") };
}

/** What the first bytes tell. Formats announce themselves in ASCII, so the code page need not be known yet. */
export function glanceAt({ name, bytes: content }: Content): Specimen {
  const bytes = asBuffer(content);
  const file = { name, bytes, extension: extensionOf(name), signature: bytes.toString("hex", 0, 32) };
  const isText = !ZIP.test(file.signature) && !COMPOUND.test(file.signature) && looksLikeText(bytes);
  return isText ? { ...file, ...startOf(bytes.toString("utf8", 0, START_BYTES)) } : file;
}

/** Looks inside the containers that several formats share. */
export async function examine(content: Content): Promise<Specimen> {
  const file = glanceAt(content);
  if (ZIP.test(file.signature)) {
    const zip = new Zip(file.bytes);
    return { ...file, zip, office: await (await import("./office/main-part.ts")).mainPartOf(zip) };
  }
  if (COMPOUND.test(file.signature))
    return { ...file, streams: (await import("./base/compound.ts")).streamsOf(file.bytes) };
  if (file.start === undefined || !wideEncoding(file.bytes)) return file;
  return { ...file, ...startOf((await decodeText(file.bytes.subarray(0, START_BYTES))).text) };
}
