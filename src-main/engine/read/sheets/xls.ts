import { createRequire } from "node:module";
import { type CellObject, read, set_cptable, type WorkBook } from "@e965/xlsx";
import type { Document } from "../../../../src-shared/document.ts";
import { DocumentBuilder } from "../builder.ts";
import { locked } from "../problems.ts";
import type { ReadOptions } from "../types.ts";
import { numberCell } from "./number-format.ts";
import { Sheet, type SheetCell } from "./sheet.ts";

function parse(source: Buffer | string): WorkBook {
  // Files from Excel 95 and before hold their text in a code page.
  set_cptable(createRequire(import.meta.url)("@e965/xlsx/dist/cpexcel"));
  try {
    const type = typeof source === "string" ? "string" : "buffer";
    return read(source, { type, dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false });
  } catch (error) {
    throw /password|encrypt/i.test(String(error)) ? locked("spreadsheet") : error;
  }
}

function cellIn({ t: type, v: value, z: format }: CellObject, date1904: boolean): SheetCell {
  if (type === "e") return { shown: "#ERROR" };
  if (typeof value === "number") return numberCell(value, format, date1904);
  return { shown: typeof value === "boolean" ? String(value).toUpperCase() : String(value ?? "") };
}

/** Excel's older formats: binary XLS, and the XML of Excel 2003 as text. */
export function readXls(source: Buffer | string, options: ReadOptions): Document {
  const workbook = parse(source);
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
  }
  return builder.finish("xls");
}
