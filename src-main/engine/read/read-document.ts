import type { Document } from "../../../src-shared/document.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { detectFormat, promisedBy } from "./detect.ts";
import { loadFile } from "./load-file.ts";
import { damaged, empty } from "./problems.ts";
import { readText } from "./text/read-text.ts";
import type { Content, ReadOptions } from "./types.ts";

/** Each reader is loaded when its first file comes, so that a folder of text files pays for no other. */
async function readByFormat(content: Content, options: ReadOptions): Promise<Document> {
  switch (detectFormat(content)) {
    case "text":
      return readText(content, options);
    case "pdf":
      return (await import("./pdf/read-pdf.ts")).readPdf(content, options);
    case "image":
      return (await import("./ocr/read-image.ts")).readImage(content, options);
    case "zip":
      return (await import("./read-zipped.ts")).readZipped(content, options);
    case "compound":
      return (await import("./office/read-compound.ts")).readCompound(content, options);
    case "rtf":
      return (await import("./office/rtf.ts")).readRtf(content, options);
  }
}

/** Reads content that is already in memory. Throws a `FootnoteError` whose code is a `ProblemCode`. */
export async function readContent(content: Content, options: ReadOptions): Promise<Document> {
  if (content.bytes.length === 0) throw empty();
  const document = await readByFormat(content, options).catch((error: unknown) => {
    // Parsers fail in their own words, which mean nothing to the person who owns the file.
    throw error instanceof FootnoteError ? error : damaged(promisedBy(content.name) ?? "file", error);
  });
  if (document.blocks.length === 0 && !document.awaitingOcr?.length) throw empty();
  return document;
}

/** Reads a file in this process. Throws a `FootnoteError` whose code is a `ProblemCode`. */
export async function readDocument(path: string, options: ReadOptions): Promise<Document> {
  return readContent(loadFile(path), options);
}
