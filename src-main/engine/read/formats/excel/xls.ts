import { createRequire } from "node:module";
import { type CellObject, read as readWorkbook, set_cptable, type WorkBook } from "@e965/xlsx";
import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { locked } from "../../base/problems.ts";
import { ofText } from "../../base/reader.ts";
import { withoutPacking } from "../../base/repack-zip.ts";
import { type Specimen, streamOf } from "../../base/specimen.ts";
import { Sheet, type SheetCell } from "../../base/tables/sheet.ts";
import type { ReadContext, ReadOptions } from "../../base/types.ts";
import type { CellStyles } from "./cell-styles.ts";
import { numberCell } from "./number-format.ts";
import { textBoxes } from "./text-boxes.ts";
import { xlsStyles } from "./xls-styles.ts";
import { xlsbStyles } from "./xlsb-styles.ts";

const STYLED_XML = /StrikeThrough="1"|<(?:html:)?(?:S|Sup)[\s>]/;

function parse(source: Buffer | string): WorkBook {
  // Files from Excel 95 and before hold their text in a code page.
  set_cptable(createRequire(import.meta.url)("@e965/xlsx/dist/cpexcel"));
  try {
    const type = typeof source === "string" ? "string" : "buffer";
    return readWorkbook(source, {
      type,
      dense: true,
      cellNF: true,
      cellText: false,
      cellFormula: false,
      cellHTML: false,
    });
  } catch (error) {
    throw /password|encrypt/i.test(String(error)) ? locked("spreadsheet") : error;
  }
}

function cellIn({ t: type, v: value, z: format }: CellObject, date1904: boolean): SheetCell {
  if (type === "e") return { shown: "#ERROR" };
  if (typeof value === "number") return numberCell(value, format, date1904);
  return { shown: typeof value === "boolean" ? String(value).toUpperCase() : String(value ?? "") };
}

/** What SheetJS passes over. */
interface Extras {
  styles?: CellStyles;
  boxes?: Map<number, string[]>;
  warning?: string;
}

function readSheets(workbook: WorkBook, options: ReadOptions, { styles, boxes, warning }: Extras): Document {
  const date1904 = Boolean(workbook.Workbook?.WBProps?.date1904);
  const builder = new DocumentBuilder(options);
  if (warning) builder.warn(warning);
  for (const [place, name] of workbook.SheetNames.entries()) {
    const sheet = new Sheet();
    const comments: { row: number; text: string }[] = [];
    // forEach passes over the holes of these sparse arrays.
    workbook.Sheets[name]?.["!data"]?.forEach((cells, index) => {
      cells?.forEach((cell, column) => {
        if (!cell) return;
        const [content, runs] = [cellIn(cell, date1904), styles?.runsAt(place, index, column)];
        const isStyled = runs && (content.value === undefined || runs.some(({ isStruck }) => isStruck));
        sheet.set(index + 1, column, isStyled ? { shown: builder.styledByRuns(content.shown, runs) } : content);
        for (const comment of cell.c ?? []) comments.push({ row: index + 1, text: comment.t ?? "" });
      });
    });
    for (const { s: from, e: to } of workbook.Sheets[name]?.["!merges"] ?? [])
      sheet.merge({ column: from.c, firstRow: from.r + 1, lastRow: to.r + 1 });
    workbook.Sheets[name]?.["!rows"]?.forEach((row, index) => {
      if (row?.hidden) sheet.hiddenRows.add(index + 1);
    });
    sheet.isHidden = Boolean(workbook.Workbook?.Sheets?.[place]?.Hidden);
    sheet.addTo(builder, name);
    for (const { row, text } of comments) {
      builder.place = { sheet: name, row };
      builder.add("note", text);
    }
    builder.place = { sheet: name };
    for (const text of boxes?.get(place) ?? []) builder.add("note", text);
  }
  return builder.finish("xls");
}

function readXml(xml: string, options: ReadOptions): Document {
  const warning = STYLED_XML.test(xml)
    ? "Its struck-through or raised text is read as plain. Save it as XLSX to have it told apart."
    : undefined;
  return readSheets(parse(xml), options, { warning });
}

/** What SheetJS reads: binary XLS and XLSB, and the XML of Excel 2003. */
export async function read(file: Specimen, context: ReadContext): Promise<Document> {
  if (file.streams) {
    const stream = streamOf(file, "Workbook") ?? streamOf(file, "Book") ?? Buffer.alloc(0);
    return readSheets(parse(file.bytes), context, { styles: xlsStyles(stream), boxes: textBoxes(stream) });
  }
  if (!file.zip || !file.office) return ofText(readXml)(file, context);
  const workbook = parse(withoutPacking(file.zip, /\.(?:bin|xml|rels|vml)$/));
  return { ...readSheets(workbook, context, { styles: await xlsbStyles(file.zip, file.office.part) }), format: "xlsb" };
}
