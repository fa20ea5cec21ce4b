import vm from "node:vm";
import { createCanvas, ImageData, loadImage } from "@napi-rs/canvas";
import { imageSize } from "image-size";
import UTIF from "utif2";
import { FootnoteError } from "../../../../../src-shared/errors.ts";
import { LIMITS, tooManyPages } from "../../base/limits.ts";
import { damaged } from "../../base/problems.ts";
import type { Picture } from "../../ocr/upright.ts";

/** Decodes a page when it is called. */
export type ImagePage = () => Promise<Picture>;

const TAG = {
  kind: "t254",
  width: "t256",
  height: "t257",
  bits: "t258",
  colours: "t262",
  stripStarts: "t273",
  samples: "t277",
  stripLengths: "t279",
  tileStarts: "t324",
  tileLengths: "t325",
  xResolution: "t282",
  yResolution: "t283",
} as const;
const THUMBNAIL = 1;
const CMYK = 5;
const SLOWEST_PIXELS_PER_MS = 300;

function checkSize(width: number, height: number): void {
  if (!(width > 0 && height > 0)) throw damaged("picture");
  if (width * height <= LIMITS.pixels) return;
  const limit = LIMITS.pixels / 1e6;
  throw new FootnoteError("too-large", `This picture has more than ${limit} million pixels. Save a smaller copy.`);
}

/** The decoder trusts a file's counts and offsets, and follows its chain of pages even in a circle. */
function checkDirectories(bytes: Buffer): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = bytes[0] === 0x49;
  const seen = new Set<number>();
  for (let at = view.getUint32(4, littleEndian); at !== 0; ) {
    if (seen.has(at)) throw damaged("picture");
    if (seen.add(at).size > LIMITS.pages) throw tooManyPages();
    const end = at + 2 + 12 * view.getUint16(at, littleEndian);
    for (let entry = at + 2; entry < end; entry += 12) {
      if (view.getUint32(entry + 4, littleEndian) > bytes.length) throw damaged("picture");
    }
    at = view.getUint32(end, littleEndian);
  }
}

function numbers(page: UTIF.IFD, tag: keyof typeof TAG): number[] {
  return [page[TAG[tag]] ?? []].flat(2).map(Number);
}

function checkStrips(bytes: Buffer, page: UTIF.IFD): void {
  const lengths = [...numbers(page, "stripLengths"), ...numbers(page, "tileLengths")];
  const starts = [...numbers(page, "stripStarts"), ...numbers(page, "tileStarts")];
  const inFile = starts.length > 0 && starts.every((start, index) => start + (lengths[index] ?? 0) <= bytes.length);
  const plausible =
    numbers(page, "samples").every((count) => count <= 8) && numbers(page, "bits").every((bits) => bits <= 32);
  if (!inFile || !plausible) throw damaged("picture");
}

function decodePixels(bytes: Buffer, page: UTIF.IFD): Uint8ClampedArray {
  // A copy takes the pixels, so that they don't stay in memory with the list of pages.
  const decoded = { ...page };
  // Damaged LZW data can send the decoder round in a circle, and this is the one way to break into a loop.
  const timeout = Math.ceil(
    5000 + (Number(numbers(page, "width")) * Number(numbers(page, "height"))) / SLOWEST_PIXELS_PER_MS,
  );
  vm.runInNewContext("decode()", { decode: () => UTIF.decodeImage(bytes, decoded) }, { timeout });
  if (Number(decoded[TAG.colours]) !== CMYK) return new Uint8ClampedArray(UTIF.toRGBA8(decoded).buffer);
  // The decoder converts these only in a browser.
  const inks = decoded.data;
  return new Uint8ClampedArray(inks).map((ink, at) => (at % 4 === 3 ? 255 : 255 - ink - (inks[at | 3] ?? 0)));
}

function tiffPages(bytes: Buffer): ImagePage[] {
  checkDirectories(bytes);
  const number = (page: UTIF.IFD, tag: keyof typeof TAG): number => {
    const [value, divisor = 1] = numbers(page, tag);
    return (value ?? 0) / divisor || 0;
  };
  const all = UTIF.decode(bytes);
  const full = all.filter((page) => !(number(page, "kind") & THUMBNAIL));
  return (full.length > 0 ? full : all).map((page) => {
    const [width, height] = [number(page, "width"), number(page, "height")];
    checkSize(width, height);
    checkStrips(bytes, page);
    return async () => {
      const canvas = createCanvas(width, height);

      canvas.getContext("2d").putImageData(new ImageData(decodePixels(bytes, page), width, height), 0, 0);
      // A fax has half as many dots down as across.
      const stretch = number(page, "xResolution") / number(page, "yResolution");
      if (!(stretch > 1.2 && stretch < 3)) return canvas;
      const stretched = createCanvas(width, Math.round(height * stretch));
      stretched.getContext("2d").drawImage(canvas, 0, 0, width, stretched.height);
      return stretched;
    };
  });
}

async function decodeHeic(bytes: Buffer): Promise<Picture> {
  const images = await (await import("heic-decode")).default.all({ buffer: bytes });
  try {
    const [image] = images;
    if (!image) throw damaged("picture");
    // The size in the header may be that of one tile.
    checkSize(image.width, image.height);
    const { width, height, data } = await image.decode();
    const canvas = createCanvas(width, height);
    canvas.getContext("2d").putImageData(new ImageData(data, width, height), 0, 0);
    return canvas;
  } finally {
    images.dispose();
  }
}

/** The pages of a picture file. Their sizes are checked before any is decoded. */
export function openImage(content: Uint8Array): ImagePage[] {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  if (/^(II|MM)/.test(bytes.toString("latin1", 0, 2))) return tiffPages(bytes);
  const { width, height } = imageSize(bytes);
  checkSize(width, height);
  if (/^....ftyp(?:hei|hev|mif)/s.test(bytes.toString("latin1", 0, 12)) && !bytes.subarray(0, 40).includes("avif"))
    return [() => decodeHeic(bytes)];
  // This turns a photo as its EXIF data says.
  return [() => loadImage(bytes)];
}

/** Whether a PNG or JPEG file ends before its picture does. What there is of it is still drawn, without complaint. */
export function isCutShort(content: Uint8Array): boolean {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  if (bytes[0] === 0x89) return bytes.lastIndexOf("IEND") < 0;
  return bytes[0] === 0xff && bytes.indexOf("ffd9", bytes.indexOf("ffda", 0, "hex"), "hex") < 0;
}
