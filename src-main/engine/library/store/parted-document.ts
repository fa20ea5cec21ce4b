import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import zlib from "node:zlib";
import type { Block, Document } from "../../../../src-shared/document.ts";
import { sum } from "../../support/lists.ts";
import { blockLines } from "./document-store.ts";

/** One stretch of a stored document's blocks, which can be unpacked alone. */
export interface PartSize {
  bytes: number;
  blocks: number;
  /** With the line break after its last block. */
  characters: number;
}

export type Head = Omit<Document, "blocks">;

const MOST_WARNINGS = 50;
const COPY_BYTES = 1024 * 1024;
/** A gzip header can carry an extra field, and this one's holds the length of the head. */
const HEADER = Buffer.from("1f8b0804000000000003080046500400", "hex");
const PLAIN_HEADER_BYTES = 10;
const LENGTH_BYTES = 4;

/**
 * Stores a document that is too long to hold. Its head and each part are gzip members, so the file reads as any stored
 * document does, and the head lists the parts. Blocks, for a worker.
 */
export class PartWriter {
  readonly #file: string;
  readonly #body: string;
  readonly #head: Head = { title: "", format: "" };
  readonly #parts: PartSize[] = [];

  /** `body` is a scratch file. */
  constructor(file: string, body: string) {
    this.#file = file;
    this.#body = body;
    for (const each of [file, body]) fs.mkdirSync(path.dirname(each), { recursive: true });
    fs.writeFileSync(body, "");
  }

  get isEmpty(): boolean {
    return this.#parts.length === 0;
  }

  /** Returns it with its tables numbered as in the whole. */
  add({ blocks, tables = [], warnings = [], format, awaitingOcr }: Document): Document {
    const head = Object.assign(this.#head, { format }, awaitingOcr && { awaitingOcr });
    if (warnings.length > 0) head.warnings = [...(head.warnings ?? []), ...warnings].slice(0, MOST_WARNINGS);
    const first = head.tables?.length ?? 0;
    if (tables.length > 0) head.tables = [...(head.tables ?? []), ...tables];
    const numbered = blocks.map((block) =>
      block.table === undefined ? block : { ...block, table: block.table + first },
    );
    if (blocks.length > 0) {
      const packed = zlib.gzipSync(blockLines(numbered), { level: 1 });
      fs.appendFileSync(this.#body, packed);
      this.#parts.push({
        bytes: packed.length,
        blocks: blocks.length,
        characters: sum(blocks, ({ text }) => text.length + 1),
      });
    }
    return { ...head, blocks: numbered };
  }

  finish(): Head {
    const packed = zlib
      .gzipSync(`${JSON.stringify({ ...this.#head, parts: this.#parts })}\n`)
      .subarray(PLAIN_HEADER_BYTES);
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32BE(HEADER.length + LENGTH_BYTES + packed.length);
    fs.writeFileSync(this.#file, Buffer.concat([HEADER, length, packed]));
    const [from, chunk] = [fs.openSync(this.#body, "r"), Buffer.allocUnsafe(COPY_BYTES)];
    try {
      for (let read = fs.readSync(from, chunk); read > 0; read = fs.readSync(from, chunk))
        fs.appendFileSync(this.#file, chunk.subarray(0, read));
    } finally {
      fs.closeSync(from);
    }
    return this.#head;
  }

  close(): void {
    fs.rmSync(this.#body, { force: true });
  }
}

async function readBytes(file: string, from: number, length: number): Promise<Buffer> {
  const handle = await fs.promises.open(file);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, from);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

async function readLines(file: string, from: number, length: number): Promise<unknown[]> {
  const text = (await promisify(zlib.gunzip)(await readBytes(file, from, length))).toString();
  return text.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));
}

/** One part of a stored document, with where it stands in the whole. */
export interface Part extends PartSize {
  firstBlock: number;
  start: number;
  read(): Promise<Block[]>;
}

/** Nothing for a document that was stored in one piece, or whose head is missing or damaged. */
export async function openParted(file: string): Promise<{ head: Head; parts: Part[] } | undefined> {
  const header = await readBytes(file, 0, HEADER.length + LENGTH_BYTES).catch(() => undefined);
  if (header?.length !== HEADER.length + LENGTH_BYTES || !header.subarray(0, HEADER.length).equals(HEADER))
    return undefined;
  let at = header.readUInt32BE(HEADER.length);
  const [line] = await readLines(file, 0, at).catch(() => []);
  if (!line) return undefined;
  const { parts: sizes, ...head } = line as Head & { parts: PartSize[] };
  let [firstBlock, start] = [0, 0];
  const parts = sizes.map((size): Part => {
    const from = at;
    const part = {
      ...size,
      firstBlock,
      start,
      read: async () => (await readLines(file, from, size.bytes)).flat() as Block[],
    };
    [at, firstBlock, start] = [at + size.bytes, firstBlock + size.blocks, start + size.characters];
    return part;
  });
  return { head, parts };
}
