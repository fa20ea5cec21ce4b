// Finds the statements among some tables with one header.
import path from "node:path";
import { count } from "../../../../src-shared/count.ts";
import type { Block, Document } from "../../../../src-shared/document.ts";
import { loadDocument } from "../../library/store/document-store.ts";
import { cutWhere, groupBy, sum } from "../../support/lists.ts";
import { loadDataset } from "../../tables/dataset/load.ts";
import type { TableSource } from "../../tables/dataset/types.ts";
import { daysBetween, monthNamed } from "../../text/facts/days.ts";
import { cents } from "./balance.ts";
import { type Entries, entriesOf, textAt } from "./entries.ts";
import { accountIdsIn, currencyNamedIn, figuresIn, periodIn } from "./printed.ts";
import { bestRun, bookedOf, type PrintedLine, prove } from "./proof.ts";
import { columnsOf, currencyIn, findRoles } from "./roles.ts";
import type { Entry, Format, Statement } from "./types.ts";
import { BANK, CARD, CARD_FILE, CARD_PAID, HEADERS, INTEREST, plain, REPAYMENT, TRANSFER } from "./words.ts";

const HEAD_CHARACTERS = 3000;
/** With fewer of its amounts below zero, a table is as likely to be of sales or expenses with a few refunds. */
const SIGNED_SHARE = 0.25;
const BLOCKS_TRIED = 1000;
const DAYS_OUT_OF_ORDER = 7;

/** Some rows that may be a statement. */
interface Part extends Entries {
  sources: TableSource[];
  rows: number[];
  /** The text before its rows. */
  head: string;
  /** The lines around and among its rows, by block. */
  lines: [number, Block][];
  /** Whether its table has other accounts too, to which those lines may belong. */
  isShared: boolean;
}

/** What the files of a series have in common: their folder, and their names without dates. */
export function seriesOf({ path: file }: Pick<TableSource, "path">): string {
  const { dir, name } = path.parse(file);
  const isDate = (word: string): boolean =>
    /^(?:\d\d?|(?:19|20)\d\d(?:\d\d){0,2})$/.test(word) || monthNamed(word) !== undefined;
  const kept = plain(name.replace(/\./g, " "))
    .split(" ")
    .filter((word) => !isDate(word));
  return `${dir} ${kept.join(" ")}`;
}

/** A file's tables are the pages of one statement, until another sheet begins or a balance starts afresh. */
function byStatement({ dataset: { rows, sources }, roles }: Format): number[][] {
  return cutWhere([...rows.keys()], (row, previous, [first = 0]) => {
    const [now, before] = [rows[row], rows[previous]];
    if (!now || !before || now.source === before.source) return false;
    if (sources[now.source]?.path !== sources[before.source]?.path || now.place.sheet !== before.place.sheet)
      return true;
    const [start, end, next] = [first, previous, row].map((each) => roles.date.cells[each]);
    if (!roles.balance || !start || !end || !next) return false;
    return daysBetween(end, next) * (start > end ? -1 : 1) < -DAYS_OUT_OF_ORDER;
  });
}

/** One table may hold several accounts or currencies. It has one, if its balance runs through them all. */
function byAccount(format: Format, rows: number[], blocks: readonly Block[]): (Entries & { rows: number[] })[] {
  const { account, currency } = format.roles;
  const read = (own: number[]): Entries & { rows: number[] } => ({ ...entriesOf(format, own, blocks), rows: own });
  const groups = [...groupBy(rows, (row) => `${account?.cells[row]} ${currency?.cells[row]}`).values()];
  const whole = read(rows);
  if (groups.length === 1) return [whole];
  const { checks, fails } = bestRun(whole.entries, 1);
  return checks > 0 && fails.length === 0 ? [whole] : groups.map(read);
}

function partsOf(format: Format, sources: readonly TableSource[]): Part[] {
  const { rows, sources: loaded } = format.dataset;
  const statements = byStatement(format);
  const sourceAt = (row = -1): number => rows[row]?.source ?? -1;
  return statements.flatMap((own, at) => {
    const { blocks } = (loaded[sourceAt(own[0])] as TableSource).document as Document;
    const tables = [...new Set(own.map((row) => sourceAt(row)))].flatMap((source) => sources[source] ?? []);
    const blockOf = (row: number | undefined): number | undefined =>
      sources[sourceAt(row)]?.path === tables[0]?.path ? rows[row ?? -1]?.block : undefined;
    const [from, first = 0] = [(blockOf(statements[at - 1]?.at(-1)) ?? -1) + 1, blockOf(own[0])];
    const { sheet } = blocks[first] ?? {};
    const lines = blocks
      .slice(from, blockOf(statements[at + 1]?.[0]))
      .map((block, offset): [number, Block] => [from + offset, block])
      .filter(([, block]) => block.sheet === sheet);
    const head = lines
      .flatMap(([place, { text, table }]) => (place < first && table !== tables[0]?.table ? text : []))
      .join("\n")
      .slice(0, HEAD_CHARACTERS);
    const accounts = byAccount(format, own, blocks).filter(({ entries }) => entries.length > 0);
    return accounts.map((each) => ({ ...each, sources: tables, head, lines, isShared: accounts.length > 1 }));
  });
}

