import { createHash } from "node:crypto";
import { basename } from "node:path";
import type { Problem } from "../../../../src-shared/contract/library.ts";
import type { Document } from "../../../../src-shared/document.ts";
import { FootnoteError, isProblemCode, toFailure } from "../../../../src-shared/errors.ts";
import { loadTokenCounter } from "../../models/token-counter.ts";
import { damaged, empty, tooLarge } from "../../read/base/problems.ts";
import type { Location, ReadOptions } from "../../read/base/types.ts";
import { chunksOf, isLargeMailbox } from "../../read/large-file.ts";
import { loadContent } from "../../read/load-content.ts";
import { readContext, readOwnText } from "../../read/read-document.ts";
import { heartbeat, type ReaderMethods, readerMethods } from "../../read/reader-methods.ts";
import { isRecording, transcriptOf } from "../../read/transcript.ts";
import type { SpokenLine } from "../../sound/listen.ts";
import { accessRemedy } from "../../support/access-remedy.ts";
import type { MethodContext } from "../../support/child-side.ts";
import { sum } from "../../support/lists.ts";
import { type Outline, outlineOf } from "../outline.ts";
import { PASSAGES_PER_CONTENT, passageId } from "../passage-id.ts";
import { splitDocument } from "../passages/split.ts";
import type { CountTokens } from "../passages/types.ts";
import type { ContentSummary } from "../records/content-records.ts";
import type { ListedMember } from "../records/member-records.ts";
import type { RecordingFacts } from "../records/recording-records.ts";
import { loadDocument, saveDocument } from "../store/document-store.ts";
import { type Head, openParted, PartWriter } from "../store/parted-document.ts";
import type { PassageRow } from "../store/rows.ts";
import { stampOf, statIfPossible, statOfHolder, withPlainLocation } from "../sync/paths.ts";
import { areAlike } from "./compare-texts.ts";
import { addToSpool, removeSpool } from "./spool.ts";

/** Few enough for the engine to take in without a stall. */
const ROWS_PER_EVENT = 500;
const MOST_ROWS_SENT = 2500;
const ROWS_PER_SPOOLED_BATCH = 2000;
const PART_CHARACTERS = 1_000_000;

export interface SplitSettings {
  tokenizerFolder: string;
  maxTokens: number;
  windowTokens: number;
}

interface FileRequest {
  path: string;
  scratch: string;
  password?: string;
}

interface SplitRequest {
  content: number;
  documentFile: string;
  split: SplitSettings;
  /** A scratch file, for rows that are too many to send. */
  spool: string;
}

/** `copy` is read as a file of the original's type, whatever its own name. */
interface CompareRequest {
  original: FileRequest;
  copy: FileRequest;
  modelFolder: string;
}

type Refusal = { problem: Omit<Problem, "path"> };
type Identity = Pick<ContentSummary, "hash" | "bytes">;

/** How much of a document there is. */
interface Extent {
  passages: number;
  characters: number;
}

/** Without a summary, its only text is what OCR will find. */
interface Prepared {
  summary?: ContentSummary;
  /** How many rows are in the spool. */
  spooled?: number;
  members?: ListedMember[];
  /** Of a recording that came without its transcript. */
  recording?: RecordingFacts;
}

type PrepareRequest = FileRequest & SplitRequest & Omit<ReadOptions, "onProgress"> & { transcript?: SpokenLine[] };

/** `stamp` is the file's once it has been read. */
export type PrepareResult = { stamp: string } & (Refusal | Prepared);

/** `prepare` and `split` send their rows as events, unless they are many. An empty list is a sign of life. */
export interface WorkerMethods extends Pick<ReaderMethods, "drawPage" | "placeLetters"> {
  warm(tokenizerFolder: string): Promise<void>;
  /** Nothing for a file that can't be loaded. */
  identify(request: FileRequest, context: MethodContext): Promise<Identity | undefined>;
  /** Whether their texts are alike. Nothing where either has none that is quick to read. */
  compare(request: CompareRequest, context: MethodContext): Promise<boolean | undefined>;
  prepare(request: PrepareRequest, context: MethodContext): Promise<PrepareResult>;
  readSound(request: { path: string; from: number; seconds: number }): Promise<{ rate: number; base64: string }>;
  outline(documentFile: string): Promise<Outline>;
  /** Nothing, if the stored document is lost. */
  split(request: SplitRequest, context: MethodContext): Promise<{ spooled: number } | undefined>;
}

