// The bills that a question may draw on, each read once.
import path from "node:path";
import { documentText } from "../../../../../src-shared/document-text.ts";
import { dateInName } from "../../../library/document-date.ts";
import type { IndexedFile, Library } from "../../../library/types.ts";
import { cents } from "../../../relations/ledger/balance.ts";
import { figuresIn } from "../../../relations/ledger/printed.ts";
import { groupBy } from "../../../support/lists.ts";
import { datesIn } from "../../../text/facts/dates.ts";
import type { Day } from "../../../text/facts/days.ts";
import type { Context } from "../../context.ts";
import { type Bill, readBill } from "../../extract/bill.ts";
import { isIndexed, type RowFile, rowFiles } from "../../extract/cells.ts";
import { passagesLike } from "../../gather/look.ts";
import { withSides } from "./sides.ts";
import type { Paper, Shelf } from "./types.ts";

interface Read {
  file: IndexedFile;
  text: string;
  bill: Bill;
}

const MOST = { passages: 12, files: 2000, hits: 100 };
/** What stands between the two dates of a period: " to ", " – ", " jusqu'au ". */
const BETWEEN_DATES = /^[^\n|:\d]{1,10}$/;

const kept = new WeakMap<Library, Map<string, Read>>();
const shelves = new WeakMap<Context, Promise<Shelf>>();

function endOfPeriod(text: string): Day | undefined {
  return datesIn(text).find((date, at, all) => at > 0 && BETWEEN_DATES.test(text.slice(all[at - 1]?.end, date.start)))
    ?.day;
}

function paperOf({ file, text, bill }: Read): Paper | [] {
  const { kind, total, net, tax, balance } = bill;
  if (!total) return [];
  const signed = (amount: number): number => cents(kind === "credit-note" ? -Math.abs(amount) : amount);
  const [covers, named] = [endOfPeriod(text), dateInName(file.path)];
  return {
    file,
    text,
    bill,
    isOffer: kind === "quotation",
    number: bill.number?.value,
    supplier: bill.supplier?.value,
    customer: bill.customer?.value,
    day: bill.date?.value ?? covers ?? (named && named % 10_000 > 0 ? named : undefined),
    due: bill.due?.value,
    covers,
    total: signed(total.value),
    net: net ? signed(net.value) : tax && signed(total.value) - signed(tax.value),
    tax: tax ? signed(tax.value) : net && signed(total.value) - signed(net.value),
    balance: balance && cents(balance.value),
    currency: bill.currency?.value,
    citations: [total.citation],
    doubts: total.doubt ? [total.doubt] : [],
  };
}

/** A bill that names no currency takes that of its folder, if the others there agree. */
function withCurrencies(papers: readonly Paper[]): Paper[] {
  return [...groupBy(papers, ({ file }) => path.dirname(file.path)).values()].flatMap((own) => {
    const [currency, another] = new Set(own.flatMap((paper) => paper.currency ?? []));
    const doubt = `It names no currency, and is taken to be in ${currency}.`;
    return own.map((paper) =>
      paper.currency || !currency || another ? paper : { ...paper, currency, doubts: [...paper.doubts, doubt] },
    );
  });
}

/** Of a large library, those in the folders that a search for the question leads to. */
async function shortFiles(context: Context): Promise<{ files: RowFile[]; doubt?: string }> {
  const { library, filter, text } = context.question;
  const all = rowFiles(library, filter).filter((file) => !isIndexed(file) || file.passages <= MOST.passages);
  if (all.length <= MOST.files) return { files: all };
  const folders = new Set((await passagesLike(text, MOST.hits, context)).map((hit) => path.dirname(hit.path)));
  const files = all.filter((file) => folders.has(path.dirname(file.path)));
  const limit = `At most ${MOST.files.toLocaleString("en")} files are read as bills for one question`;
  if (files.length <= MOST.files) return { files, doubt: `${limit}, so only the folders that a search found were.` };
  context.draft.notify(`${limit}, so none were. Narrow it with a filter.`);
  return { files: [] };
}

async function readShelf(context: Context): Promise<Shelf> {
  const { question, texts, draft } = context;
  const { files, doubt } = await shortFiles(context);
  const [known, read] = [kept.get(question.library), new Map<string, Read>()];
  const indexed = files.filter(isIndexed);
  for (const file of indexed) {
    question.signal.throwIfAborted();
    const key = `${file.content} ${file.version} ${file.passages} ${file.path}`;
    if (!known?.has(key) && read.size % 25 === 0) draft.progress("Reading the bills", read.size, indexed.length);
    read.set(
      key,
      known?.get(key) ?? {
        file,
        bill: await readBill(file, texts),
        text: documentText((await texts.document(file)).blocks),
      },
    );
  }
  kept.set(question.library, read);
  const unread = [...groupBy([...read.values()], ({ file }) => path.dirname(file.path)).values()].flatMap((own) => {
    const others = own.filter(({ bill }) => !bill.total);
    // Among bills, a file with sums in it may be one whose layout was not understood.
    const isAmongBills = others.length * 3 <= own.length;
    return others.filter(({ bill, text }) =>
      bill.kind === "none" ? isAmongBills && figuresIn(text).length > 0 : bill.kind !== "quotation",
    );
  });
  return {
    papers: withSides(withCurrencies([...read.values()].flatMap(paperOf))),
    unread: [...unread, ...files.filter((file) => !isIndexed(file)).map((file) => ({ file, text: "" }))],
    doubt,
  };
}

export function shelfOf(context: Context): Promise<Shelf> {
  const shelf = shelves.get(context) ?? readShelf(context);
  shelves.set(context, shelf);
  return shelf;
}
