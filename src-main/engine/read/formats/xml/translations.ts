import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import { attribute, type Element, elementsOf, find, findAll, parseXml, textOf } from "../../base/tree.ts";
import type { ReadOptions } from "../../base/types.ts";

/** These hold the original file's formatting codes, not words. */
const CODES = new Set(["bpt", "ept", "it", "ph", "ut"]);

function segmentText(segment: Element | undefined): string {
  return textOf(segment, (element) => {
    if (!CODES.has(element.name) && element.name !== "x") return undefined;
    const words = findAll(element, "sub").map((sub) => ` ${textOf(sub)} `);
    return words.join("") || (element.name === "ph" || element.name === "x" ? " " : "");
  });
}

/** Each unit is one row, so no passage parts a sentence from its translation. The columns are the languages. */
class Pairs {
  readonly builder: DocumentBuilder;
  private readonly tables = new Map<string, number>();

  constructor(options: ReadOptions) {
    this.builder = new DocumentBuilder(options);
  }

  add(languages: string[], segments: (Element | undefined)[]): void {
    const key = languages.join(" ");
    const table = this.tables.get(key) ?? this.builder.table(languages);
    this.tables.set(key, table);
    this.builder.row(table, segments.map(segmentText));
  }

  addNotes(unit: Element): void {
    for (const note of findAll(unit, "note")) this.builder.add("note", textOf(note));
  }
}

function readTmx(xml: string, options: ReadOptions): Document {
  const pairs = new Pairs(options);
  parseXml(xml, (unit) => {
    if (unit.name !== "tu") return false;
    const variants = elementsOf(unit, "tuv");
    const languages = variants.map((variant) => attribute(variant, "lang") ?? "");
    pairs.add(
      languages,
      variants.map((variant) => find(variant, "seg")),
    );
    pairs.addNotes(unit);
    return true;
  });
  return pairs.builder.finish("tmx");
}

/** Versions 1.2 and 2. Suggestions from a translation memory (`alt-trans`, `matches`) are not the translation. */
function readXliff(xml: string, options: ReadOptions): Document {
  const pairs = new Pairs(options);
  const root = find(parseXml(xml), "xliff");
  for (const file of findAll(root, "file")) {
    const languages = [
      file.attributes["source-language"] ?? root?.attributes.srcLang ?? "source",
      file.attributes["target-language"] ?? root?.attributes.trgLang ?? "target",
    ];
    for (const unit of findAll(file, ({ name }) => name === "trans-unit" || name === "unit")) {
      for (const segment of unit.name === "unit" ? elementsOf(unit, "segment") : [unit]) {
        pairs.add(languages, [elementsOf(segment, "source")[0], elementsOf(segment, "target")[0]]);
      }
      pairs.addNotes(unit);
    }
  }
  return pairs.builder.finish("xliff");
}

export const read: FormatModule["read"] = (file, context) =>
  ofText(file.root === "tmx" ? readTmx : readXliff)(file, context);