function printedLines({ lines, entries, sources, isShared }: Part): PrintedLine[] {
  const taken = new Set(entries.map(({ block }) => block));
  return (isShared ? [] : lines).flatMap(([block, { text, table }]) => {
    const figures = taken.has(block) ? [] : figuresIn(text);
    if (figures.length === 0) return [];
    const isRow = sources.some((source) => source.table === table);
    return { block, figures, isRow, kind: HEADERS.balance.test(plain(text)) ? "balance" : isRow ? "total" : "text" };
  });
}

function shareOut({ entries }: Part): number {
  return sum(entries, ({ amount }) => Number(amount < 0)) / entries.length;
}

function lowersItsBalance({ entries }: Part): boolean {
  const { checks, fails, sign } = bestRun(entries, 1);
  return checks > fails.length && sign < 0;
}

/** A card's statement mostly shows spending as positive. */
function showsSpendingAsPositive(part: Part, isCard: boolean): boolean {
  if (part.isMarked) return false;
  if (!isCard) return lowersItsBalance(part);
  return shareOut(part) <= 0.5 && !part.entries.some(({ amount, text }) => amount > 0 && CARD_PAID.test(plain(text)));
}

function looksLikeACard(part: Part, { dataset, roles }: Format): boolean {
  const { entries, sources, head, isMarked, rows } = part;
  const { checks, fails, sign, closing = 0 } = bestRun(entries, 1);
  const isMostlyIn = shareOut(part) < 0.5;
  // A balance tells by itself, unless signs alone say which way the money went.
  if (checks > fails.length && (isMarked || !isMostlyIn)) {
    if (sign < 0) return true;
    if (closing > 0) return false;
  }
  const name = plain(
    `${path.parse(sources[0]?.path ?? "").name} ${roles.account ? textAt(roles.account, rows[0] ?? 0) : ""}`,
  );
  const header = dataset.columns.map((column) => column.name).join(" ");
  if (CARD.test(`${plain(`${head} ${header}`)} ${name}`) || CARD_FILE.test(name)) return true;
  // A payment that is received below zero has lowered a debt.
  const isRepaid = ({ text, amount }: Entry): boolean =>
    (!isMarked && isMostlyIn && amount < 0 && REPAYMENT.test(plain(text))) ||
    (amount < 0 === isMostlyIn && CARD_PAID.test(plain(text)));
  return entries.some(isRepaid);
}

function looksLikeAStatement(part: Part, { roles }: Format): boolean {
  const out = shareOut(part);
  if (part.isMarked || out >= SIGNED_SHARE) return true;
  // Sales have a running total too.
  if (roles.balance && (out > 0 || lowersItsBalance(part))) return true;
  // A savings account may have nothing but deposits.
  if (roles.balance && part.entries.some(({ text }) => [INTEREST, TRANSFER].some((words) => words.test(plain(text)))))
    return true;
  const { dir, name } = path.parse(part.sources[0]?.path ?? "");
  return (out > 0 || roles.balance !== undefined) && BANK.test(plain(`${path.basename(dir)} ${name} ${part.head}`));
}

function currencyOfPart({ rows: [row = 0], head }: Part, { dataset, roles }: Format): string | undefined {
  const columns = [...columnsOf(roles.flow), ...(roles.balance ? [roles.balance] : [])];
  // Its format is that of all the files with this header.
  const signs = columns.flatMap(({ format }) => [format.prefix, format.suffix]).map((sign) => sign?.trim() ?? "");
  const own = signs.filter((sign) => dataset.rows[row]?.text.includes(sign));
  const named = [roles.currency ? textAt(roles.currency, row) : "", ...own, ...columns.map(({ name }) => name)];
  return currencyIn(named.join(" ")) ?? currencyNamedIn(head);
}

