// Makes one dataset of some statements.
import path from "node:path";
import type { ColumnType } from "../../../../src-shared/contract/tables.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { groupBy, sum } from "../../support/lists.ts";
import { sourceNames } from "../../tables/dataset/load.ts";
import type { Dataset, SourceRow, TableSource } from "../../tables/dataset/types.ts";
import { LedgerColumns, type LedgerRow } from "./columns.ts";
import { counterpartyKey, nameFinder, nameIn } from "./counterparties.ts";
import { textAt } from "./entries.ts";
import { joinAccount } from "./join.ts";
import { findKinds } from "./kinds.ts";
import { type Counterparty, type KeptCategories, KINDS, type Kind } from "./ledger.ts";
import { columnsOf } from "./roles.ts";
import type { Account, Format, Statement } from "./types.ts";

interface Row extends LedgerRow {
  origin: SourceRow;
  account: string;
  currency?: string;
  kind: Kind;
}

interface SortedRow extends Row, Pick<Counterparty, "key" | "name" | "category" | "by"> {}

/** Copies of a file have one stored document. */
export function tableKey({ document, table }: TableSource): string {
  return `${document} ${table}`;
}

function styleOf(formats: readonly Format[], currency: string | undefined): ColumnType {
  const written = formats.flatMap(({ roles }) => columnsOf(roles.flow).map(({ format }) => format));
  const decimals = Math.max(...written.map((format) => format.decimals ?? 0));
  const own = currency && written.find(({ prefix, suffix }) => `${prefix}${suffix}`.includes(currency));
  const sign = currency && { prefix: /\p{L}$/u.test(currency) ? `${currency} ` : currency };
  return { ...(own || sign), type: "number", decimals, grouped: true };
}

/** Gives each row its counterparty and category. The user's word comes first, then the file's, then a model's. */
function sortRows(rows: readonly Row[], categories: KeptCategories): SortedRow[] {
  const kept = new Map(categories.map(([key, category, by]) => [key, { category, by }]));
  const partyOf = ({ statement, entry }: Row): string => {
    const { texts } = statement.format.roles;
    return texts.length > 1 ? textAt(texts[0], entry.row) : "";
  };
  const findName = nameFinder(rows.map(partyOf));
  const parties = new Map<string, { name: string; key: string; wholeKey: string }>();
  return rows.map((row) => {
    const { entry, statement } = row;
    const id = `${partyOf(row)}\n${entry.text}`;
    let party = parties.get(id);
    if (!party) {
      const written = partyOf(row) || findName(entry.text) || entry.text;
      party = {
        name: nameIn(written) || written,
        key: counterpartyKey(written),
        wholeKey: counterpartyKey(entry.text),
      };
      parties.set(id, party);
    }
    // It may have been sorted under its whole description, before a file came that names it.
    const known = [kept.get(party.key), kept.get(party.wholeKey)];
    const { category: column } = statement.format.roles;
    const filed = column && textAt(column, entry.row);
    const corrected = known.find((each) => each?.by === "user");
    const sorted = corrected ?? (filed ? { category: filed, by: "file" as const } : known.find(Boolean));
    // The user corrects a kind by giving its name for the category.
    const kind = KINDS.find((each) => each === corrected?.category.toLowerCase());
    const fits =
      kind === "payment" ? entry.amount < 0 : kind === "income" || kind === "refund" ? entry.amount > 0 : true;
    return { ...row, name: party.name, key: party.key, ...sorted, kind: kind && fits ? kind : row.kind };
  });
}

function counterpartiesOf(rows: readonly SortedRow[], sources: readonly TableSource[]): Counterparty[] {
  return [...groupBy(rows, ({ key }) => key).values()]
    .filter(([first]) => first?.key)
    .map((own) => {
      const { key, name, entry, category, by } = own.find((row) => row.by !== "file") ?? (own[0] as SortedRow);
      const paths = [...new Set(own.flatMap(({ origin }) => sources[origin.source]?.path ?? []))];
      return {
        key,
        name,
        example: entry.text,
        rows: own.length,
        kinds: [...new Set(own.map(({ kind }) => kind))],
        paths,
        category,
        by,
      };
    })
    .sort((a, b) => b.rows - a.rows);
}

