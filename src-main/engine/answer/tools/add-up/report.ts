// Adds up the bills that were chosen, in cents.
import { count } from "../../../../../src-shared/count.ts";
import { groupBy, sum } from "../../../support/lists.ts";
import { partsOf, wordsOf } from "../../../text/facts/days.ts";
import type { Line, Report } from "../../evidence.ts";
import { confidenceIn, describePaper, section, showDoubts, showMoney, showSums } from "../bills/show.ts";
import type { ChosenBills, Paper } from "../bills/types.ts";

export const MEASURES = ["sum", "count", "highest", "lowest", "mean"] as const;
export const AMOUNTS = ["total", "net", "tax"] as const;
export const GROUPINGS = ["nothing", "party", "month", "quarter", "year"] as const;

export interface Sum {
  measure: (typeof MEASURES)[number];
  amount: (typeof AMOUNTS)[number];
  by: (typeof GROUPINGS)[number];
}

const AMOUNT_NAMES = { total: "total", net: "amount before tax", tax: "tax" };

function groupOf({ party, day }: Paper, by: Sum["by"]): string {
  if (by === "party") return party ?? "No name";
  if (!day) return "No date";
  const [year, month] = partsOf(day);
  return by === "month"
    ? wordsOf(day - (day % 100))
    : by === "quarter"
      ? `Q${Math.ceil(month / 3)} ${year}`
      : String(year);
}

/** Those that tie are all given. A credit note is not the lowest bill. */
function ends<Item extends Pick<Paper, "total" | "currency">>(items: readonly Item[], measure: Sum["measure"]): Item[] {
  return [
    ...groupBy(
      items.filter(({ total }) => total >= 0),
      ({ currency }) => currency,
    ).values(),
  ].flatMap((own) => {
    const end = Math[measure === "highest" ? "max" : "min"](...own.map(({ total }) => total));
    return own.filter(({ total }) => total === end);
  });
}

function figureOf(papers: readonly Paper[], measure: Sum["measure"]): string {
  const bills = papers.filter(({ total }) => total >= 0);
  const credits = papers.length - bills.length;
  if (measure === "count")
    return [count(bills.length, "document"), credits > 0 && count(credits, "credit note")]
      .filter(Boolean)
      .join(" and ");
  if (measure !== "mean") return showSums(papers);
  const means = [...groupBy(bills, ({ currency }) => currency)].map(([currency, own]) => ({
    currency,
    total: sum(own, ({ total }) => total) / own.length,
  }));
  return showSums(means);
}

function resultOf(papers: readonly Paper[], { measure, by }: Sum): string {
  if (measure !== "highest" && measure !== "lowest") return figureOf(papers, measure);
  const rivals =
    by === "nothing"
      ? papers.map((paper) => ({ ...paper, name: describePaper(paper) }))
      : [...groupBy(papers, (paper) => `${groupOf(paper, by)} ${paper.currency}`).values()].flatMap((own) =>
          own
            .slice(0, 1)
            .map((first) => ({ ...first, name: groupOf(first, by), total: sum(own, ({ total }) => total) })),
        );
  return ends(rivals, measure)
    .map(({ name, total, currency }) => `${showMoney(total, currency)}: ${name}`)
    .join("; ");
}

function workingOf(papers: readonly Paper[], { measure, amount, by }: Sum, when = ""): string {
  const [documents, name] = [`${count(papers.length, "document")}${when && ` ${when}`}`, AMOUNT_NAMES[amount]];
  const isEnd = measure === "highest" || measure === "lowest";
  const what = isEnd && by !== "nothing" ? `${measure} sum by ${by}` : measure;
  return [
    measure === "count" ? `Counted from ${documents}.` : `The ${what} of the ${name} of each of ${documents}.`,
    papers.some(({ total }) => total < 0) &&
      (measure === "sum" || (isEnd && by !== "nothing")
        ? "A credit note is taken off."
        : "Credit notes are not among them."),
    new Set(papers.map(({ currency }) => currency)).size > 1 && "Each currency is kept apart.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** Nothing, where no bill states the amount that is asked for. `when` is the period, in the request's words. */
export function addUpBills(chosen: ChosenBills, asked: Sum, when?: string): Report | undefined {
  const { measure, amount, by } = asked;
  const lacking = chosen.papers.filter((paper) => paper[amount] === undefined);
  const papers = chosen.papers.flatMap((paper): Paper | [] => {
    const total = paper[amount];
    // An amount that is not stated follows from the other two.
    const grounds = (paper.bill[amount] ? [amount] : AMOUNTS).flatMap((each) => paper.bill[each] ?? []);
    const doubts = [...new Set([...paper.doubts, ...grounds.flatMap(({ doubt }) => doubt ?? [])])];
    return total === undefined ? [] : { ...paper, total, doubts, citations: grounds.map(({ citation }) => citation) };
  });
  // What was sent is never added to what was received.
  const sides = [...groupBy(papers, ({ isSent }) => isSent === true)];
  const results = sides.map(
    ([isSent, own]) => (sides.length > 1 ? `${isSent ? "Sent" : "Received"}: ` : "") + resultOf(own, asked),
  );
  if (!results.some(Boolean)) return undefined;
  const lineOf = (paper: Paper): Line => ({
    text: `${describePaper(paper)}: ${showMoney(paper.total, paper.currency)}.${showDoubts(paper.doubts)}`,
    citations: paper.citations,
  });
  const titled = (title: string, isSent: boolean): string =>
    sides.length > 1 ? `${title}, ${isSent ? "sent" : "received"}:` : `${title}:`;
  const groups = (own: Paper[]): Line[] =>
    [...groupBy(own, (paper) => groupOf(paper, by))].map(([name, some]) => ({
      text: `${name}: ${figureOf(some, measure)}`,
    }));
  const doubted = papers.filter(({ doubts }) => doubts.length > 0).length;
  const doubts = [
    ...chosen.doubts,
    ...(doubted > 0 ? [`${count(doubted, "value is", "values are")} marked as unsure.`] : []),
    ...(lacking.length > 0
      ? [`${count(lacking.length, "other states", "others state")} no ${AMOUNT_NAMES[amount]}.`]
      : []),
  ];
  const unstated = lacking.map((paper) => ({
    text: `${describePaper(paper)}: it states no ${AMOUNT_NAMES[amount]}.`,
    citations: paper.citations,
  }));
  return {
    result: results.join(". "),
    sections: [
      { lead: { text: [workingOf(papers, asked, when), ...doubts].join(" ") } },
      ...sides.flatMap(([isSent, own]) => section(titled(`By ${by}`, isSent), by === "nothing" ? [] : groups(own))),
      ...sides.flatMap(([isSent, own]) => section(titled("Documents", isSent), own.map(lineOf))),
      ...section("Left out:", [...unstated, ...chosen.leftOut]),
    ],
    confidence: confidenceIn(
      chosen,
      doubts.length > 0,
      "It is computed from the amount that was read in each document",
    ),
    paths: chosen.paths,
  };
}
