// What a bill says of itself: its kind, number, dates and parties.
import { datesIn, putsDayFirst } from "../../text/facts/dates.ts";
import type { Day } from "../../text/facts/days.ts";
import { overlaps } from "../../text/ranges.ts";
import { type Label, labelsIn, meaningsOf } from "./bill-labels.ts";
import { type Box, GUESS, headOf, type Line, leadOf, quoteOf, SEVERAL_VALUES, type Stated } from "./form.ts";

const KINDS = ["invoice", "credit-note", "quotation", "none"] as const;
/** A receipt is an `invoice`, and an order a `quotation`. */
export type BillKind = (typeof KINDS)[number];

export const TWO_READINGS = "Its day and month can be read either way round.";
const TITLE = { words: 6, wordsBefore: 2 };
const LABEL_REACH = 40;
const LETTERHEAD_LINES = 8;
const MOST_SMALL_WORDS = 2;
/** A longer label may follow a word: "Electricity bill for". */
const SHORT_LABEL = 7;
const LONGEST_NAME = 70;
const CODE = /(?<![\p{L}\p{N}])(?:\p{Lu}{1,4} (?=\d{2,4}[/-]))?[\p{L}\p{N}_/-]*\d(?:[\p{L}\p{N}_./-]*[\p{L}\p{N}])?/gu;

function isKind(label: Label): label is BillKind {
  return KINDS.some((kind) => kind === label);
}

function wordCount(text: string): number {
  return text.match(/\p{L}+/gu)?.length ?? 0;
}

/** By the first line that reads as a title. A heading counts before a label such as "Purchase order: 12". */
export function kindIn(lines: readonly Line[]): Stated<BillKind> | undefined {
  const titles = lines.flatMap(({ boxes, block }) =>
    boxes.flatMap((box) => {
      const found = labelsIn(box.text).find(({ label }) => isKind(label));
      if (!found || !isKind(found.label)) return [];
      const [before, after] = [box.text.slice(0, found.start), box.text.slice(found.end)];
      const isTitle = wordCount(box.text) <= TITLE.words || (before === "" && /^\W*(?:\S+ ){0,2}\S*\d/.test(after));
      if (!isTitle || wordCount(before) > TITLE.wordsBefore || /^ (?:the|our|this)\b/.test(after)) return [];
      const isField = boxes.length > 1 || /^\D{0,12}:/.test(after);
      const rank = found.label !== "invoice" && isField ? 2 : Number(block.kind !== "heading" && after !== "");
      return { value: found.label, text: box.text.slice(found.start, found.end), ...quoteOf(box), rank };
    }),
  );
  const [{ rank: _rank, ...kind } = { rank: 0 }] = titles.sort((a, b) => a.rank - b.rank);
  return "value" in kind ? kind : undefined;
}

/** The labels just before a value, or else above it. */
function labelled(box: Box, start: number, lastEnd: number): { labels: Label[]; lead: string; head?: Box } {
  const lead = leadOf(box, start, lastEnd).slice(-LABEL_REACH);
  const labels = meaningsOf(lead);
  const head = labels.length === 0 && wordCount(box.text.slice(0, start - box.start)) === 0 ? headOf(box) : undefined;
  return { labels: head ? meaningsOf(head.text) : labels, lead: head?.text ?? lead, head };
}

export function numberIn(lines: readonly Line[], kind: BillKind): Stated<string> | undefined {
  const found = lines.flatMap(({ boxes }) => {
    let lastEnd = 0;
    return boxes.flatMap((box) => {
      const dates = datesIn(box.text);
      return [...box.text.matchAll(CODE)].flatMap(({ 0: text, index }) => {
        const { labels, lead, head } = labelled(box, box.start + index, lastEnd);
        lastEnd = box.start + index + text.length;
        const isFigure = /^\d+[.,]\d\d(?!\d)|^\d+ ?%/.test(box.text.slice(index));
        if (
          isFigure ||
          dates.some(
            (date) =>
              date.end - date.start >= text.length && overlaps(date, { start: index, end: index + text.length }),
          )
        )
          return [];
        const last = labelsIn(lead).at(-1);
        const isOwn = labels.every(
          (label) =>
            label === kind || label === "number" || label === "reference" || (label === "tax" && labels.includes(kind)),
        );
        if (!last || !isOwn || wordCount(lead.slice(last.end)) > 0) return [];
        // "No. 12" alone may be a house, and "Customer ID" has a word that says whose it is.
        const isNamed =
          labels.includes(kind) || (labels.includes("number") && wordCount(lead) === 1 && last.end - last.start > 6);
        if (!isNamed && (wordCount(lead) > 2 || text.length < 3)) return [];
        return { value: text, text, ...quoteOf(box, head), doubt: isNamed ? undefined : GUESS };
      });
    });
  });
  return found.find(({ doubt }) => !doubt) ?? found[0];
}

