import type { Document } from "../../../../../src-shared/document.ts";
import { cutWhere, distinctBy } from "../../../support/lists.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { locked, unsupported } from "../../base/problems.ts";
import { type Specimen, streamOf } from "../../base/specimen.ts";
import type { ReadOptions } from "../../base/types.ts";
import { runsIn } from "./ppt-styles.ts";

const TYPE = {
  slideInfo: 0x3ef,
  listed: 0x3f3,
  list: 0xff0,
  textKind: 0xf9f,
  wideText: 0xfa0,
  textStyles: 0xfa1,
  narrowText: 0xfa8,
  shape: 0xf004,
  placeholder: 0xbc3,
};
const [SLIDES, NOTES] = [0, 2];
const ENCRYPTED = 0xf3d1c4df;
const TITLES = new Set([0, 6]);
/** The placeholders for the date, the slide's number, the footer and the header. */
const FURNITURE = new Set([7, 8, 9, 10]);
const DEEPEST = 50;

interface PptRecord {
  type: number;
  instance: number;
  isContainer: boolean;
  body: Buffer;
}

interface Text {
  isTitle: boolean;
  text: string;
}

function recordAt(bytes: Buffer, at: number): PptRecord {
  const head = bytes.readUInt16LE(at);
  const body = bytes.subarray(at + 8, at + 8 + bytes.readUInt32LE(at + 4));
  return { type: bytes.readUInt16LE(at + 2), instance: head >> 4, isContainer: (head & 15) === 15, body };
}

function childrenOf({ body, isContainer }: PptRecord): PptRecord[] {
  const children: PptRecord[] = [];
  for (let at = 0; isContainer && at + 8 <= body.length; at += 8 + body.readUInt32LE(at + 4))
    children.push(recordAt(body, at));
  return children;
}

/** All the records inside, in order, but for the shapes that repeat on every slide. */
function within(record: PptRecord, depth = 0): PptRecord[] {
  const inner = depth < DEEPEST ? childrenOf(record).flatMap((child) => [child, ...within(child, depth + 1)]) : [];
  const isFurniture = ({ type, body }: PptRecord): boolean => type === TYPE.placeholder && FURNITURE.has(body[4] ?? 0);
  return record.type === TYPE.shape && inner.some(isFurniture) ? [] : inner;
}

function textsOf(records: readonly PptRecord[], builder: DocumentBuilder): Text[] {
  let isTitle = false;
  return records.flatMap(({ type, body }, at) => {
    if (type === TYPE.textKind) isTitle = TITLES.has(body[0] ?? 1);
    if (type !== TYPE.wideText && type !== TYPE.narrowText) return [];
    const text = body.toString(type === TYPE.wideText ? "utf16le" : "latin1");
    // A field, such as the slide's number, is stored as a star.
    if (text === "*") return [];
    const next = records[at + 1];
    const runs = next?.type === TYPE.textStyles ? runsIn(next.body, text.length) : [];
    const lines = [...text.matchAll(/[^\r]+/g)];
    return lines.map(({ 0: line, index }) => ({ isTitle, text: builder.styledByRuns(line, runs, index) }));
  });
}

/** Each save appends what has changed, so the stream also holds deleted slides. The newest offset of each object counts. */
function currentObjects(stream: Buffer, lastEdit: number): { offsets: Map<number, number>; documentId: number } {
  const offsets = new Map<number, number>();
  for (let at = lastEdit, before = Number.POSITIVE_INFINITY; at > 0 && at < before; ) {
    const edit = recordAt(stream, at).body;
    const directory = recordAt(stream, edit.readUInt32LE(12)).body;
    for (let entry = 0; entry < directory.length; ) {
      const head = directory.readUInt32LE(entry);
      entry += 4;
      for (let id = head & 0xfffff, left = head >>> 20; left > 0; left--, id++, entry += 4)
        if (!offsets.has(id)) offsets.set(id, directory.readUInt32LE(entry));
    }
    [before, at] = [at, edit.readUInt32LE(8)];
  }
  return { offsets, documentId: recordAt(stream, lastEdit).body.readUInt32LE(16) };
}

/** PowerPoint 97 to 2003, after Microsoft's [MS-PPT]. */
export function read(file: Specimen, options: ReadOptions): Document {
  const [stream, user] = [streamOf(file, "PowerPoint Document"), streamOf(file, "Current User")];
  if (!stream || !user) throw new Error("A stream is missing.");
  if (user.length >= 16 && user.readUInt32LE(12) === ENCRYPTED) throw locked("presentation");
  if (streamOf(file, "PersistentStorage Directory"))
    throw unsupported("Presentations from PowerPoint 95 or before", "Save it as PPTX or PDF.");
  const { offsets, documentId } = currentObjects(stream, user.readUInt32LE(16));
  const lists = childrenOf(recordAt(stream, offsets.get(documentId) ?? -1)).filter(({ type }) => type === TYPE.list);
  const builder = new DocumentBuilder(options);
  const recordsOf = (id: number): PptRecord[] => {
    const at = offsets.get(id);
    if (at === undefined) builder.warn("A slide or its notes are missing from the file.");
    return at === undefined ? [] : within(recordAt(stream, at));
  };

  /** By their ids, in order. A list holds the text of its slides' placeholders, and the slides hold the rest. */
  function listed(kind: number): Map<number, PptRecord[]> {
    const entries = cutWhere(
      lists.filter(({ instance }) => instance === kind).flatMap(childrenOf),
      ({ type }) => type === TYPE.listed,
    );
    const distinct = distinctBy(entries, ([entry]) => entry?.body.readUInt32LE(0));
    return new Map(
      distinct.flatMap(([entry, ...texts]) =>
        entry ? [[entry.body.readUInt32LE(12), [...texts, ...recordsOf(entry.body.readUInt32LE(0))]]] : [],
      ),
    );
  }

  const notes = listed(NOTES);
  const addLines = (kind: "paragraph" | "note", texts: Text[]): void => {
    for (const { text } of texts) builder.add(kind, text);
  };
  for (const [index, records] of [...listed(SLIDES).values()].entries()) {
    const texts = textsOf(records, builder);
    const title = texts.flatMap(({ isTitle, text }) => (isTitle ? text : [])).join(" ");
    builder.place = { slide: index + 1 };
    builder.heading(1, title);
    if (index === 0) builder.title = title;
    addLines(
      "paragraph",
      texts.filter(({ isTitle }) => !isTitle),
    );
    const notesId = records.find(({ type }) => type === TYPE.slideInfo)?.body.readUInt32LE(16);
    addLines("note", textsOf(notes.get(notesId ?? 0) ?? [], builder));
    options.onProgress?.();
  }
  return builder.finish("ppt");
}
