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
import { numberCell } from "./number-format.ts";
import { textBoxes } from "./text-boxes.ts";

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

function readSheets(source: Buffer | string, options: ReadOptions, stream?: Buffer): Document {
  const workbook = parse(source);
  const boxes = stream && textBoxes(stream, workbook.SheetNames);
  const date1904 = Boolean(workbook.Workbook?.WBProps?.date1904);
  const builder = new DocumentBuilder(options);
  for (const name of workbook.SheetNames) {
    const sheet = new Sheet();
    const comments: { row: number; text: string }[] = [];
    // forEach passes over the holes of these sparse arrays.
    workbook.Sheets[name]?.["!data"]?.forEach((cells, index) => {
      cells?.forEach((cell, column) => {
        if (cell) sheet.set(index + 1, column, cellIn(cell, date1904));
        for (const comment of cell?.c ?? []) comments.push({ row: index + 1, text: comment.t ?? "" });
      });
    });
    for (const { s: from, e: to } of workbook.Sheets[name]?.["!merges"] ?? [])
      sheet.merge({ column: from.c, firstRow: from.r + 1, lastRow: to.r + 1 });
    sheet.addTo(builder, name);
    for (const { row, text } of comments) {
      builder.place = { sheet: name, row };
      builder.add("note", text);
    }
    builder.place = { sheet: name };
    for (const text of boxes?.get(name) ?? []) builder.add("note", text);
  }
  return builder.finish("xls");
}

/** What SheetJS reads: binary XLS and XLSB, and the XML of Excel 2003. */
export async function read(file: Specimen, context: ReadContext): Promise<Document> {
  if (file.streams) return readSheets(file.bytes, context, streamOf(file, "Workbook"));
  if (!file.zip) return ofText(readSheets)(file, context);
  return { ...readSheets(withoutPacking(file.zip, /\.(?:bin|xml|rels|vml)$/), context), format: "xlsb" };
}
