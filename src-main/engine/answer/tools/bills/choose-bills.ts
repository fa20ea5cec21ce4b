// From a request to the bills that it means, and those that look as if it did.
import path from "node:path";
import { count } from "../../../../../src-shared/count.ts";
import { holds } from "../../../search/time/times.ts";
import { groupBy } from "../../../support/lists.ts";
import { keysOf } from "../../../tables/dataset/labels.ts";
import { words } from "../../../text/words.ts";
import type { Context } from "../../context.ts";
import { describeFiles } from "../../describe.ts";
import type { Line } from "../../evidence.ts";
import { isSameParty, isSameWord, nameWords, quotesNumber } from "./names.ts";
import type { BillRequest } from "./request.ts";
import { describePaper, showSums } from "./show.ts";
import type { ChosenBills, Paper, Shelf } from "./types.ts";

function labelOf({ file, supplier = "", customer = "" }: Paper): string {
  return `${file.path.split(path.sep).slice(-3).join(" ")} ${supplier} ${customer}`;
}

function folderOf({ file }: { file: { path: string } }): string {
  return path.dirname(file.path);
}

/** A stem would not do: "electricity" is not an "electrical" firm. */
function says(text: string, word: string): boolean {
  const singular = (each: string): string => each.replace(/'?s$/, "");
  return words(text).some((each) => singular(each.text) === singular(word));
}

/** By the surest sign that any of them gives: a number, a name as it is typed, a name with a slip, and last their text. */
function fitting(word: string, isTopic: boolean, papers: readonly Paper[]): Paper[] {
  const [[name = word], [stem = word]] = [nameWords(word), keysOf(word)];
  const tests: ((paper: Paper) => boolean)[] = /\d/.test(word)
    ? [({ number }) => quotesNumber(number ?? "", word), ({ file }) => quotesNumber(path.parse(file.path).name, word)]
    : [
        (paper) => says(labelOf(paper), word),
        (paper) => nameWords(labelOf(paper)).some((each) => isSameWord(each, name)),
        ({ text }) => isTopic && says(text, word),
        (paper) => keysOf(`${labelOf(paper)} ${isTopic ? paper.text : ""}`).includes(stem),
        ({ text }) => isTopic && nameWords(text).some((each) => isSameWord(each, name)),
      ];
  for (const test of tests) {
    const found = papers.filter(test);
    if (found.length > 0) return found;
  }
  return [];
}

async function isInLibrary(query: string, { question, search }: Context): Promise<boolean> {
  const { library, filter, signal } = question;
  const request = { query, filter, limit: 1, mode: "keyword", rerank: false, asTyped: true } as const;
  return (await search.find(library, request, { signal })).results.length > 0;
}

/** One invoice that was saved twice, or scanned as well. Two bills of one day and sum with no number may be two. */
function isCopy(a: Paper, b: Paper): boolean {
  if (a.file.content === b.file.content || a.text === b.text) return true;
  const isSameNumber = a.number !== undefined && b.number !== undefined && quotesNumber(a.number, b.number);
  const mayBeOneParty = !a.supplier || !b.supplier || isSameParty(a.supplier, b.supplier);
  // A series may print the account's number where an invoice has its own.
  return isSameNumber && a.total === b.total && mayBeOneParty && (a.day === b.day || !a.day || !b.day);
}

/** Takes out what is no debt, or is one twice. */
export function sift(all: readonly Paper[]): Pick<ChosenBills, "papers" | "leftOut" | "doubts"> {
  const [papers, leftOut, doubts]: [Paper[], Line[], string[]] = [[], [], []];
  for (const paper of all.toSorted((a, b) => a.doubts.length - b.doubts.length)) {
    const original = papers.find((other) => isCopy(paper, other));
    const reason = paper.isOffer
      ? "it is a quotation or an order, and asks for no payment."
      : original && `it is a copy of ${describeFiles([original.file])}.`;
    if (reason) leftOut.push({ text: `${describePaper(paper)}: ${reason}`, citations: paper.citations });
    else papers.push(paper);
  }
  for (const own of groupBy(papers, ({ supplier, number, day, total }) =>
    [supplier, number ?? total, day].join(),
  ).values())
    if (own.length > 1 && own[0]?.day && Math.sign(own[0].total) === Math.sign(own[1]?.total ?? 0))
      doubts.push(`${describeFiles(own.map(({ file }) => file))} may be versions of one bill, and each is counted.`);
  return { papers: papers.sort((a, b) => (a.day ?? 0) - (b.day ?? 0)), leftOut, doubts };
}

/** Nothing, where the request is about something else than these bills. */
export async function chooseBills(
  request: BillRequest,
  shelf: Shelf,
  context: Context,
): Promise<ChosenBills | undefined> {
  const { topics, hints = [], isOfAll, noun, when, side } = request;
  const parties = [...new Set(shelf.papers.map(({ party = "" }) => nameWords(party)[0]))];
  const named = hints.filter((word) => word.length > 3 && parties.includes(nameWords(word)[0] ?? word));
  const groups = request.groups.length > 0 ? request.groups : named.map((word) => [word]);
  const fits = new Map(groups.flat().map((word) => [word, fitting(word, topics.includes(word), shelf.papers)]));
  const unknown = [...fits].flatMap(([word, found]) => (found.length > 0 ? [] : word));
  for (const word of unknown)
    if (!isOfAll || !topics.includes(word) || /\d/.test(word) || (await isInLibrary(word, context))) return undefined;
  const known = groups
    .map((group) => group.filter((word) => !unknown.includes(word)))
    .filter(({ length }) => length > 0);
  let meant = shelf.papers.filter(
    (paper) => known.length === 0 || known.some((group) => group.every((word) => fits.get(word)?.includes(paper))),
  );
  const paths = meant.map(({ file }) => file.path);
  const others: Line[] = [];
  function keep(test: (paper: Paper) => boolean, reason: string): void {
    const { papers } = sift(meant.filter((paper) => !test(paper)));
    if (papers.length > 0)
      others.push({
        text: `${count(papers.length, "document")} ${reason}, for ${showSums(papers)}: ${describeFiles(papers.map(({ file }) => file))}.`.replace(
          /: \d+ files\.$/,
          ".",
        ),
      });
    meant = meant.filter(test);
  }
  if (side && meant.some(({ isSent }) => isSent === (side === "sent")))
    keep(({ isSent }) => isSent !== (side !== "sent"), side === "sent" ? "that you received" : "that you sent");
  const called = new Set(meant.filter((paper) => says(`${labelOf(paper)} ${paper.text}`, noun ?? "")).map(folderOf));
  if (known.length === 0 && called.size > 0)
    keep((paper) => called.has(folderOf(paper)), `in folders where none is called “${noun}”`);
  // A word that fits no file may still be what several suppliers have in common. Of one supplier's bills, it can't be.
  if (unknown.length > 0 && new Set(meant.map(({ party }) => party)).size < 2) return undefined;
  const folders = new Set(meant.map(folderOf));
  if (when) {
    keep(({ day }) => day !== undefined, "with no date that could be read");
    keep(
      ({ day = 0, covers }) => when.periods.some((period) => holds(period, (when.isCovered && covers) || day)),
      "of other dates",
    );
  }
  const { papers, leftOut, doubts } = sift(meant);
  const unread = shelf.unread.filter(({ file, text }) => {
    const isNamed =
      known.length === 0 || known.some((group) => group.every((word) => says(`${file.path} ${text}`, word)));
    return folders.has(folderOf({ file })) && (text === "" || isNamed);
  });
  const quoted = new Intl.ListFormat("en-GB").format(unknown.map((word) => `“${word}”`));
  return papers.length === 0
    ? undefined
    : {
        papers,
        leftOut: [...leftOut, ...others],
        doubts: [
          ...(unknown.length > 0 ? [`No file says ${quoted}, so that singles none out. Check the list.`] : []),
          ...(unread.length > 0
            ? [
                `No total could be read in ${describeFiles(unread.map(({ file }) => file))}, so the result may be short.`,
              ]
            : []),
          ...(others.some(({ text }) => text.includes("no date")) ? ["Some have no date, and may belong here."] : []),
          ...(when && papers.some(({ bill }) => bill.date?.doubt)
            ? ["Not every date is sure, so check those in the list."]
            : []),
          ...(shelf.doubt ? [shelf.doubt] : []),
          ...doubts,
        ],
        paths,
        isGuess: unknown.length > 0,
      };
}