/** `all` are the library's accounts. The ledger has those of their statements that `sources` name. */
export function buildLedger(sources: TableSource[], all: readonly Account[], categories: KeptCategories): Dataset {
  const places = new Map(sources.map((source, at) => [tableKey(source), at]));
  const isNamed = (statement: Statement): boolean => statement.sources.every((source) => places.has(tableKey(source)));
  const joins = all.flatMap((account) => {
    const statements = account.statements.filter(isNamed);
    return statements.length === 0 ? [] : { account, statements, ...joinAccount({ ...account, statements }) };
  });
  const accounts = joins.map(({ joined }) => joined);
  const statements = joins.flatMap((join) => join.statements);
  const found = new Set(statements.flatMap((statement) => statement.sources.map(tableKey)));
  const stray = sources.find((source) => !found.has(tableKey(source)));
  if (stray)
    throw new FootnoteError(
      "invalid",
      `That table of ${path.basename(stray.path)} is not a whole bank statement. Ask again, or leave out “ledger”.`,
    );

  const unsorted = joins.flatMap(({ account, statements: own, joined, repeated }) => {
    const kinds = findKinds(account, all);
    const currency = account.statements.find((each) => each.currency)?.currency;
    return own.flatMap((statement) =>
      statement.entries.flatMap((entry): Row | [] => {
        const { rows, sources: tables } = statement.format.dataset;
        const row = rows[entry.row] as SourceRow;
        const origin = { ...row, source: places.get(tableKey(tables[row.source] as TableSource)) ?? 0 };
        return repeated.has(entry)
          ? []
          : { entry, statement, origin, account: joined.name, currency, kind: kinds.get(entry) ?? "payment" };
      }),
    );
  });
  const rows = sortRows(
    unsorted.sort((a, b) => a.origin.source - b.origin.source),
    categories,
  );
  const formats = [...new Set(statements.map(({ format }) => format))];
  const roles = formats.map((format) => format.roles);
  const flows = roles.map(({ flow }) => flow);
  const styles = new Map([...new Set(rows.map((row) => row.currency))].map((each) => [each, styleOf(formats, each)]));
  const money = styleOf(formats, styles.size === 1 ? rows[0]?.currency : undefined);
  const side = (sign: number): (number | null)[] =>
    rows.map(({ entry: { amount } }) => (amount * sign > 0 ? amount * sign : null));
  // Where one bank's file has a payee and a reference and another has both in one cell, a word must be found in either.
  const isMerged = formats.length > 1 && roles.some(({ texts }) => texts.length > 1);

  const columns = new LedgerColumns(rows);
  const date = columns.add(
    "Date",
    { type: "date" },
    rows.map(({ entry }) => entry.day),
    roles.map((each) => each.date),
  );
  const description = columns.addText(
    "Description",
    rows.map(({ entry, statement }) => (isMerged ? entry.text : textAt(statement.format.roles.texts[0], entry.row))),
    roles.flatMap(({ texts }) => (isMerged && texts.length > 1 ? texts.slice(1) : texts[0])),
  );
  const moneyIn = columns.add(
    "Money in",
    money,
    side(1),
    flows.map((flow) => ("amount" in flow ? undefined : flow.moneyIn)),
  );
  const moneyOut = columns.add(
    "Money out",
    money,
    side(-1),
    flows.map((flow) => ("amount" in flow ? undefined : flow.moneyOut)),
  );
  const balances = roles.flatMap((each) => each.balance ?? []);
  const balance =
    balances.length > 0
      ? columns.add(
          "Balance",
          money,
          rows.map(({ entry }) => entry.balance),
          balances,
        )
      : undefined;
  if (balance && balances.length < roles.length) columns.partial.add(balance);
  const kind = columns.addText(
    "Kind",
    rows.map((row) => row.kind),
  );
  const category = columns.addText(
    "Category",
    rows.map((row) => row.category),
    roles.map((each) => each.category),
  );
  if (isMerged)
    columns.addText(
      "Counterparty",
      rows.map(({ name }) => name),
      roles.map(({ texts }) => (texts.length > 1 ? texts[0] : undefined)),
    );
  const amounts = flows.flatMap((flow) => ("amount" in flow ? flow.amount : []));
  // One format's own column is kept as it is, with the rest.
  if (amounts[0] && formats.length > 1)
    columns.add(
      amounts[0].name,
      money,
      rows.map(({ entry }) => entry.amount),
      amounts,
    );
  const isSeveral = accounts.length > 1;
  if (isSeveral && !roles.every((each) => each.account))
    columns.addText(
      "Account",
      rows.map((row) => row.account),
      roles.map((each) => each.account),
    );
  const currency =
    styles.size > 1
      ? columns.addText(
          "Currency",
          rows.map((row) => row.currency ?? "Not given"),
          roles.map((each) => each.currency),
        )
      : undefined;
  columns.addTheRest();
  // A row that two files have belongs to neither alone.
  const hasOrigin =
    formats.length === 1 &&
    statements.length > accounts.length &&
    accounts.every(({ repeats }) => repeats.length === 0);
  const names = hasOrigin ? sourceNames(sources) : [];
  const originName = new Set(sources.map((source) => source.path)).size > 1 ? "File" : "Sheet";
  const origin = hasOrigin
    ? columns.addText(
        originName,
        rows.map((row) => names[row.origin.source]),
      )
    : undefined;

  const datasets = formats.map(({ dataset }) => dataset);
  return {
    sources,
    columns: columns.all,
    rows: rows.map((row) => row.origin),
    totals: sum(statements, ({ totals }) => totals),
    captions: 0,
    totalLabels: datasets.flatMap(({ totalLabels }) => totalLabels),
    origin,
    currency,
    duplicates: 0,
    versions: false,
    isSheet: true,
    notes: [],
    ledger: {
      date,
      description,
      moneyIn,
      moneyOut,
      balance,
      kind,
      category,
      accounts,
      periods: accounts.flatMap(({ periods }) => periods),
      gaps: accounts.flatMap(({ gaps }) => gaps),
      isProved: accounts.every((account) =>
        account.statements.every(({ proof, isBreak }) => proof.verdict === "agrees" && !isBreak),
      ),
      partial: columns.partial,
      counterparties: counterpartiesOf(rows, sources),
      sortedByModel: new Set(rows.flatMap(({ by }, row) => (by === "model" ? row : []))),
      movements: rows.map(({ entry: { day, amount, text }, currency, kind, account }) => ({
        day,
        amount,
        text,
        currency,
        kind,
        account,
      })),
      styles: rows.map((row) => styles.get(row.currency) ?? money),
    },
  };
}
