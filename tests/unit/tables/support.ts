import path from "node:path";
import type { z } from "zod";
import { saveDocument } from "../../../src-main/engine/library/store/document-store.ts";
import { outlineTables } from "../../../src-main/engine/library/table-outline.ts";
import { readContent } from "../../../src-main/engine/read/read-document.ts";
import { tableMethods } from "../../../src-main/engine/tables/worker-methods.ts";
import { TableQuery } from "../../../src-shared/contract/tables.ts";
import { scratchFolder } from "../../support/folders.ts";

export const TODAY = 2025_12_15;
const context = { signal: new AbortController().signal, emit: () => {} };

export function csv(rows: (string | number)[][], separator = ",") {
  const quoted = (cell: string | number) => (/[",;\n]/.test(`${cell}`) ? `"${`${cell}`.replaceAll('"', '""')}"` : cell);
  return rows.map((row) => row.map(quoted).join(separator)).join("\n");
}

/** Reads files with the real readers, and asks all their tables as one, in this process. */
export async function openTable(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  const sources = [];
  for (const [name, content] of Object.entries(files)) {
    const document = await readContent({ name, bytes: Buffer.from(content) }, { modelFolder: "" });
    const documentFile = path.join(folder, `${name}.gz`);
    saveDocument(documentFile, document);
    for (const { table, name: own } of outlineTables(document))
      sources.push({ path: `/${name}`, version: "", title: document.title, document: documentFile, table, name: own });
  }
  const [methods, on] = [tableMethods(), { sources }];
  const parse = (query: Omit<z.input<typeof TableQuery>, "tables">) =>
    TableQuery.parse({ ...query, tables: on.sources });
  const compute = async (query: Parameters<typeof parse>[0]) =>
    (await methods.compute({ ...on, query: parse(query) }, context)).computation;
  const understand = (text: string, last?: TableQuery) =>
    methods.understand({ ...on, text, today: TODAY, last }, context);
  return {
    compute,
    understand,
    /** `earlier` are the questions before it, the latest first. */
    summarise: async (text: string, earlier: string[] = [], lastAnswer = "") =>
      (await methods.summarise({ ...on, text, earlier, lastAnswer, today: TODAY, name: "the file" }, context))
        .summaries,
    describe: () => methods.describe(on, context),
    export: (query: Parameters<typeof parse>[0], format: "csv" | "xlsx") =>
      methods.export({ ...on, query: parse(query), format }, context),
    /** Each question carries on from the one before. Nothing, if the last is not understood in full. */
    async ask(...questions: string[]) {
      let last: Awaited<ReturnType<typeof compute>> | undefined;
      for (const text of questions) {
        const understanding = await understand(text, last?.query);
        if (!understanding || understanding.problem || understanding.unknown.length > 0) return { understanding };
        last = await compute(understanding.query);
        last.caveats.push(...understanding.assumptions);
      }
      return { computation: last };
    },
  };
}
