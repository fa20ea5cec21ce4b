import type { TableProfile, TableQuery } from "../../../src-shared/contract/tables.ts";
import { showValue } from "../../../src-shared/show-value.ts";
import type { MethodContext } from "../support/child-side.ts";
import { sum } from "../support/lists.ts";
import { Turns } from "../support/turns.ts";
import { isoOf } from "../text/facts/days.ts";
import { loadDataset } from "./dataset/load.ts";
import type { Column, TableSource } from "./dataset/types.ts";
import { type Computed, compute, stretchesOf } from "./query/compute.ts";
import { type Sheet, writeSheet } from "./query/export.ts";
import { type ExportRequest, exportResult } from "./query/export-result.ts";
import type { OpenDataset } from "./query/results.ts";
import { RowStore } from "./query/row-store.ts";
import type { Conversation } from "./understand/subjects.ts";
import { type Summaries, summarise } from "./understand/summarise.ts";
import { type Inquiry, type Understanding, understand } from "./understand/understand.ts";

/** Beside the table in use, which may be larger. */
const CELLS_KEPT = 3_000_000;
const SAMPLES = 50;

interface On {
  sources: TableSource[];
}

interface Queried extends On {
  query: TableQuery;
}

/** Each sends events while it loads its table, as signs of life. */
export interface TableMethods {
  describe(request: On, context: MethodContext): Promise<TableProfile>;
  understand(request: On & Inquiry, context: MethodContext): Promise<Understanding | undefined>;
  summarise(request: On & Conversation & { name: string }, context: MethodContext): Promise<Summaries>;
  compute(request: Queried, context: MethodContext): Promise<Computed>;
  stretches(request: Queried & { path: string }, context: MethodContext): Promise<ReturnType<typeof stretchesOf>>;
  export(request: On & ExportRequest, context: MethodContext): Promise<Uint8Array>;
  spreadsheet(request: On & { sheet: Sheet; format: "csv" | "xlsx"; notes: string[] }): Promise<Uint8Array>;
}

/** The commonest values of a text column, and the ends of any other. */
function samplesOf({ format, labels, cells }: Column): string[] {
  const codes = [...labels.counts.keys()].sort((a, b) => (labels.counts[b] ?? 0) - (labels.counts[a] ?? 0));
  if (format.type === "text") return codes.slice(0, SAMPLES).map((code) => labels.texts[code] ?? "");
  const known = cells.filter((cell) => cell !== null);
  const ends = [Math.min, Math.max].map((end) => known.reduce((a, b) => end(a, b), known[0] ?? 0));
  return ends.map((cell) => (format.type === "date" ? isoOf(cell) : showValue(cell, format)));
}

export function tableMethods(): TableMethods {
  /** The one used last comes last. A stored document never changes, so none goes stale. */
  const kept = new Map<string, OpenDataset>();
  const turns = new Turns();

  async function open(sources: TableSource[], { emit }: MethodContext): Promise<OpenDataset> {
    const key = JSON.stringify(sources);
    const known = kept.get(key);
    kept.delete(key);
    for (const [oldKey, { store }] of kept) {
      if (sum([...kept.values()], ({ dataset }) => dataset.rows.length * dataset.columns.length) <= CELLS_KEPT) break;
      store.close();
      kept.delete(oldKey);
    }
    const dataset = known?.dataset ?? (await loadDataset(sources, () => emit(undefined)));
    const opened = known ?? { dataset, store: new RowStore(dataset) };
    kept.set(key, opened);
    return opened;
  }

  /** One at a time, so that no table is loaded twice, or dropped while it is in use. */
  function onTable<Request extends On, Result>(
    work: (table: OpenDataset, request: Request) => Result | Promise<Result>,
  ) {
    return (request: Request, context: MethodContext): Promise<Result> =>
      turns.take(async () => {
        context.signal.throwIfAborted();
        return work(await open(request.sources, context), request);
      });
  }

  return {
    describe: onTable(({ dataset: { rows, columns } }) => ({
      rows: rows.length,
      columns: columns.map((column) => ({
        ...column.format,
        name: column.name,
        distinct: column.distinct,
        samples: samplesOf(column),
      })),
    })),
    understand: onTable(({ dataset }, inquiry: On & Inquiry) => understand(inquiry, dataset)),
    summarise: onTable((table, request: On & Conversation & { name: string }) => summarise(table, request)),
    compute: onTable((table, { query }: Queried) => compute(table, query)),
    stretches: onTable((table, { query, path }: Queried & { path: string }) => stretchesOf(table, query, path)),
    export: onTable((table, request: On & ExportRequest) => exportResult(table, request)),
    spreadsheet: ({ sheet, format, notes }) => writeSheet(sheet, format, notes),
  };
}
