import {
  type CellFormat,
  type CellValue,
  IWorkDocument,
  KeynoteDocument,
  NumbersDocument,
  PagesDocument,
  type TableModel,
  type TextStorage,
  tablesOf,
} from "cupertino-files";
import type { Document } from "../../../../../src-shared/document.ts";
import { groupBy } from "../../../support/lists.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { addMargins } from "../../base/margins.ts";
import { locked } from "../../base/problems.ts";
import { withoutPacking } from "../../base/repack-zip.ts";
import type { With } from "../../base/specimen.ts";
import { addTable } from "../../base/tables/add-table.ts";
import { Sheet, type SheetCell } from "../../base/tables/sheet.ts";
import type { ReadOptions } from "../../base/types.ts";
import { Zip } from "../../base/zip.ts";
import { numberCell } from "../excel/number-format.ts";

const RAISED = 1;
/** What stands in the text for a picture, a table or a note. */
const ANCHORS = /\ufffc/g;

function cellOf(cell: CellValue, format: CellFormat | undefined): SheetCell {
  if (cell.type === "text" || cell.type === "richText") return { shown: cell.value };
  if (cell.type === "bool") return { shown: cell.value ? "TRUE" : "FALSE" };
  if (cell.type === "duration") return numberCell(cell.seconds / 86_400, "[h]:mm:ss", false);
  if (cell.type === "date") {
    const moment = cell.value.toISOString();
    return { shown: moment.slice(0, 16).replace("T00:00", "").replace("T", " "), value: moment.slice(0, 10) };
  }
  if (cell.type !== "number") return { shown: cell.type === "error" ? "#ERROR" : "" };
  if (format?.kind === "currency") return numberCell(cell.value, `"${format.code ?? ""} "#,##0.00`, false);
  const percent = Number((cell.value * 100).toPrecision(12));
  return format?.kind === "percentage"
    ? { shown: `${percent}%`, value: percent }
    : numberCell(cell.value, undefined, false);
}

class IWorkReader {
  readonly #builder: DocumentBuilder;

  constructor(builder: DocumentBuilder) {
    this.#builder = builder;
  }

  addPages(document: PagesDocument): void {
    const body = document.bodyOrUndefined;
    const tables = new Map(document.tables().map((table) => [table.infoObject?.identifier, table]));
    const [anchors, notes] = [body?.attachments() ?? [], body?.footnotes() ?? []];
    const texts = body ? this.#paragraphs(body) : [];
    for (const [at, { start, end, styleName = "" }] of (body ? document.paragraphs() : []).entries()) {
      const level =
        styleName === "Title" ? 1 : styleName.startsWith("Heading") ? 1 + Number(/\d/.exec(styleName) ?? 1) : 0;
      if (level) this.#builder.heading(level, texts[at] ?? "");
      else this.#builder.add("paragraph", texts[at] ?? "");
      for (const { anchorIndex, storage } of notes)
        if (anchorIndex >= start && anchorIndex < end) this.#addText("note", storage);
      for (const { index, drawableId } of anchors) {
        const table = index >= start && index < end && tables.get(drawableId);
        if (table && tables.delete(drawableId)) this.#addTable(table);
      }
    }
    this.#builder.titleFromHeading();
    for (const { storage } of document.textBoxes()) this.#addText("paragraph", storage);
    for (const table of tables.values()) this.#addTable(table);
    for (const { text } of body?.comments() ?? []) this.#builder.add("note", text);
    const margins = (body ? document.sections() : [])
      .flatMap((section) => section.templates())
      .flatMap(({ headers, footers }) => [...headers, ...footers]);
    addMargins(
      this.#builder,
      margins.flatMap((storage) => this.#paragraphs(storage)),
    );
  }

  addKeynote(document: KeynoteDocument): void {
    for (const [index, slide] of document.slides().entries()) {
      this.#builder.place = { slide: index + 1 };
      const title = slide.placeholder("title");
      const heading = title ? this.#paragraphs(title).join(" ") : "";
      this.#builder.heading(1, heading);
      if (index === 0) this.#builder.title = heading;
      for (const storage of slide.textStorages()) if (storage.id !== title?.id) this.#addText("paragraph", storage);
      for (const table of tablesOf(
        document.store,
        slide.drawables().map(({ id }) => id),
      ))
        this.#addTable(table);
      this.#builder.add("note", slide.notes);
    }
  }

  addNumbers(document: NumbersDocument): void {
    for (const { id, name = "" } of document.sheets()) {
      const tables = document.tablesOnSheet(id);
      for (const table of tables) {
        const sheet = new Sheet();
        for (const { row, column, cell } of this.#cellsOf(table)) sheet.set(row + 1, column, cell);
        for (const { row, column, rowCount } of table.merges())
          sheet.merge({ column, firstRow: row + 1, lastRow: row + rowCount });
        // Each table numbers its rows from 1.
        sheet.addTo(this.#builder, tables.length > 1 ? `${name}: ${table.name}` : name);
      }
    }
  }

  #cellsOf(table: TableModel): { row: number; column: number; cell: SheetCell }[] {
    if (table.undecodedPreBncCells() > 0)
      this.#builder.warn(`Some cells of "${table.name}" are in an old layout, and were left out. Save the file again.`);
    const formatAt = (row: number, column: number): CellFormat | undefined =>
      table.storageGeneration === "v5" ? table.cellFormat(row, column) : undefined;
    return table.cells().map(({ row, column, value }) => ({
      row,
      column,
      cell: cellOf(value, value.type === "number" ? formatAt(row, column) : undefined),
    }));
  }

  #addTable(table: TableModel): void {
    const rows = [...groupBy(this.#cellsOf(table), ({ row }) => row).values()].map((cells) => {
      const shown: string[] = [];
      for (const { column, cell } of cells) shown[column] = cell.shown;
      return Array.from(shown, (text) => text ?? "");
    });
    addTable(this.#builder, rows);
  }

  #addText(kind: "paragraph" | "note", storage: TextStorage): void {
    for (const text of this.#paragraphs(storage)) this.#builder.add(kind, text);
  }

  #paragraphs(storage: TextStorage): string[] {
    const runs = storage.characterStyleRuns().flatMap(({ start, end, objectId }) => {
      const { strikethru, superscript } = objectId === undefined ? {} : storage.characterFormattingAt(start);
      return strikethru || superscript === RAISED
        ? { start, end, isStruck: Boolean(strikethru), isRaised: superscript === RAISED }
        : [];
    });
    return storage
      .paragraphs()
      .map(({ start, text }) => this.#builder.styledByRuns(text, runs, start).replace(ANCHORS, ""));
  }
}

/** Pages, Numbers and Keynote, from 2013 on. */
export function read({ zip }: With<"zip">, options: ReadOptions): Document {
  if (zip.hasAny(/\.iwph$/)) throw locked("document");
  // A document that was a folder, and has been zipped, keeps its parts in a zip of their own.
  const index = zip.entries.map(({ name }) => name.toString()).find((name) => /(?:^|\/)index\.zip$/i.test(name));
  const bytes = withoutPacking(index ? new Zip(zip.read(index)) : zip, /\.iwa$/);
  const builder = new DocumentBuilder(options);
  const reader = new IWorkReader(builder);
  const { app } = IWorkDocument.open(bytes);
  if (app === "pages") reader.addPages(PagesDocument.load(bytes));
  else if (app === "keynote") reader.addKeynote(KeynoteDocument.load(bytes));
  else reader.addNumbers(NumbersDocument.load(bytes));
  return builder.finish(app);
}