function identityOf(chunks: Iterable<Uint8Array>, onProgress?: () => void): Identity {
  const hash = createHash("sha256");
  let bytes = 0;
  for (const chunk of chunks) {
    hash.update(chunk);
    bytes += chunk.length;
    onProgress?.();
  }
  return { hash: hash.digest("hex"), bytes };
}

function summaryOf(identity: Identity, head: Head, outline: Outline, { ocr }: PrepareRequest): ContentSummary {
  const { title, format, pages, warnings, awaitingOcr } = head;
  return {
    ...identity,
    title,
    format,
    pages,
    warnings,
    awaitsOcr: !ocr && Boolean(awaitingOcr?.length),
    hadOcr: ocr && format !== "recording",
    ...outline,
  };
}

function atLocation<Result>(
  { path, scratch }: FileRequest,
  work: (location: Location) => Result | Promise<Result>,
): Promise<Result> {
  return withPlainLocation(path, scratch, (plain) => {
    if (!statIfPossible(plain.path)?.isDirectory()) return work(plain);
    const remedy = `Add it as a source of its own, or let Footnote in: ${accessRemedy()}`;
    throw new FootnoteError("unreadable", `This folder can't be listed, or lies behind too many links. ${remedy}`);
  });
}

const isReadInParts = ({ path, member }: Location): boolean => member === undefined && isLargeMailbox(path);

