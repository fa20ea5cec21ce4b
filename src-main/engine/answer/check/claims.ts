import { splitSentences } from "../../text/sentences.ts";
import { codeIn, linesAndCode, plainText } from "../markdown.ts";

/** A sentence, a table's row or a block of code: what gets one verdict. */
export interface Claim {
  /** `[start, end)` in the answer, without a list's marker or a row's outer bars. */
  start: number;
  end: number;
  /** What it states, without markup. Empty where it states nothing that a source could bear out. */
  statement: string;
  /** A lead-in ends with a colon. It is half a statement: its facts can be wrong, but there is nothing to support. */
  kind: "sentence" | "lead-in" | "code";
}

const LINE_MARKERS = /^(?:\s*(?:>|[-*+•](?=\s)|\d{1,3}[.)](?=\s|$)))*\s*/;
const HEADING = /^(?:#{1,6}\s|(\*\*|__)[^*_.]+\1:?$)/;
const HAS_WORDS = /[\p{L}\p{N}]/u;

const SOURCE = "(?:passages?|sources?|documents?|files?|excerpts?|context|texts?|articles?|information)";
/** "[2]", "(Passage 2)" and "sources 1 and 3" point at a source. Their numbers are not facts. */
const REFERENCE =
  /\[\^?\d{1,2}(?:, ?\d{1,2})*\]|\b(?:passages?|sources?|documents?|excerpts?|steps?) #?\d{1,2}(?:(?:,? and |, ?| & )\d{1,2})*\b/gi;
const QUESTION = /[?？؟]["'”’)]?$/;
const LEAD_IN = /[:：][*_]*$/;
/** "It costs £145, but the sources do not say who pays" still states the cost. */
const CONTRAST = /(?<!\b(?:sorry|apologi[sz]e),?)(?:; |,? (?:but|although|though|however,?) )/i;
const COURTESY =
  /^(?:(?:sure|certainly|of course|okay|yes|no)\W*$|(?:i )?hope (?:this|that)|if you have any (?:\w+ )?questions|(?:please )?let me know|feel free|(?:sure, )?i(?: can|'d be \w+ to) help|here(?: is|'s| are) (?:a|an|the|some|my) (?:\w+ )?(?:summary|answer|overview|steps))/i;
const ADMISSION = new RegExp(
  [
    "\\b(?:i|we) (?:do not|don['’]t) (?:know|have|see)\\b",
    "\\b(?:i|we) (?:cannot|can['’]t|could not|couldn['’]t) (?:find|answer|say|tell|determine|provide)\\b",
    "\\b(?:unable|not possible) to (?:answer|determine|provide|find)\\b",
    `\\b${SOURCE}(?: \\w+){0,2} (?:do|does|did)(?: not|n['’]t) (?:\\w+ly )?(?:say|mention|provide|contain|specify|state|include|give|answer)\\b`,
    `\\b(?:no (?:\\w+ )?(?:information|mention)|not (?:\\w+ly )?(?:mentioned|provided|specified|stated))\\b.{0,120}\\b${SOURCE}`,
  ].join("|"),
  "i",
);

/** Whether a sentence says that the sources hold no answer. English wording alone is known. */
export function admitsIgnorance(sentence: string): boolean {
  return ADMISSION.test(sentence);
}

function statementOf(sentence: string): string {
  const plain = plainText(sentence).trim();
  if (QUESTION.test(plain) || COURTESY.test(plain)) return "";
  const stated = admitsIgnorance(plain) ? plain.split(CONTRAST).filter((clause) => !admitsIgnorance(clause)) : [plain];
  return stated.join(" ").replace(REFERENCE, " ");
}

function rowClaim(line: string, start: number, isHeader: boolean): Claim {
  const inner = line.replace(/^[\s|]+/, "");
  const cells = inner.replace(/(?<![\s|\\])[\s|]+$/, "");
  const from = start + line.length - inner.length;
  const statement = isHeader ? "" : plainText(cells).replace(REFERENCE, " ");
  return { start: from, end: from + cells.length, statement, kind: "sentence" };
}

function proseClaims(line: string, start: number): Claim[] {
  const body = line.replace(LINE_MARKERS, "").trimEnd();
  const from = start + line.trimEnd().length - body.length;
  if (HEADING.test(body)) return [{ start: from, end: from + body.length, statement: "", kind: "sentence" }];
  return splitSentences(body).map((sentence) => ({
    start: from + sentence.start,
    end: from + sentence.end,
    statement: statementOf(sentence.text),
    kind: LEAD_IN.test(sentence.text) ? "lead-in" : "sentence",
  }));
}

/** Cuts Markdown into claims, in order. */
export function splitClaims(markdown: string): Claim[] {
  let inTable = false;
  const claims = linesAndCode(markdown).flatMap(({ start, end, code }): Claim[] => {
    const text = markdown.slice(start, end);
    const isHeader = !inTable;
    inTable = /^\s*\|/.test(text);
    if (code) return [{ start, end, statement: codeIn(text), kind: "code" }];
    return inTable ? [rowClaim(text, start, isHeader)] : proseClaims(text, start);
  });
  return claims.filter(({ start, end }) => HAS_WORDS.test(markdown.slice(start, end)));
}
