import fs from "node:fs";
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import zlib from "node:zlib";
import type { Block, Document } from "../../../../src-shared/document.ts";

const DOCUMENTS_PER_FOLDER = 1000;
const BLOCKS_PER_LINE = 200;
const PARSE_SLICE_MS = 10;
const NEWLINE = 0x0a;

/** Lines that can be parsed one at a time. */
export function blockLines(blocks: readonly Block[]): Buffer {
  const lines: Buffer[] = [];
  for (let start = 0; start < blocks.length; start += BLOCKS_PER_LINE)
    lines.push(Buffer.from(`${JSON.stringify(blocks.slice(start, start + BLOCKS_PER_LINE))}\n`));
  return Buffer.concat(lines);
}

/** Blocks, for a worker. The first line is the document without its blocks. */
export function saveDocument(file: string, { blocks, ...head }: Document): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(
    file,
    zlib.gzipSync(Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), blockLines(blocks)]), { level: 1 }),
  );
}

/** Nothing if the file is missing or damaged. It never holds the process up, however long the document. */
export async function loadDocument(file: string): Promise<Document | undefined> {
  let bytes: Buffer;
  try {
    bytes = await promisify(zlib.gunzip)(await fs.promises.readFile(file), { chunkSize: 256 * 1024 });
  } catch (error) {
    if (/^(ENOENT|Z_)/.test((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
  let document: Document | undefined;
  let sliceEnd = performance.now() + PARSE_SLICE_MS;
  for (let start = 0, end = bytes.indexOf(NEWLINE); end >= 0; start = end + 1, end = bytes.indexOf(NEWLINE, start)) {
    const line: unknown = JSON.parse(bytes.toString("utf8", start, end));
    if (document) document.blocks.push(...(line as Block[]));
    else document = { ...(line as Omit<Document, "blocks">), blocks: [] };
    if (performance.now() < sliceEnd) continue;
    await nextTurn();
    sliceEnd = performance.now() + PARSE_SLICE_MS;
  }
  return document;
}

/** Each content's document as it was read, so that the viewer and a rebuild need neither the file nor a second OCR. */
export class DocumentStore {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  fileOf(content: number): string {
    return path.join(this.#folder, String(Math.floor(content / DOCUMENTS_PER_FOLDER)), `${content}.jsonl.gz`);
  }

  async remove(contents: readonly number[]): Promise<void> {
    await Promise.all(contents.map((content) => fs.promises.rm(this.fileOf(content), { force: true })));
  }

  /** Removes the documents that were written for contents that never came to be, or have gone. */
  async sweep(unknown: (contents: number[]) => number[]): Promise<void> {
    if (!fs.existsSync(this.#folder)) return;
    for (const group of await fs.promises.readdir(this.#folder, { withFileTypes: true })) {
      const names = group.isDirectory() ? await fs.promises.readdir(path.join(this.#folder, group.name)) : [];
      await this.remove(unknown(names.map((name) => Number.parseInt(name, 10)).filter(Number.isInteger)));
    }
  }
}
