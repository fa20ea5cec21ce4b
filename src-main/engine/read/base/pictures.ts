import { imageSize } from "image-size";
import type { Block } from "../../../../src-shared/document.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { sum } from "../../support/lists.ts";
import type { DocumentBuilder } from "./builder.ts";
import type { ReadContext } from "./types.ts";
import type { Zip } from "./zip.ts";

/** In pixels. Anything smaller is an icon, a bullet or a rule. */
const SMALLEST = { long: 160, short: 28 };
const READABLE = new Set(["png", "jpg", "tiff", "webp", "heic", "heif", "avif"]);

function mayHoldText(bytes: Uint8Array): boolean {
  try {
    const { width, height, type = "" } = imageSize(bytes);
    return READABLE.has(type) && Math.max(width, height) >= SMALLEST.long && Math.min(width, height) >= SMALLEST.short;
  } catch {
    // Drawings such as EMF have no pixels to read.
    return false;
  }
}

/** A word or two in a picture is a logo or a label, unless it gives a number. */
export function saysSomething(blocks: readonly Pick<Block, "text">[]): boolean {
  const words = sum(blocks, ({ text }) => text.match(/[\p{L}\d]{2,}|\p{Lo}/gu)?.length ?? 0);
  return words >= (blocks.some(({ text }) => /\d\d/.test(text)) ? 2 : 3);
}

/** Adds the text of a picture in a document, or notes that it waits for OCR. */
async function addPicture(builder: DocumentBuilder, bytes: Uint8Array, context: ReadContext): Promise<void> {
  if (!mayHoldText(bytes)) return;
  try {
    const picture = await context.readMember({ name: "picture", bytes });
    if (!picture.awaitingOcr && !saysSomething(picture.blocks)) return;
    // Large type in a picture heads nothing in the document around it.
    const blocks = picture.blocks.map(
      ({ page, level, ...block }): Block => (level ? { ...block, kind: "paragraph" } : block),
    );
    builder.embed({ ...picture, blocks });
  } catch (error) {
    if (!(error instanceof FootnoteError) || builder.isFull) throw error;
    if (error.code !== "empty") builder.warn(`A picture was left out. ${error.message}`);
  }
}

/** The pictures of a zipped document. One that is shown again, as a logo is, is read only where it first stands. */
export class Pictures {
  readonly #zip: Zip;
  readonly #builder: DocumentBuilder;
  readonly #context: ReadContext;
  readonly #seen = new Set<string>();

  constructor(zip: Zip, builder: DocumentBuilder, context: ReadContext) {
    [this.#zip, this.#builder, this.#context] = [zip, builder, context];
  }

  async add(part: string | undefined): Promise<void> {
    if (!part || !this.#zip.has(part) || this.#seen.has(part)) return;
    this.#seen.add(part);
    await addPicture(this.#builder, this.#zip.read(part), this.#context);
  }
}
