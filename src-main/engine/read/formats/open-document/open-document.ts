import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { addMargins } from "../../base/margins.ts";
import { Pictures } from "../../base/pictures.ts";
import { locked } from "../../base/problems.ts";
import { ofText } from "../../base/reader.ts";
import type { Specimen } from "../../base/specimen.ts";
import { addTable } from "../../base/tables/add-table.ts";
import { MOST_COLUMNS, Sheet, type SheetCell, UNCALCULATED, UNCALCULATED_WARNING } from "../../base/tables/sheet.ts";
import type { SpanningCell } from "../../base/tables/spans.ts";
import {
  attribute,
  type Element,
  elementsOf,
  find,
  findAll,
  parseXml,
  readPart,
  streamPart,
  textOf,
} from "../../base/tree.ts";
import type { ReadContext } from "../../base/types.ts";
import type { Zip } from "../../base/zip.ts";
import { TextStyles } from "./text-styles.ts";

/** Deleted text, pictures and definitions. */
const UNSHOWN = new Set(["tracked-changes", "binary-data", "forms", "note-citation", "ruby-text", "desc"]);
const SPACES = new Set(["s", "tab", "line-break"]);
const ASIDES = new Set(["note", "annotation", "frame", "custom-shape", "g"]);
const FURNITURE = new Set(["page-number", "date-time", "footer", "header"]);

type Kind = "paragraph" | "item" | "note";

const isUnshown = ({ name }: Element): boolean => UNSHOWN.has(name);
const isParagraph = ({ name }: Element): boolean => name === "p" || name === "h";
const repeats = (element: Element, name: string): number => Math.max(1, Number(attribute(element, name)) || 1);

/** A drop-down of the kind that Word's forms have keeps its choice as a place in its list. */
function choiceIn(field: Element): string {
  const valuesOf = (name: string): string[] =>
    elementsOf(field, "param").flatMap((param) =>
      attribute(param, "name") === name ? (attribute(param, "value") ?? "") : [],
    );
  return valuesOf("Dropdown_ListEntry")[Number(valuesOf("Dropdown_Selected")[0])] ?? "";
}

/** The running text. Notes and frames that are anchored in it are put in `asides`. */
function inlineText(parent: Element, asides: Element[]): string {
  return textOf(parent, (element) => {
    if (SPACES.has(element.name)) return " ";
    if (element.name === "fieldmark") return choiceIn(element);
    if (ASIDES.has(element.name)) asides.push(element);
    if (ASIDES.has(element.name) || isUnshown(element)) return "";
    return isParagraph(element) || element.name === "table-cell" ? ` ${inlineText(element, asides)} ` : undefined;
  });
}

function addContent(builder: DocumentBuilder, element: Element, kind: Kind): void {
  if (isUnshown(element) || FURNITURE.has(attribute(element, "class") ?? "")) return;
  const asides: Element[] = [];
  if (isParagraph(element)) {
    const text = inlineText(element, asides);
    if (attribute(element, "style-name") === "Title") builder.title ||= text;
    if (element.name === "h") builder.heading(Math.min(9, Math.round(repeats(element, "outline-level"))), text);
    else builder.add(kind, text);
  } else if (element.name === "table") {
    const cellsOf = (row: Element): SpanningCell[] =>
      elementsOf(row, "table-cell").map((cell) => ({
        text: inlineText(cell, asides),
        columns: repeats(cell, "number-columns-spanned"),
        rows: repeats(cell, "number-rows-spanned"),
      }));
    addTable(builder, findAll(element, "table-row").map(cellsOf));
  } else {
    const isNote = kind === "note" || ["note", "notes", "annotation"].includes(element.name);
    const inner = isNote ? "note" : element.name === "list-item" ? "item" : kind;
    for (const child of elementsOf(element)) addContent(builder, child, inner);
  }
  for (const aside of asides) addContent(builder, aside, kind === "note" ? kind : "paragraph");
}

function addSlide(builder: DocumentBuilder, page: Element, slide: number): void {
  const isTitle = (shape: Element): boolean => attribute(shape, "class") === "title";
  const titles = elementsOf(page).filter(isTitle);
  const title = titles.map((shape) => inlineText(shape, [])).join(" ");
  builder.place = { slide };
  builder.heading(1, title);
  if (slide === 1) builder.title = title;
  for (const shape of elementsOf(page)) if (!isTitle(shape)) addContent(builder, shape, "paragraph");
}

function storedValue(cell: Element): SheetCell["value"] {
  const value = Number(attribute(cell, "value") || Number.NaN);
  if (!Number.isFinite(value)) return /^\d{4}-\d\d-\d\d/.exec(attribute(cell, "date-value") ?? "")?.[0];
  return attribute(cell, "value-type") === "percentage" ? Number((value * 100).toPrecision(15)) : value;
}

