import type { TableProfile, TableQuery } from "../../../src-shared/contract/tables.ts";
import { showValue } from "../../../src-shared/show-value.ts";
import { buildLedger } from "../relations/ledger/build.ts";
import type { Counterparty, LedgerAccount, Movement } from "../relations/ledger/ledger.ts";
import { type Findings, Survey } from "../relations/ledger/survey.ts";
import type { LedgerRequest } from "../relations/ledger/types.ts";
import type { MethodContext } from "../support/child-side.ts";
import { sum } from "../support/lists.ts";
import { Turns } from "../support/turns.ts";
import { isoOf } from "../text/facts/days.ts";
import { loadDataset } from "./dataset/load.ts";
import type { Column, Dataset, SourceRow, TableSource } from "./dataset/types.ts";
import { columnsOfForms, type Forms, formFor, inEitherForm, openForms } from "./forms.ts";
import { type Computed, compute, stretchesOf } from "./query/compute.ts";
import { type Sheet, writeSheet } from "./query/export.ts";
import { type ExportRequest, exportResult } from "./query/export-result.ts";
import { type Menu, menuOf } from "./understand/menu.ts";
import { type Conversation, isNamed } from "./understand/subjects.ts";
import { type Summaries, summarise } from "./understand/summarise.ts";
import { type Inquiry, type Understanding, understand } from "./understand/understand.ts";

/** Beside the table in use, which may be larger. */
const CELLS_KEPT = 3_000_000;
const SAMPLES = 50;

interface On {
  sources: TableSource[];
  /** Set where they are statements, to be joined. */
  ledger?: LedgerRequest;
}

interface Queried extends On {
  query: TableQuery;
}

/** Each sends events while it loads its table, as signs of life. */
export interface TableMethods {
  survey(request: Pick<LedgerRequest, "formats">, context: MethodContext): Promise<Findings>;
  counterparties(request: On, context: MethodContext): Promise<Counterparty[]>;
  movements(
    request: On,
    context: MethodContext,
  ): Promise<{ movements: Movement[]; rows: SourceRow[]; accounts: LedgerAccount[] }>;
  describe(request: On, context: MethodContext): Promise<TableProfile>;
  understand(request: On & Inquiry, context: MethodContext): Promise<Understanding | undefined>;
  summarise(request: On & Conversation & { name?: string }, context: MethodContext): Promise<Summaries>;
  isNamed(request: On & Conversation, context: MethodContext): Promise<boolean>;
  menu(request: On & Conversation, context: MethodContext): Promise<Menu>;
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
  const kept = new Map<string, Forms>();
  const turns = new Turns();
  const survey = new Survey();

  async function load({ sources, ledger }: On, onProgress: () => void): Promise<Dataset> {
    if (!ledger) return loadDataset(sources, onProgress);
    return buildLedger(sources, await survey.accounts(ledger.formats, onProgress), ledger.categories);
  }

  async function open({ sources, ledger }: On, { emit }: MethodContext): Promise<Forms> {
    const key = JSON.stringify([sources, ledger]);
    const known = kept.get(key);
    kept.delete(key);
    for (const [oldKey, { store, long }] of kept) {
      if (sum([...kept.values()], ({ dataset }) => dataset.rows.length * dataset.columns.length) <= CELLS_KEPT) break;
      store.close();
      long?.store.close();
      kept.delete(oldKey);
    }
    const dataset = known?.dataset ?? (await load({ sources, ledger }, () => emit(undefined)));
    const opened = known ?? openForms(dataset);
    kept.set(key, opened);
    return opened;
  }

  /** One at a time, so that no table is loaded twice, or dropped while it is in use. */
  function onTable<Request extends On, Result>(work: (table: Forms, request: Request) => Result | Promise<Result>) {
    return (request: Request, context: MethodContext): Promise<Result> =>
      turns.take(async () => {
        context.signal.throwIfAborted();
        return work(await open(request, context), request);
      });
  }

  return {
    survey: ({ formats }, { emit }) => turns.take(() => survey.findings(formats, () => emit(undefined))),
    counterparties: onTable(({ dataset }) => dataset.ledger?.counterparties ?? []),
    movements: onTable(({ dataset: { ledger, rows } }) => ({
      movements: ledger?.movements ?? [],
      rows,
      accounts: ledger?.accounts ?? [],
    })),
    describe: onTable(({ dataset }) => ({
      rows: dataset.rows.length,
      columns: columnsOfForms(dataset).map((column) => ({
        ...column.format,
        name: column.name,
        distinct: column.distinct,
        samples: samplesOf(column),
      })),
    })),
    understand: onTable((table, inquiry: On & Inquiry) =>
      inEitherForm(table, inquiry.last, (form) => understand(inquiry, form)),
    ),
    summarise: onTable((table, request: On & Conversation & { name?: string }) => summarise(table, request)),
    isNamed: onTable(({ dataset }, request: On & Conversation) => isNamed(request, dataset)),
    menu: onTable((table, request: On & Conversation) => menuOf(table, request)),
    compute: onTable((table, { query }: Queried) => compute(formFor(table, query), query)),
    stretches: onTable((table, { query, path }: Queried & { path: string }) =>
      stretchesOf(formFor(table, query), query, path),
    ),
    export: onTable((table, request: On & ExportRequest) => exportResult(formFor(table, request.query), request)),
    spreadsheet: ({ sheet, format, notes }) => writeSheet(sheet, format, notes),
  };
}