const isHeard = ({ path, member }: Location): boolean => member === undefined && isRecording(path);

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

  /** Returns how many rows went to the spool. `before` is how much of the document came before this part of it. */
  async function sendRows(
    document: Document,
    request: SplitRequest,
    { emit }: MethodContext,
    before?: Extent,
  ): Promise<number> {
    const { content, split, spool } = request;
    const passages = splitDocument(document, { ...split, countTokens: await counterFor(split.tokenizerFolder) });
    const { passages: first = 0, characters = 0 } = before ?? {};
    if (first + passages.length > PASSAGES_PER_CONTENT)
      throw tooLarge("This file holds too much text to be indexed as one.");
    const spools = before !== undefined || passages.length > MOST_ROWS_SENT;
    const size = spools ? ROWS_PER_SPOOLED_BATCH : ROWS_PER_EVENT;
    for (let from = 0; from < passages.length; from += size) {
      const rows = passages.slice(from, from + size).map(
        ({ text, terms, embedText, ...place }, at): PassageRow => ({
          id: passageId(content, first + from + at),
          key: createHash("sha256").update(embedText).digest().readBigUInt64BE() >> 1n,
          text,
          terms,
          embedText,
          place: JSON.stringify({ ...place, start: place.start + characters, end: place.end + characters }),
        }),
      );
      if (spools) addToSpool(spool, rows);
      emit(spools ? [] : rows);
    }
    return spools ? passages.length : 0;
  }

  async function sendParts(
    parts: AsyncIterable<Document>,
    request: SplitRequest,
    context: MethodContext,
  ): Promise<number> {
    const before = { passages: 0, characters: 0 };
    for await (const part of parts) {
      before.passages += await sendRows(part, request, context, before);
      before.characters += sum(part.blocks, ({ text }) => text.length + 1);
    }
    return before.passages;
  }

  async function prepareWhole(location: Location, request: PrepareRequest, context: MethodContext): Promise<Prepared> {
    const content = await loadContent(location, request.password);
    const { members: held, ...document } = await readOwnText(content, { ...request, onProgress: heartbeat(context) });
    if (document.blocks.length === 0) return {};
    saveDocument(request.documentFile, document);
    const spooled = await sendRows(document, request, context);
    const members = held?.map(({ name, bytes, modified }) => ({ name, bytes, modified }));
    return {
      summary: summaryOf(identityOf([content.bytes]), document, outlineOf(document), request),
      spooled,
      members,
    };
  }

  async function prepareRecording(
    { path: file }: Location,
    request: PrepareRequest,
    context: MethodContext,
  ): Promise<Prepared> {
    const recording = await (await import("../../sound/recording.ts")).openRecording(file);
    try {
      const seconds = await recording.seconds();
      if (!request.transcript) return { recording: { seconds, isMusic: await recording.isMusic() } };
      const document = transcriptOf(request.transcript, seconds);
      if (document.blocks.length === 0) throw new FootnoteError("empty", "No speech was heard in this recording.");
      saveDocument(request.documentFile, document);
      const identity = identityOf(chunksOf(file), heartbeat(context));
      return {
        summary: summaryOf(identity, document, outlineOf(document), request),
        spooled: await sendRows(document, request, context),
      };
    } finally {
      recording.close();
    }
  }

  /** Neither the file nor its text is ever held whole. Its tables are too many to compute on. */
  async function prepareMailbox(
    { path: file }: Location,
    request: PrepareRequest,
    context: MethodContext,
  ): Promise<Prepared> {
    const { readMailboxParts } = await import("../../read/formats/mail/mailbox.ts");
    const writer = new PartWriter(request.documentFile, `${request.spool}.body`);
    const [hash, onProgress] = [createHash("sha256"), heartbeat(context)];
    let bytes = 0;
    function* hashed(): Generator<Buffer> {
      for (const chunk of chunksOf(file)) {
        hash.update(chunk);
        bytes += chunk.length;
        onProgress();
        yield chunk;
      }
    }
    async function* stored(): AsyncGenerator<Document> {
      for await (const part of readMailboxParts(hashed(), PART_CHARACTERS, readContext({ ...request, onProgress })))
        yield writer.add(part);
    }
    try {
      const spooled = await sendParts(stored(), request, context);
      if (writer.isEmpty) throw empty();
      return {
        summary: summaryOf({ hash: hash.digest("hex"), bytes }, writer.finish(), outlineOf(undefined), request),
        spooled,
      };
    } finally {
      writer.close();
    }
  }

  return {
    drawPage: readerMethods.drawPage,
    placeLetters: readerMethods.placeLetters,
    readSound: async (request) => (await import("../../sound/clip.ts")).clipOf(request),
    warm: async (folder) => void (await counterFor(folder)),
    identify: (request, context) =>
      atLocation(request, async (at) =>
        identityOf(
          isReadInParts(at) || isHeard(at) ? chunksOf(at.path) : [(await loadContent(at, request.password)).bytes],
          heartbeat(context),
        ),
      ).catch((error: unknown) => void toRefusal(error)),
    compare: async ({ original, copy, modelFolder }, context) => {
      const options = { modelFolder, ocr: false, password: original.password ?? copy.password };
      const textOf = (file: FileRequest): Promise<string> =>
        atLocation(file, async (at) => {
          if (isReadInParts(at) || isHeard(at)) return "";
          const content = { ...(await loadContent(at, options.password)), name: basename(original.path) };
          const { blocks } = await readOwnText(content, { ...options, onProgress: heartbeat(context) });
          return blocks.map(({ text }) => text).join("\n");
        }).catch((error: unknown) => toRefusal(error) && "");
      const text = await textOf(original);
      return text ? areAlike(text, await textOf(copy)) : undefined;
    },
    prepare: async (request, context) => {
      await removeSpool(request.spool);
      const prepared = await atLocation(request, (at) =>
        (isHeard(at) ? prepareRecording : isReadInParts(at) ? prepareMailbox : prepareWhole)(at, request, context),
      ).catch(toRefusal);
      return { ...prepared, stamp: stampOf(statOfHolder(request.path)) };
    },
    outline: async (documentFile) =>
      outlineOf((await openParted(documentFile)) ? undefined : await loadDocument(documentFile)),
    split: async (request, context) => {
      await removeSpool(request.spool);
      const parted = await openParted(request.documentFile);
      if (!parted) {
        const document = await loadDocument(request.documentFile);
        return document && { spooled: await sendRows(document, request, context) };
      }
      async function* parts(): AsyncGenerator<Document> {
        for (const part of parted?.parts ?? [])
          yield {
            title: "",
            format: "",
            ...parted?.head,
            blocks: await part.read().catch((cause: unknown) => Promise.reject(damaged("file", cause))),
          };
      }
      return { spooled: await sendParts(parts(), request, context) };
    },
  };
}
