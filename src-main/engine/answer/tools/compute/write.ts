import { clip } from "../../../../../src-shared/clip.ts";
import type { Answer } from "../../../../../src-shared/contract/answer.ts";
import type { Computation } from "../../../../../src-shared/contract/tables.ts";
import { count } from "../../../../../src-shared/count.ts";
import { hasTable, showValue } from "../../../../../src-shared/show-value.ts";
import type { Context } from "../../context.ts";
import type { Computed } from "../../evidence.ts";
import { escapeMarkdown } from "../../markdown.ts";

const MOST_COLUMNS = 12;
const MOST_WINNERS = 3;
const LONGEST_NAME = 60;
const LONGEST_CELL = 200;

/** The columns that the query speaks of are never the ones left out. */
function columnsShown({ columns, query }: Computation): number[] {
  const used = new Set([query.measure, query.sort, ...query.where].map((each) => each?.column));
  const byNeed = [...columns.keys()].sort((a, b) => Number(used.has(columns[b])) - Number(used.has(columns[a])));
  return byNeed.slice(0, MOST_COLUMNS).sort((a, b) => a - b);
}

/** Padded, so that it reads as a table in a terminal too. */
function markdownTable(computation: Computation): string {
  const { columns, types, rows, query } = computation;
  const places = columnsShown(computation);
  const isGroupName = (at: number): boolean => at < query.groupBy.length;
  const lines = [
    places.map((at) => escapeMarkdown(columns[at] ?? "")),
    ...rows.map((row) =>
      places.map(
        (at) => escapeMarkdown(clip(showValue(row[at], types[at]), LONGEST_CELL)) || (isGroupName(at) ? "(empty)" : ""),
      ),
    ),
  ];
  const widths = places.map((_, at) => Math.min(40, Math.max(3, ...lines.map((line) => line[at]?.length ?? 0))));
  const isRight = places.map((at) => types[at]?.type === "number");
  const pad = (line: string[]): string[] =>
    line.map((cell, at) => cell[isRight[at] ? "padStart" : "padEnd"](widths[at] ?? 0));
  const [head = [], ...body] = lines.map(pad);
  const rule = widths.map((width, at) => "-".repeat(width - 1) + (isRight[at] ? ":" : "-"));
  return [head, rule, ...body].map((line) => `| ${line.join(" | ")} |`).join("\n");
}

function headline({ figure, value, types, matched, rows, rowCount, query }: Computation): string | undefined {
  const { measure, groupBy, limit, versus } = query;
  if (figure !== undefined && versus?.as === "difference")
    return value
      ? `${rows[0]?.[0]} is ${value > 0 ? "higher" : "lower"} by ${figure.replace("−", "")}`
      : "No difference";
  if (figure !== undefined) {
    const isOfRows = groupBy.length === 0 && !versus && types.length > 1 && types[0]?.type === "text";
    const isNamed = (isOfRows || (limit === 1 && groupBy.length === 1)) && rowCount <= MOST_WINNERS;
    const winners = isNamed ? rows.map(([name]) => clip(showValue(name), LONGEST_NAME) || "(empty)").join(", ") : "";
    return winners ? `${winners}: ${figure}` : figure;
  }
  if (matched === 0) return "No row matches";
  if (!measure) return limit ? undefined : count(rowCount, "row");
  return groupBy.length === 0 || versus ? "No figure" : undefined;
}

/** What a computed answer states, without the working, whose counts and conditions are no result. */
export function resultText(computation: Computation): string {
  const { rows, types, figure, query } = computation;
  const isOnlyFigure = figure !== undefined && (query.versus || query.meanOfGroups);
  const cells = isOnlyFigure ? [] : rows.flatMap((row) => row.map((value, at) => showValue(value, types[at])));
  return [headline(computation), ...cells].join("\n");
}

function confidenceOf(
  { computation: { caveats, matched, ledger }, isShaky, grid }: Computed,
  indexing: boolean,
): Answer["confidence"] {
  if (isShaky)
    return { level: "low", reason: "It is computed from every row, but may leave out a part of the question." };
  if (ledger?.balance === "disagrees")
    return { level: "low", reason: "The rows that were read do not add up to what the statements print." };
  if (grid?.isUnfinished) return { level: "low", reason: "The grid is not full yet. Ask again when it is." };
  if (indexing) return { level: "medium", reason: "It is computed from the rows that have been read so far." };
  if (matched === 0 && caveats.length === 0)
    return { level: "medium", reason: "No row meets the conditions. Check that they are the ones you meant." };
  return caveats.length > 0
    ? { level: "medium", reason: "It is computed from every row, but rests on the points noted above." }
    : { level: "high", reason: "It is computed from every row, and the working shows how." };
}

/** The figure, its working, and the table behind it. No model has a hand in the wording. */
export function writeComputed(computed: Computed, { draft, question }: Context): void {
  const { computation, citations, origin } = computed;
  const { description, remarks, caveats, columns, rows, rowCount, of } = computation;
  if (computation.ledger?.covers === "none") {
    Object.assign(draft.content, { method: "reply", found: false, proposal: computation.query });
    draft.say(escapeMarkdown([...caveats, ...remarks].join(" ")));
    return;
  }
  const coverage = { read: of, of, unit: "rows" };
  Object.assign(draft.content, {
    method: "computed",
    computation,
    coverage,
    confidence: confidenceOf(computed, question.indexing),
  });
  draft.alsoUsed = computed.grid?.paths ?? [];
  const lead = headline(computation);
  if (lead) draft.write(`**${escapeMarkdown(lead)}**\n\n`);
  draft.say(escapeMarkdown(`${description} in ${origin}.`), citations);
  const cut =
    rowCount > rows.length
      ? [`The first ${rows.length} of ${count(rowCount, "row")} are shown, and an export has them all.`]
      : [];
  const notes = [...caveats, ...remarks, ...cut];
  if (notes.length > 0) draft.write(`\n\n${escapeMarkdown(notes.join(" "))}`);
  if (!hasTable(computation)) return;
  draft.write(`\n\n${markdownTable(computation)}`);
  if (columns.length > MOST_COLUMNS) draft.write(`\n\n${MOST_COLUMNS} of the ${columns.length} columns are shown.`);
}
