import { z } from "zod";
import { Block, Document, PageBox } from "../document.ts";
import { call, FilePath, InLibrary, Nothing, Progress } from "./call.ts";
import { WebOrigin } from "./library.ts";

export const OcrLanguage = z.object({ code: z.string(), name: z.string(), installed: z.boolean() });
export type OcrLanguage = z.infer<typeof OcrLanguage>;

/** A block with its index in the document, and its offset in the document's text. */
export const PlacedBlock = Block.extend({ index: z.number(), start: z.number() });
export type PlacedBlock = z.infer<typeof PlacedBlock>;

/** Upright letters that follow one another, in fractions of the page. Letter N lies between `edges` N and N + 1. */
export const LetterRun = z.object({ letters: z.array(z.string()), edges: z.array(z.number()), middle: z.number() });
export type LetterRun = z.infer<typeof LetterRun>;

export const Heading = z.object({
  text: z.string(),
  level: z.number(),
  block: z.number(),
  page: z.number().optional(),
});
export type Heading = z.infer<typeof Heading>;

const InDocument = InLibrary.extend({ path: FilePath });
const Range = z.object({ start: z.number(), end: z.number(), block: z.number(), page: z.number().optional() });

export const documentCalls = {
  "documents.open": call({
    summary: "Describe an indexed document",
    route: "POST /v1/documents/open",
    access: "read",
    input: InDocument,
    output: Document.pick({ title: true, format: true, pages: true, tables: true, warnings: true }).extend({
      blockCount: z.number(),
      /** The hash of the content that was indexed. A citation with another one is from an older file. */
      version: z.string(),
      onDisk: z.enum(["same", "changed", "missing"]),
      /** Of a transcript, or of subtitles beside their recording. `times` has one for each block. */
      recording: z.object({ path: z.string(), seconds: z.number(), times: z.array(z.number()) }).optional(),
      web: WebOrigin.optional(),
    }),
  }),
  "documents.blocks": call({
    summary: "Read an indexed document's blocks, by index or by page",
    route: "POST /v1/documents/blocks",
    access: "read",
    input: InDocument.extend({
      pages: z.array(z.number().int().min(1)).max(200).optional(),
      offset: z.number().int().min(0).default(0),
      limit: z.number().int().min(1).max(2000).default(500),
    }),
    output: z.object({ blocks: z.array(PlacedBlock), total: z.number() }),
  }),
  "documents.find": call({
    summary:
      "Find a text in a document, a thousand matches at a time. With `near`, the match nearest to that offset comes first",
    route: "POST /v1/documents/find",
    access: "read",
    input: InDocument.extend({
      text: z.string().min(1).max(20_000),
      near: z.number().optional(),
      /** How many matches to pass over. */
      skip: z.number().int().min(0).default(0),
    }),
    output: z.object({ matches: z.array(Range), total: z.number() }),
  }),
  "documents.page": call({
    summary: "Draw a page of an indexed PDF or scan",
    route: "POST /v1/documents/page",
    access: "read",
    input: InDocument.extend({
      page: z.number().int().min(1),
      width: z.number().int().min(100).max(3000),
      /** Only this part of the page. It is narrower than `width` where it is very small. */
      box: PageBox.optional(),
      /** Refuse, unless the file on the disk has this content. */
      version: z.string().max(200).optional(),
    }),
    output: z.object({ dataUrl: z.string(), width: z.number(), height: z.number() }),
  }),
  "documents.letters": call({
    summary: "Where each letter stands on a page of a PDF. A scan has none",
    route: "POST /v1/documents/letters",
    access: "read",
    input: InDocument.extend({ page: z.number().int().min(1) }),
    output: z.object({ runs: z.array(LetterRun) }),
  }),
  "documents.sound": call({
    summary: "A stretch of a recording, as one channel of 16-bit samples, little-endian",
    route: "POST /v1/documents/sound",
    access: "read",
    input: InDocument.extend({ from: z.number().min(0), seconds: z.number().positive().max(30) }),
    output: z.object({ rate: z.number(), base64: z.string() }),
  }),
  "documents.headings": call({
    summary: "List a document's first 2,000 headings",
    route: "POST /v1/documents/headings",
    access: "read",
    input: InDocument,
    output: z.object({ headings: z.array(Heading) }),
  }),
  "ocr.languages": call({
    summary: "List the languages that scans can be read in",
    route: "GET /v1/ocr/languages",
    access: "admin",
    input: Nothing,
    output: z.object({ languages: z.array(OcrLanguage) }),
  }),
  "ocr.install": call({
    summary: "Add a language for scans: download it, or take the `.traineddata` file at `path`",
    route: "POST /v1/ocr/languages",
    access: "admin",
    input: z.object({ code: z.string().regex(/^[a-z_]{3,20}$/), path: FilePath.optional() }),
    output: Nothing,
    events: Progress,
  }),
  "ocr.remove": call({
    summary: "Remove a language for scans",
    route: "POST /v1/ocr/languages/remove",
    access: "admin",
    input: z.object({ code: z.string().regex(/^[a-z_]{3,20}$/) }),
    output: Nothing,
  }),
};
