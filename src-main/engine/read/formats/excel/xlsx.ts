import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import type { With } from "../../base/specimen.ts";
import { Sheet, type SheetCell, UNCALCULATED, UNCALCULATED_WARNING } from "../../base/tables/sheet.ts";
import { isPlain, type TextStyle } from "../../base/text-style.ts";
import { type Element, elementsOf, find, findAll, readPart, streamPart, textOf } from "../../base/tree.ts";
import type { ReadOptions } from "../../base/types.ts";
import type { Zip } from "../../base/zip.ts";
import { drawingParagraphs } from "../../office/drawings.ts";
import { Relationships } from "../../office/relationships.ts";
import { Formulas, type StoredCell, type Value } from "./formulas.ts";
import { numberCell } from "./number-format.ts";

/** What all the sheets of a workbook share. */
interface Workbook {
  strings: string[];
  /** The strings whose runs are set in their own way, whatever their cell's style. */
  ownStyle: Set<number>;
  /** By a cell's style. */
  formats: (string | number)[];
  /** Only those that change what a cell says. */
  fonts: (TextStyle | undefined)[];
  date1904: boolean;
  /** Whether it asks to be calculated on opening. Some programs then save 0 for every result. */
  awaitsCalculation: boolean;
  /** Once a formula has been met that lacks its result. */
  formulas?: Formulas;
}

const isTrue = (setting = ""): boolean => setting === "1" || setting === "true";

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

function fontsOf(styles: Element): Workbook["fonts"] {
  const fonts = elementsOf(find(styles, "fonts"))
    .map((font) => ({ isStruck: isOn(find(font, "strike")), font: find(font, "name")?.attributes.val }))
    .map((style) => (isPlain(style) ? undefined : style));
  return elementsOf(find(styles, "cellXfs")).map(({ attributes }) => fonts[Number(attributes.fontId)]);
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

function lacksResult(cell: Element, { awaitsCalculation }: Workbook): boolean {
  if (!find(cell, "f")) return false;
  const saved = textOf(find(cell, "v"));
  return saved === "" ? cell.attributes.t !== "str" : saved === "0" && awaitsCalculation;
}

function storedIn(cell: Element, workbook: Workbook, builder: DocumentBuilder): StoredCell {
  if (lacksResult(cell, workbook)) return { formula: textOf(find(cell, "f")) };
  const [{ t: type = "n" }, saved] = [cell.attributes, textOf(find(cell, "v"))];
  if (type === "e" || type === "d") return { formula: "" };
  if (type === "n" || type === "b")
    return { value: saved === "" ? undefined : type === "n" ? Number(saved) : isTrue(saved) };
  return { value: cellIn(cell, workbook, builder).shown };
}

function workedOut(result: Value, cell: Element, { formats, date1904 }: Workbook, builder: DocumentBuilder): SheetCell {
  if (typeof result === "number") return numberCell(result, formats[Number(cell.attributes.s ?? 0)], date1904);
  if (result !== undefined) return { shown: typeof result === "string" ? result : String(result).toUpperCase() };
  builder.warn(UNCALCULATED_WARNING);
  return UNCALCULATED;
}

/** Streams a sheet's cells, each with its row and column from 1. Merges and hidden rows go to `sheet`. */
async function eachCell(
  zip: Zip,
  part: string,
  builder: DocumentBuilder,
  visit: (cell: Element, row: number, column: number) => void,
  sheet?: Sheet,
): Promise<void> {
  let row = 0;
  const take = (element: Element): boolean => {
    if (element.name === "mergeCell") {
      const [, from = "", first, last] = /^([A-Z]+)(\d+):[A-Z]+(\d+)$/.exec(element.attributes.ref ?? "") ?? [];
      sheet?.merge({ column: columnOf(from), firstRow: Number(first), lastRow: Number(last) });
    }
    if (element.name !== "row") return false;
    row = Number(element.attributes.r) || row + 1;
    if (isTrue(element.attributes.hidden)) sheet?.hiddenRows.add(row);
    let column = 0;
    for (const cell of elementsOf(element, "c")) {
      column = columnOf(cell.attributes.r ?? "") || column + 1;
      visit(cell, row, column);
    }
    return true;
  };
  await streamPart(zip, part, take, builder.onProgress);
}

interface SheetPart {
  name: string;
  part: string;
  isHidden: boolean;
}

async function readFormulas(
  zip: Zip,
  sheets: readonly SheetPart[],
  workbook: Workbook,
  builder: DocumentBuilder,
): Promise<Formulas> {
  const formulas = new Formulas();
  for (const { name, part } of sheets)
    await eachCell(zip, part, builder, (cell, row, column) =>
      formulas.set(name, row - 1, column - 1, storedIn(cell, workbook, builder)),
    );
  return formulas;
}

/** Nothing, if it needs `workbook.formulas`, which have not been read. */
async function readCells(
  zip: Zip,
  { name, part, isHidden }: SheetPart,
  workbook: Workbook,
  builder: DocumentBuilder,
): Promise<Sheet | undefined> {
  const sheet = new Sheet();
  sheet.isHidden = isHidden;
  const { formulas, fonts, ownStyle } = workbook;
  let needsFormulas = false;
  const visit = (cell: Element, row: number, column: number): void => {
    const isUnsaved = lacksResult(cell, workbook);
    needsFormulas ||= isUnsaved && !formulas;
    if (needsFormulas) return;
    const content = isUnsaved
      ? workedOut(formulas?.resultAt(name, row - 1, column - 1), cell, workbook, builder)
      : cellIn(cell, workbook, builder);
    const style = fonts[Number(cell.attributes.s ?? 0)];
    const isStyled =
      style &&
      (style.isStruck || (content.value === undefined && content !== UNCALCULATED)) &&
      !(cell.attributes.t === "s" && ownStyle.has(Number(textOf(cell))));
    sheet.set(row, column, isStyled ? { shown: builder.styled(content.shown, style) } : content);
  };
  await eachCell(zip, part, builder, visit, sheet);
  return needsFormulas ? undefined : sheet;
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
  const workbook: Workbook = {
    ...(await readStrings(zip, links.targets("sharedStrings")[0], builder)),
    formats: formatsOf(styles),
    fonts: fontsOf(styles),
    date1904: isTrue(find(contents, "workbookPr")?.attributes.date1904),
    awaitsCalculation: isTrue(find(contents, "calcPr")?.attributes.fullCalcOnLoad),
  };
  const sheets = findAll(contents, "sheet").flatMap((entry): SheetPart[] => {
    const [{ name = "", state = "visible" }, part] = [entry.attributes, links.targetOf(entry)];
    if (part && zip.has(part)) return [{ name, part, isHidden: state !== "visible" }];
    builder.warn(`The sheet "${name}" is missing from the file.`);
    return [];
  });
  for (const each of sheets) {
    let sheet = await readCells(zip, each, workbook, builder);
    if (!sheet) {
      workbook.formulas = await readFormulas(zip, sheets, workbook, builder);
      sheet = await readCells(zip, each, workbook, builder);
    }
    sheet?.addTo(builder, each.name);
    await addNotes(zip, each.part, each.name, builder);
  }
  return builder.finish("xlsx");
}
