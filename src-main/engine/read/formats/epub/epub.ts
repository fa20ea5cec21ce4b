import type { Document } from "../../../../../src-shared/document.ts";
import { FootnoteError } from "../../../../../src-shared/errors.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { cleanText } from "../../base/clean.ts";
import { decodeMarkup } from "../../base/decode.ts";
import type { With } from "../../base/specimen.ts";
import { type Element, find, findAll, parseHtml, readPart, textOf } from "../../base/tree.ts";
import type { ReadOptions } from "../../base/types.ts";
import { resolvePart } from "../../base/zip.ts";
import { addHtml } from "../html/html.ts";

const LONGEST_CHAPTER_NAME = 80;

/** A chapter's first heading, or else its title unless that only repeats the book's. */
function chapterName(chapter: Element, book: string): string {
  const [heading] = findAll(chapter, ({ name }) => /^h[1-3]$/.test(name));
  const names = [heading, find(chapter, "title")].map((source) =>
    cleanText(textOf(source, ({ name }) => (name === "br" ? " " : undefined))),
  );
  return names.find((name) => name && name !== book && name.length <= LONGEST_CHAPTER_NAME) ?? "";
}

export async function read({ zip }: With<"zip">, options: ReadOptions): Promise<Document> {
  const packagePart = find(await readPart(zip, "META-INF/container.xml"), "rootfile")?.attributes["full-path"];
  if (!packagePart || !zip.has(packagePart)) throw new Error("The book has no package file.");
  const contents = await readPart(zip, packagePart);
  const items = new Map(findAll(contents, "item").map(({ attributes }) => [attributes.id, attributes]));
  // Books without DRM list their fonts here too, so only an encrypted chapter counts.
  const ciphers = findAll(await readPart(zip, "META-INF/encryption.xml"), "CipherReference");
  const encrypted = new Set(ciphers.map(({ attributes }) => resolvePart("", attributes.URI ?? "")));
  const builder = new DocumentBuilder(options);
  builder.title = cleanText(textOf(find(contents, "title")));
  for (const { attributes } of findAll(contents, "itemref")) {
    const item = items.get(attributes.idref);
    if (!item?.href || item.properties?.split(" ").includes("nav") || item["media-type"]?.startsWith("image/"))
      continue;
    const part = resolvePart(packagePart, item.href);
    if (encrypted.has(part)) throw new FootnoteError("locked", "This book is protected by DRM. Get a copy without it.");
    if (!zip.has(part)) {
      builder.warn(`The chapter "${item.href}" is missing from the file.`);
      continue;
    }
    const chapter = parseHtml((await decodeMarkup(zip.read(part))).text);
    const name = chapterName(chapter, builder.title);
    builder.place = name ? { part: name } : {};
    addHtml(builder, chapter);
    options.onProgress?.();
  }
  return builder.finish("epub");
}
