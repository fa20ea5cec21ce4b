import { createHash } from "node:crypto";
import type { Problem } from "../../../../src-shared/contract/library.ts";
import type { Document } from "../../../../src-shared/document.ts";
import { FootnoteError, isProblemCode, toFailure } from "../../../../src-shared/errors.ts";
import { loadTokenCounter } from "../../models/token-counter.ts";
import { loadFile } from "../../read/load-file.ts";
import { readContent } from "../../read/read-document.ts";
import { heartbeat, type ReaderMethods, readerMethods } from "../../read/reader-methods.ts";
import type { Content, ReadOptions } from "../../read/types.ts";
import type { MethodContext } from "../../support/child-side.ts";
import { type Outline, outlineOf } from "../outline.ts";
import { passageId } from "../passage-id.ts";
import { splitDocument } from "../passages/split.ts";
import type { CountTokens } from "../passages/types.ts";
import type { ContentSummary } from "../records/content-records.ts";
import { loadDocument, saveDocument } from "../store/document-store.ts";
import type { PassageRow } from "../store/rows.ts";
import { stampOf, statIfPossible, withPlainPath } from "../sync/paths.ts";

/** Few enough for the engine to take in without a stall. */
const ROWS_PER_EVENT = 500;

export interface SplitSettings {
  tokenizerFolder: string;
  maxTokens: number;
  windowTokens: number;
}

interface FileRequest {
  path: string;
  scratch: string;
}

interface SplitRequest {
  content: number;
  documentFile: string;
  split: SplitSettings;
}

type Refusal = { problem: Omit<Problem, "path"> };
type Identity = Pick<ContentSummary, "hash" | "bytes">;

/** `stamp` is the file's once it has been read. Without a summary, its only text is what OCR will find. */
export type Reading = { stamp: string } & (Refusal | { summary?: ContentSummary });

/** `prepare` and `split` send their rows as events. An empty list is a sign of life. */
export interface WorkerMethods extends Pick<ReaderMethods, "drawPage"> {
  warm(tokenizerFolder: string): Promise<void>;
  /** Nothing for a file that can't be loaded. */
  identify(request: FileRequest): Promise<Identity | undefined>;
  prepare(
    request: FileRequest & SplitRequest & Omit<ReadOptions, "onProgress">,
    context: MethodContext,
  ): Promise<Reading>;
  outline(documentFile: string): Promise<Outline>;
  /** Returns whether the stored document was there. */
  split(request: SplitRequest, context: MethodContext): Promise<boolean>;
}

function identityOf({ bytes }: Content): Identity {
  return { hash: createHash("sha256").update(bytes).digest("hex"), bytes: bytes.length };
}

function load({ path, scratch }: FileRequest): Promise<Content> {
  return withPlainPath(path, scratch, (plain) => {
    if (!statIfPossible(plain)?.isDirectory()) return loadFile(plain);
    const remedy = "Give Footnote access to it, or add it as a source of its own.";
    throw new FootnoteError("unreadable", `This folder can't be listed, or lies behind too many links. ${remedy}`);
  });
}

function toRefusal(error: unknown): Refusal {
  const { code, message } = toFailure(error);
  if (!isProblemCode(code)) throw error;
  return { problem: { code, message } };
}

export function workerMethods(): WorkerMethods {
  const counters = new Map<string, Promise<CountTokens>>();

  async function counterFor(folder: string): Promise<CountTokens> {
    const counter = counters.get(folder) ?? loadTokenCounter(folder);
    counters.set(folder, counter);
    return counter.catch((cause: unknown) => {
      counters.delete(folder);
      throw new FootnoteError("model", "The embedder's files can't be read. Download it again.", { cause });
    });
  }

  async function sendRows(
    document: Document,
    { content, split }: SplitRequest,
    { emit }: MethodContext,
  ): Promise<void> {
    const passages = splitDocument(document, { ...split, countTokens: await counterFor(split.tokenizerFolder) });
    for (let start = 0; start < passages.length; start += ROWS_PER_EVENT) {
      const rows = passages.slice(start, start + ROWS_PER_EVENT).map(
        ({ text, terms, embedText, ...place }, at): PassageRow => ({
          id: passageId(content, start + at),
          key: createHash("sha256").update(embedText).digest().readBigUInt64BE() >> 1n,
          text,
          terms,
          embedText,
          place: JSON.stringify(place),
        }),
      );
      emit(rows);
    }
  }

  return {
    drawPage: readerMethods.drawPage,
    warm: async (folder) => void (await counterFor(folder)),
    identify: (request) => load(request).then(identityOf, (error: unknown) => void toRefusal(error)),
    prepare: async (request, context) => {
      const { path, ocr, password, modelFolder } = request;
      const stamp = (): string => stampOf(statIfPossible(path));
      let identity: Identity;
      let document: Document;
      try {
        const content = await load(request);
        identity = identityOf(content);
        document = await readContent(content, { ocr, password, modelFolder, onProgress: heartbeat(context) });
      } catch (error) {
        return { ...toRefusal(error), stamp: stamp() };
      }
      if (document.blocks.length === 0) return { stamp: stamp() };
      saveDocument(request.documentFile, document);
      await sendRows(document, request, context);
      const { title, format, pages, warnings, awaitingOcr } = document;
      const awaitsOcr = !ocr && Boolean(awaitingOcr?.length);
      return {
        summary: { ...identity, title, format, pages, warnings, awaitsOcr, ...outlineOf(document) },
        stamp: stamp(),
      };
    },
    outline: async (documentFile) => outlineOf(await loadDocument(documentFile)),
    split: async (request, context) => {
      const document = await loadDocument(request.documentFile);
      if (document) await sendRows(document, request, context);
      return document !== undefined;
    },
  };
}