export function daysIn(
  lines: readonly Line[],
  currency: string | undefined,
): Partial<Record<"date" | "due", Stated<Day>>> {
  const all = lines.map(({ text }) => text).join("\n");
  const isMonthFirst = datesIn(all).some(
    ({ start, end, day, otherDay }) =>
      !otherDay && day % 100 > 12 && new RegExp(`^\\d\\d?[/-]${day % 100}[/-]`).test(all.slice(start, end)),
  );
  const isKnown = isMonthFirst || putsDayFirst(all) || (currency !== undefined && !currency.includes("$"));
  const found = lines.flatMap(({ boxes }) => {
    let lastEnd = 0;
    return boxes.flatMap((box) =>
      // A till prints the time hard against the date.
      datesIn(box.text.replace(/(?<=[./-](?:20)?\d\d)\d\d:\d\d/g, "     ").replace(/(?<=\p{L})\.(?=\d)/gu, " ")).map(
        ({ start, end, day, otherDay }) => {
          const { labels, head } = labelled(box, box.start + start, lastEnd);
          lastEnd = box.start + end;
          const role =
            labels.includes("due") || labels.includes("payable")
              ? "due"
              : labels.some((label) => ["other", "carried", "customer", "supplier"].includes(label))
                ? "other"
                : labels.includes("date")
                  ? "date"
                  : undefined;
          const doubt = otherDay && !isKnown ? TWO_READINGS : undefined;
          const stated = {
            value: (isMonthFirst && otherDay) || day,
            text: box.text.slice(start, end),
            ...quoteOf(box, head),
            doubt,
          };
          return { role, stated };
        },
      ),
    );
  });
  const days = found.filter(({ stated }) => stated.value % 100 > 0);
  const first = (role?: string): Stated<Day> | undefined => days.find((each) => each.role === role)?.stated;
  const [date, guess] = [first("date"), first() ?? first("other")];
  const isRivalled = days.some(({ role, stated }) => role === "date" && stated.value !== date?.value);
  return {
    date: date
      ? { ...date, doubt: isRivalled ? SEVERAL_VALUES : date.doubt }
      : guess && { ...guess, doubt: guess.doubt ?? GUESS },
    due: first("due"),
  };
}

function isProse(text: string): boolean {
  return (text.match(/ \p{Ll}/gu)?.length ?? 0) > MOST_SMALL_WORDS;
}

/** A name, without the address that runs on after it. */
function nameAt(text: string): string | undefined {
  const [name = ""] = text
    .replace(/^[\s:.]+/, "")
    .split(/\n| [·•–-] |,(?! ?(?:Inc|Ltd|LLC|S\.))| \S+@| \(?\d+\b(?! ?\p{L}*$)/u);
  return /^[\p{Lu}\d].*\p{L}{2}/u.test(name) && name.length <= LONGEST_NAME && datesIn(text.slice(0, 20)).length === 0
    ? name.trim()
    : undefined;
}

function labelledParty(lines: readonly Line[], party: Label): Stated<string> | undefined {
  for (const { boxes, index } of lines)
    for (const [at, box] of boxes.entries()) {
      const all = labelsIn(box.text);
      // "Invoice from", "This receipt is to".
      const followsKind = all[0] !== undefined && isKind(all[0].label) && all[1]?.label === party;
      const [first, second] = followsKind ? all.slice(1) : all;
      const rest = box.text.slice(first?.end);
      const lead = box.text.slice(followsKind ? all[0]?.end : 0, first?.start);
      if (first?.label !== party || wordCount(lead) > Number(followsKind || first.end - first.start > SHORT_LABEL))
        continue;
      if (second && (second.label === "number" || second.label === "reference") && second.start <= first.end + 1)
        continue;
      const beside = boxes[at + 1];
      const below = lines[index + 1]?.boxes.find(({ column }) => column === box.column);
      const isHeadRow = beside && (beside.text.endsWith(":") || labelsIn(beside.text)[0]?.start === 0);
      const holder = wordCount(rest) > 0 ? box : beside && !isHeadRow ? beside : below;
      const value = holder && nameAt(holder === box ? rest : holder.text);
      if (holder && value) return { value, text: value, ...quoteOf(holder, box) };
    }
  return undefined;
}

export function partiesIn(lines: readonly Line[]): Partial<Record<"supplier" | "customer", Stated<string>>> {
  const customer = labelledParty(lines, "customer");
  const [letterhead] = lines
    .slice(0, LETTERHEAD_LINES)
    .flatMap(({ boxes }) => boxes)
    .flatMap((box) => {
      const value = nameAt(box.text);
      const isLabel = labelsIn(box.text).some(
        ({ label, start }) => isKind(label) || (start === 0 && box.text.includes(":")),
      );
      return value && !isLabel && value !== customer?.value && !/^\d|:/.test(value) && !isProse(value)
        ? { value, text: value, ...quoteOf(box), doubt: GUESS }
        : [];
    });
  return { supplier: labelledParty(lines, "supplier") ?? letterhead, customer };
}
