import { clip } from "../../../../../src-shared/clip.ts";
import type { Answer } from "../../../../../src-shared/contract/answer.ts";
import type { Column } from "../../../../../src-shared/contract/columns.ts";
import type { Cell, Row } from "../../../../../src-shared/contract/grids.ts";
import { count } from "../../../../../src-shared/count.ts";
import { isRead, showCell } from "../../../../../src-shared/describe-cell.ts";
import { sourceNames } from "../../../tables/dataset/load.ts";
import type { Context } from "../../context.ts";
import type { Draft } from "../../draft.ts";
import type { Review } from "../../evidence.ts";
import { NOT_IN_QUOTE } from "../../extract/by-model.ts";
import { BLANK } from "../../extract/cells.ts";
import { GUESS } from "../../extract/form.ts";
import { wantedBy } from "../../extract/wanted.ts";
import { escapeMarkdown } from "../../markdown.ts";

/** In the order in which "which have" lists them. */
const STANDINGS = ["has", "may", "lacks", "unread"] as const;
type Standing = (typeof STANDINGS)[number];

const LONGEST = { inLine: 480, inTable: 240 };
const MISSES = "“Not stated” means that no such sentence was found, so unusual wording can be missed.";

/** A guess has a clear sentence behind it, and lacks only a label. */
function isUnclear({ warning }: Cell): boolean {
  return warning !== undefined && warning !== GUESS;
}

function standingOf({ cells: [cell] }: Row): Standing {
  if (!cell || !isRead(cell)) return "unread";
  if (isUnclear(cell)) return "may";
  return cell.found && !(cell.by === "model" && cell.value === "No") ? "has" : "lacks";
}

function headline({ rows, seeks }: Review, byModel: boolean): string {
  const amount = (standing: Standing): number => rows.filter((row) => standingOf(row) === standing).length;
  const share = `${amount(seeks === "lacking" ? "lacks" : "has")} of ${count(rows.length, "file")}`;
  const unsure = amount("may") > 0 ? ` It is unclear for ${amount("may")}.` : "";
  if (seeks === "lacking")
    return `${byModel ? "No, or not stated," : "Nothing on this was found"} in ${share}.${unsure}`;
  return `${byModel ? "Yes" : "A clear sentence on this was found"} in ${share}.${unsure}`;
}

function writeCell(cell: Cell, { type, question }: Column, longest: number, draft: Draft): void {
  const { found, warning, citations } = cell;
  const isYesOrNo = wantedBy({ type, question }).shape === "yes-no";
  // A bare "Yes" leaves out the terms that it comes with.
  const ground = isYesOrNo && cell.by === "model" ? `: “${citations[0]?.quote.replace(/\s+/g, " ")}”` : "";
  const change = cell.reason && type !== "tone" ? ` *(as amended)*` : "";
  const shown = escapeMarkdown(clip(showCell(cell) + ground, longest)) + change;
  const nearest = found ? undefined : citations[0]?.quote;
  if (nearest) draft.say(`*Perhaps not stated. Nearest:* ${escapeMarkdown(clip(nearest, longest / 2))}`, citations);
  else if (!found) draft.say(`*${shown}*${warning ? `. ${escapeMarkdown(warning)}` : ""}`);
  else if (warning === GUESS) draft.say(isYesOrNo ? shown : `${shown} *(a guess)*`, citations);
  else if (warning && warning !== NOT_IN_QUOTE) draft.say(`${shown} *(unsure)*`, citations);
  else draft.say(shown, citations, warning);
}

function confidenceOf(cells: readonly Cell[], byModel: boolean): Answer["confidence"] {
  const doubted = cells.filter(({ state, warning }) => warning !== undefined || state === "waiting").length;
  const how = byModel
    ? "The chat model read each short file whole, and the likeliest sentences of a long one."
    : "Each comes from its label, or from its file's likeliest sentence.";
  const hasBlanks = cells.some(({ state }) => state === "blank");
  const doubts =
    doubted > 0 && `${doubted} of ${count(cells.length, "value")} ${doubted === 1 ? "is" : "are"} in doubt or missing.`;
  return {
    level: doubted * 3 > cells.length || (hasBlanks && !byModel) ? "low" : "medium",
    reason: [how, doubts, hasBlanks && MISSES].filter(Boolean).join(" "),
  };
}

/** A line for each file, and how many of them were read. */
export function writeReview(review: Review, { draft }: Context): void {
  const { grid, seeks, narrowing } = review;
  const order: readonly Standing[] = seeks === "lacking" ? ["lacks", "may", "has", "unread"] : STANDINGS;
  const rows = seeks
    ? order.flatMap((standing) => review.rows.filter((row) => standingOf(row) === standing))
    : review.rows;
  const cells = rows.flatMap((row) => row.cells);
  const byModel = cells.some(({ by }) => by === "model");
  const read = rows.filter((row) => row.cells.some(isRead)).length;
  Object.assign(draft.content, {
    method: "each-file",
    found: seeks === "lacking" ? read > 0 : cells.some(({ found }) => found),
    coverage: { read, of: rows.length, unit: "files" },
    confidence: confidenceOf(cells, byModel),
    grid,
  });
  draft.say(
    [seeks && headline(review, byModel), `${read} of ${count(rows.length, "file")} read.`].filter(Boolean).join(" "),
  );
  const names = sourceNames(rows).map((name, at) => escapeMarkdown(review.papers.get(rows[at]?.path ?? "") ?? name));
  const isTable = grid.columns.length > 1;
  const head = ["File", ...grid.columns.map(({ name }) => escapeMarkdown(name))];
  draft.write(isTable ? `\n\n| ${head.join(" | ")} |\n|${" --- |".repeat(head.length)}` : "\n");
  for (const [at, row] of rows.entries()) {
    draft.write(isTable ? `\n| ${names[at]}` : `\n- **${names[at]}**`);
    for (const [index, column] of grid.columns.entries()) {
      draft.write(isTable ? " | " : ": ");
      writeCell(row.cells[index] ?? BLANK, column, isTable ? LONGEST.inTable : LONGEST.inLine, draft);
    }
    draft.write(isTable ? " |" : "");
  }
  if (narrowing) draft.notify(narrowing);
}
