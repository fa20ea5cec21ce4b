import path from "node:path";
import type { z } from "zod";
import { saveDocument } from "../../../src-main/engine/library/store/document-store.ts";
import { outlineTables } from "../../../src-main/engine/library/table-outline.ts";
import { readContent } from "../../../src-main/engine/read/read-document.ts";
import { groupBy } from "../../../src-main/engine/support/lists.ts";
import { columnsKey } from "../../../src-main/engine/tables/tables.ts";
import { tableMethods } from "../../../src-main/engine/tables/worker-methods.ts";
import { TableQuery } from "../../../src-shared/contract/tables.ts";
import { scratchFolder } from "../../support/folders.ts";
import { makePdf } from "../../support/pdf.ts";

type Query = Omit<z.input<typeof TableQuery>, "tables">;
const context = { signal: new AbortController().signal, emit: () => {} };

/** Reads files with the real readers, and gives the ledgers among them, in this process. */
export async function openLedgers(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  const tables = [];
  for (const [at, [name, content]] of Object.entries(files).entries()) {
    const read = await readContent({ name: path.basename(name), bytes: Buffer.from(content) }, { modelFolder: "" });
    const document = path.join(folder, `${at}.gz`);
    saveDocument(document, read);
    for (const { table, columns } of outlineTables(read))
      tables.push({ columns, source: { path: `/home/${name}`, version: "", title: read.title, document, table } });
  }
  const formats = [...groupBy(tables, columnsKey).values()].map((own) => own.map(({ source }) => source));
  const methods = tableMethods();
  return (await methods.survey({ formats }, context)).ledgers.map((refs) => {
    const sources = refs.flatMap((ref) =>
      formats.flat().filter((each) => each.path === ref.path && each.table === ref.table),
    );
    const on = { sources, ledger: { formats, categories: [] } };
    const compute = async (query: Query) =>
      (await methods.compute({ ...on, query: TableQuery.parse({ ...query, tables: sources }) }, context)).computation;
    return {
      files: [...new Set(refs.map((ref) => ref.path.replace("/home/", "")))],
      compute,
      /** The sum of a column, where each of some others is a value. */
      total: (column: string, where: Record<string, string> = {}) =>
        compute({
          measure: { of: "sum", column },
          where: Object.entries(where).map(([name, value]) => ({ column: name, test: "is", values: [value] })),
        }),
    };
  });
}

export function statementPdf(head: string[], rows: string[][], foot: string[] = []) {
  const line = (text: string, at: number) => ({ text, x: 40, y: 50 + at * 18 });
  const cells = rows.flatMap((row, at) =>
    row.flatMap((text, column) => {
      const font = at === 0 ? ("bold" as const) : undefined;
      return text ? { ...line(text, head.length + 2 + at), x: [40, 125, 330, 415, 500][column] ?? 0, font } : [];
    }),
  );
  return makePdf([
    { texts: [...head.map(line), ...cells, ...foot.map((text, at) => line(text, head.length + rows.length + 4 + at))] },
  ]);
}
