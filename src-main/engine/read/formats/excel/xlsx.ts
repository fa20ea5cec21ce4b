import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import type { With } from "../../base/specimen.ts";
import { Sheet, type SheetCell } from "../../base/tables/sheet.ts";
import { type Element, elementsOf, find, findAll, readPart, streamPart, textOf } from "../../base/tree.ts";
import type { ReadOptions } from "../../base/types.ts";
import type { Zip } from "../../base/zip.ts";
import { drawingParagraphs } from "../../office/drawings.ts";
import { Relationships } from "../../office/relationships.ts";
import { numberCell } from "./number-format.ts";

const UNCALCULATED = "Some formulas have no saved result. Open the file in a spreadsheet program and save it again.";

/** What all the sheets of a workbook share. */
interface Workbook {
  strings: string[];
  /** The strings whose runs are set in their own way, whatever their cell's style. */
  ownStyle: Set<number>;
  /** By a cell's style. */
  formats: (string | number)[];
  struck: boolean[];
  date1904: boolean;
}

const isOn = (setting: Element | undefined): boolean =>
  setting !== undefined && !/^(?:0|false)$/.test(setting.attributes.val ?? "");

/** Without its phonetic guides, and with control characters such as `_x000D_` restored. */
function stringOf(item: Element | undefined, builder: DocumentBuilder): string {
  const shown = (piece: Element): string => {
    if (piece.name !== "r") return piece.name === "t" ? textOf(piece) : "";
    const isRaised = find(piece, "vertAlign")?.attributes.val === "superscript";
    const font = find(piece, "rFont")?.attributes.val;
    return builder.styled(textOf(find(piece, "t")), { isStruck: isOn(find(piece, "strike")), isRaised, font });
  };
  const text = findAll(item, ({ name }) => name === "t" || name === "r" || name === "rPh")
    .map(shown)
    .join("");
  return text.replace(/_x([\dA-F]{4})_/g, (_all, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

async function readStrings(
  zip: Zip,
  part: string | undefined,
  builder: DocumentBuilder,
): Promise<Pick<Workbook, "strings" | "ownStyle">> {
  const [strings, ownStyle]: [string[], Set<number>] = [[], new Set()];
  const take = (element: Element): boolean => {
    if (element.name !== "si") return false;
    if (find(element, "rPr")) ownStyle.add(strings.length);
    return strings.push(stringOf(element, builder)) > 0;
  };
  if (part && zip.has(part)) await streamPart(zip, part, take, builder.onProgress);
  return { strings, ownStyle };
}

function struckStyles(styles: Element): boolean[] {
  const fonts = elementsOf(find(styles, "fonts")).map((font) => isOn(find(font, "strike")));
  return elementsOf(find(styles, "cellXfs")).map(({ attributes }) => fonts[Number(attributes.fontId)] ?? false);
}

function formatsOf(styles: Element): (string | number)[] {
  const custom = elementsOf(find(styles, "numFmts"));
  const codes = new Map(custom.map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]));
  return elementsOf(find(styles, "cellXfs")).map(
    ({ attributes: { numFmtId } }) => codes.get(numFmtId) ?? Number(numFmtId),
  );
}

function cellIn(cell: Element, { strings, formats, date1904 }: Workbook, builder: DocumentBuilder): SheetCell {
  const { t: type = "n", s: style = "0" } = cell.attributes;
  if (type === "inlineStr") return { shown: stringOf(cell, builder) };
  const value = textOf(find(cell, "v"));
  if (value === "") return { shown: "" };
  if (type === "s") return { shown: strings[Number(value)] ?? "" };
  if (type === "b") return { shown: value === "0" || value === "false" ? "FALSE" : "TRUE" };
  if (type === "d") return { shown: value.replace(/T00:00:00(?:\.0+)?Z?$/, "") };
  return type === "n" && Number.isFinite(Number(value))
    ? numberCell(Number(value), formats[Number(style)], date1904)
    : { shown: value };
}

/** The column of a reference such as "AB12", from 1. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column;
}

async function readCells(zip: Zip, part: string, workbook: Workbook, builder: DocumentBuilder): Promise<Sheet> {
  const sheet = new Sheet();
  let row = 0;
  const take = (element: Element): boolean => {
    if (element.name === "mergeCell") {
      const [, from = "", first, last] = /^([A-Z]+)(\d+):[A-Z]+(\d+)$/.exec(element.attributes.ref ?? "") ?? [];
      sheet.merge({ column: columnOf(from), firstRow: Number(first), lastRow: Number(last) });
    }
    if (element.name !== "row") return false;
    row = Number(element.attributes.r) || row + 1;
    let column = 0;
    for (const cell of elementsOf(element, "c")) {
      column = columnOf(cell.attributes.r ?? "") || column + 1;
      const content = cellIn(cell, workbook, builder);
      if (!content.shown && cell.attributes.t !== "str" && find(cell, "f")) builder.warn(UNCALCULATED);
      const isStruck =
        workbook.struck[Number(cell.attributes.s)] &&
        !(cell.attributes.t === "s" && workbook.ownStyle.has(Number(textOf(cell))));
      sheet.set(row, column, isStruck ? { shown: builder.styled(content.shown, { isStruck }) } : content);
    }
    return true;
  };
  await streamPart(zip, part, take, builder.onProgress);
  return sheet;
}

/** Comments on cells, and the text boxes that float over the sheet. */
async function addNotes(zip: Zip, part: string, sheet: string, builder: DocumentBuilder): Promise<void> {
  const links = await Relationships.of(zip, part);
  const threads = findAll(await readPart(zip, links.targets("threadedComment")[0]), "threadedComment");
  const threaded = new Set(threads.map((thread) => thread.attributes.ref));
  // Each thread has a twin among the comments, for older versions of Excel.
  const comments = findAll(await readPart(zip, links.targets("comments")[0]), "comment");
  for (const comment of [...threads, ...comments.filter(({ attributes }) => !threaded.has(attributes.ref))]) {
    const row = Number(/\d+/.exec(comment.attributes.ref ?? "")?.[0]);
    builder.place = { sheet, ...(row > 0 && { row }) };
    builder.add("note", stringOf(comment, builder) || textOf(find(comment, "text")));
  }
  builder.place = { sheet };
  for (const text of drawingParagraphs(await readPart(zip, links.targets("drawing")[0]), builder))
    builder.add("note", text);
}

/** Streams each sheet. SheetJS would hold the sheet's whole XML and an object for each cell, and report no progress. */
export async function read(
  { zip, office: { part: main } }: With<"zip" | "office">,
  options: ReadOptions,
): Promise<Document> {
  const builder = new DocumentBuilder(options);
  const [contents, links] = [await readPart(zip, main), await Relationships.of(zip, main)];
  const styles = await readPart(zip, links.targets("styles")[0]);
  const workbook = {
    ...(await readStrings(zip, links.targets("sharedStrings")[0], builder)),
    formats: formatsOf(styles),
    struck: struckStyles(styles),
    date1904: /^(?:1|true)$/.test(find(contents, "workbookPr")?.attributes.date1904 ?? ""),
  };
  for (const entry of findAll(contents, "sheet")) {
    const [name = "", part] = [entry.attributes.name, links.targetOf(entry)];
    if (!part || !zip.has(part)) {
      builder.warn(`The sheet "${name}" is missing from the file.`);
      continue;
    }
    (await readCells(zip, part, workbook, builder)).addTo(builder, name);
    await addNotes(zip, part, name, builder);
  }
  return builder.finish("xlsx");
}