/** Takes the rows of a spreadsheet as they stream by. Each cell already holds its value as it is shown. */
class SheetReader {
  private readonly builder: DocumentBuilder;
  private sheet = new Sheet();
  private readonly hidingStyles = new Set<string | undefined>();
  private row = 1;
  private notes: { row: number; note: Element }[] = [];

  constructor(builder: DocumentBuilder) {
    this.builder = builder;
  }

  take(element: Element): boolean {
    if (element.name === "table-row") this.addRow(element);
    if (element.name === "style" && attribute(find(element, "table-properties"), "display") === "false")
      this.hidingStyles.add(attribute(element, "name") ?? "");
    if (element.name === "table") {
      this.sheet.isHidden = this.hidingStyles.has(attribute(element, "style-name"));
      this.finishSheet(attribute(element, "name") ?? "");
    }
    return element.name === "table-row" || element.name === "table";
  }

  private addRow(row: Element): void {
    const cells: [column: number, cell: SheetCell][] = [];
    const asides: Element[] = [];
    let column = 0;
    for (const cell of elementsOf(row)) {
      const isUnsaved = attribute(cell, "formula") && !attribute(cell, "value-type") && !find(cell, "p");
      if (isUnsaved) this.builder.warn(UNCALCULATED_WARNING);
      const text = isUnsaved
        ? UNCALCULATED.shown
        : inlineText(cell, asides).trim() || (attribute(cell, "date-value") ?? attribute(cell, "value"));
      const end = Math.min(MOST_COLUMNS, column + repeats(cell, "number-columns-repeated"));
      this.sheet.merge({ column, firstRow: this.row, lastRow: this.row + repeats(cell, "number-rows-spanned") - 1 });
      while (text && column < end) cells.push([column++, { shown: text, value: storedValue(cell) }]);
      column = end;
    }
    for (const note of asides) this.notes.push({ row: this.row, note });
    const end = this.row + Math.floor(repeats(row, "number-rows-repeated"));
    this.sheet.expect((end - this.row) * cells.length);
    for (; cells.length > 0 && this.row < end; this.row++) {
      if ((attribute(row, "visibility") ?? "visible") !== "visible") this.sheet.hiddenRows.add(this.row);
      for (const [at, cell] of cells) this.sheet.set(this.row, at, cell);
    }
    this.row = end;
  }

  private finishSheet(name: string): void {
    this.sheet.addTo(this.builder, name);
    for (const { row, note } of this.notes.splice(0)) {
      this.builder.place = { sheet: name, row };
      addContent(this.builder, note, "note");
    }
    this.sheet = new Sheet();
    this.row = 1;
  }
}

type Parse = (take: (element: Element) => boolean) => Promise<Element> | Element;

async function readBody(mediaType: string, parse: Parse, context: ReadContext, zip?: Zip): Promise<Document> {
  const builder = new DocumentBuilder(context);
  const styles = zip && (await readPart(zip, "styles.xml"));
  const textStyles = new TextStyles(builder, styles);
  const sheets = mediaType.includes("spreadsheet") ? new SheetReader(builder) : undefined;
  const root = await parse((element) => {
    textStyles.apply(element);
    return sheets?.take(element) ?? false;
  });
  if (sheets) return builder.finish("ods");
  const [body] = elementsOf(find(root, "body"));
  if (!body) throw new Error("The document has no body.");
  const pictures = zip && new Pictures(zip, builder, context);
  const isText = body.name === "text";
  for (const [index, part] of elementsOf(body, isText ? undefined : "page").entries()) {
    if (isText) addContent(builder, part, "paragraph");
    else addSlide(builder, part, index + 1);
    for (const image of findAll(part, "image")) await pictures?.add(attribute(image, "href"));
  }
  if (!isText) return builder.finish("odp");
  builder.titleFromHeading();
  const margins = findAll(find(styles ?? root, "master-styles"), isParagraph);
  addMargins(
    builder,
    margins.map((line) => inlineText(line, [])),
  );
  return builder.finish("odt");
}

/** FODT, FODS and FODP: the same XML in one file, unzipped. */
const readFlat = ofText((xml, context) =>
  readBody(/mimetype="([^"]*)"/.exec(xml)?.[1] ?? "", (take) => parseXml(xml, take), context),
);

export async function read(file: Specimen, context: ReadContext): Promise<Document> {
  const { zip } = file;
  if (!zip) return readFlat(file, context);
  const manifest = await readPart(zip, "META-INF/manifest.xml");
  if (find(manifest, "encryption-data")) throw locked("document");
  const mediaType = zip.has("mimetype")
    ? zip.read("mimetype").toString()
    : attribute(find(manifest, "file-entry"), "media-type");
  return readBody(mediaType ?? "", (take) => streamPart(zip, "content.xml", take, context.onProgress), context, zip);
}