function toStatement(part: Part, format: Format, isCard: boolean): Statement {
  const { sources, head, unread, empty, isMarked, rows } = part;
  const { account, date, flow } = format.roles;
  const name = path.basename(sources[0]?.path ?? "");
  const isTurned = showsSpendingAsPositive(part, isCard);
  const all = isTurned ? part.entries.map((entry) => ({ ...entry, amount: -entry.amount })) : part.entries;
  const { booked: entries, run } = bookedOf(all, isCard ? -1 : 1);
  const [lines, unbooked] = [printedLines(part), all.length - entries.length];
  const inOrder = entries.toSorted((a, b) => a.day - b.day);
  const span = { from: inOrder[0]?.day ?? 0, to: inOrder.at(-1)?.day ?? 0 };
  const stated = periodIn(head, span);
  const label = account ? textAt(account, rows[0] ?? 0) : "";
  const ids = [
    /\d{3}/.test(label) ? label.replace(/\D/g, "") : plain(label),
    ...(part.isShared ? [] : accountIdsIn(head)),
  ];
  const isSignOpen = !isMarked && !isCard && run.checks === 0 && entries.length > 3 && shareOut(part) < SIGNED_SHARE;
  const leftOut = (number: number, cause: string): string[] =>
    number > 0 ? [`${count(number, "row")} of ${name} ${cause}, and ${number === 1 ? "is" : "are"} left out.`] : [];
  const own = new Set(rows.map((row) => format.dataset.rows[row]?.source));
  const notes = format.dataset.notes.filter(({ isDoubt, source }) => isDoubt && own.has(source));
  const doubts = [
    ...leftOut(unread, "could not be read"),
    isSignOpen && `${name} does not show which way its amounts go. The positive ones were taken for money in.`,
    !(stated && stated.from <= span.from) && date.guess,
    ...columnsOf(flow).map(({ guess }) => guess),
    "amount" in flow && flow.flag?.guess,
    // A balance that runs through the rows shows which of them count, but not their days.
    ...notes.map(({ text, column }) => (column === date.name || run.checks === 0) && text),
  ];
  return {
    format,
    sources,
    name,
    entries: inOrder,
    span,
    stated,
    ids: ids.filter(Boolean),
    currency: currencyOfPart(part, format),
    isCard,
    proof: prove(entries, run, lines),
    totals: lines.filter(({ isRow }) => isRow).length,
    remarks: [leftOut(unbooked, "did not change the balance"), leftOut(empty, "gave no amount")].flat(),
    doubts: doubts.filter((doubt) => typeof doubt === "string"),
  };
}

async function withDocuments(sources: readonly TableSource[]): Promise<TableSource[]> {
  const opened: TableSource[] = [];
  for (const [at, source] of sources.entries()) {
    const { document: stored } = source;
    const isSame = stored === sources[at - 1]?.document;
    const document = isSame
      ? opened.at(-1)?.document
      : typeof stored === "string"
        ? await loadDocument(stored)
        : stored;
    // `loadDataset` says what is wrong where one is missing.
    opened.push({ ...source, document: document ?? stored });
  }
  return opened;
}

export async function readStatements(sources: readonly TableSource[], onProgress: () => void): Promise<Statement[]> {
  const opened = await withDocuments(sources);
  const [{ document, ...first }] = opened as [TableSource];
  // A long table is typed in full only if its first rows are a statement's.
  if (typeof document !== "string" && document.blocks.length > BLOCKS_TRIED * 5) {
    const start = document.blocks.findIndex(({ table }) => table === first.table);
    const blocks = document.blocks.slice(Math.max(0, start - BLOCKS_TRIED), start + BLOCKS_TRIED);
    if ((await readStatements([{ ...first, document: { ...document, blocks } }], onProgress)).length === 0) return [];
  }
  const dataset = await loadDataset(opened, onProgress);
  const roles = findRoles(dataset);
  if (!roles) return [];
  const parts = partsOf({ dataset, roles }, sources);
  // The documents are not kept.
  const format = { dataset: { ...dataset, sources: [...sources] }, roles };
  const amounts = parts.flatMap(({ entries }) => entries.map(({ amount }) => cents(amount)));
  const isDoubleEntry = !roles.balance && !("amount" in roles.flow) && sum(amounts, (amount) => amount) === 0;
  if (isDoubleEntry) return [];
  // A month without income, or without a repayment, is what the rest of its series is.
  const series = groupBy(
    parts,
    (part) => `${seriesOf(part.sources[0] as TableSource)} ${roles.account?.cells[part.rows[0] ?? 0]}`,
  );
  return [...series.values()].flatMap((own) => {
    const isCard = own.some((part) => looksLikeACard(part, format));
    const isStatement = isCard || own.some((part) => looksLikeAStatement(part, format));
    return isStatement ? own.map((part) => toStatement(part, format, isCard)) : [];
  });
}
