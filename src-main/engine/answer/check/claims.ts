import { splitSentences } from "../../text/sentences.ts";
import { codeIn, linesAndCode, plainText } from "../markdown.ts";
import { inWords } from "../rows.ts";
import { admitsIgnorance, isAside, isBareLine, isCourtesy, isGreeting, withoutPlaceholders } from "./no-claim.ts";

/** A sentence, a table's row or a block of code: what gets one verdict. */
export interface Claim {
  /** `[start, end)` in the answer, without a list's marker or a row's outer bars. */
  start: number;
  end: number;
  /** What it states, without markup. Empty where it states nothing that a source could bear out. */
  statement: string;
  /** An aside is advice, a supposition or a lead-in. Its facts can be wrong, but there is nothing to support. */
  kind: "sentence" | "aside" | "code";
}

const LINE_MARKERS = /^(?:\s*(?:>|[-*+•](?=\s)|\d{1,3}[.)](?=\s|$)))*\s*/;
const HEADING = /^(?:#{1,6}\s|(\*\*|__)[^*_.]+\1:?$)/;
const HAS_WORDS = /[\p{L}\p{N}]/u;

/** "[2]", "(Passage 2)" and "sources 1 and 3" point at a source. Their numbers are not facts. */
const REFERENCE =
  /\[\^?\d{1,2}(?:, ?\d{1,2})*\]|\b(?:passages?|sources?|documents?|excerpts?|steps?|questions?) (?:id |#)?\d{1,2}(?:(?:,? and |, ?| & )\d{1,2})*\b/gi;
const QUESTION = /[?？؟]["'”’)]?$/;
const LEAD_IN = /[:：][*_]*$/;
/** "It costs £145, but the sources do not say who pays" still states the cost. */
const CONTRAST =
  /(?<!\b(?:sorry|apologi[sz]e),?)(?:; |,? (?:but|although|though|however,?|aber|mais|pero|mas?|maar|но) )/i;
/** "B) Oslo", under a question. */
const OPTION = /^\(?[a-e][.)]\s/i;
const SUPPOSES = /^(?:imagine|suppose|picture|pretend)\b/i;

function statementOf(sentence: string): string {
  const plain = withoutPlaceholders(plainText(sentence)).trim();
  if (QUESTION.test(plain) || isCourtesy(plain)) return "";
  const stated = admitsIgnorance(plain) ? plain.split(CONTRAST).filter((clause) => !admitsIgnorance(clause)) : [plain];
  return stated.join(" ").replace(REFERENCE, " ");
}

function cellsOf(line: string): string[] {
  const inner = line.trim().replace(/^\||(?<!\\)\|$/g, "");
  return inner.split(/(?<!\\)\|/).map((cell) => plainText(cell).trim());
}

/** Without `columns` it is the table's head, which states nothing. */
function rowClaim(line: string, start: number, columns?: readonly string[]): Claim {
  const inner = line.replace(/^[\s|]+/, "");
  const text = inner.replace(/(?<![\s|\\])[\s|]+$/, "");
  const from = start + line.length - inner.length;
  const cells = cellsOf(line).flatMap((text, at) => (HAS_WORDS.test(text) ? { text, name: columns?.[at] } : []));
  const statement = columns ? inWords({ text: "", cells }).replace(REFERENCE, " ") : "";
  return { start: from, end: from + text.length, statement, kind: "sentence" };
}

/** What the line before was, where that decides what this one is. */
type Setting = "greeting" | "question" | undefined;

function proseClaims(line: string, start: number, after: Setting): { claims: Claim[]; setting: Setting } {
  const body = line.replace(LINE_MARKERS, "").trimEnd();
  const from = start + line.trimEnd().length - body.length;
  const plain = plainText(body);
  const isListed = from > start + line.length - line.trimStart().length;
  const isFormula = !isListed && (isGreeting(plain) || (after === "greeting" && isBareLine(plain)));
  const isOption = after === "question" && OPTION.test(plain);
  if (isFormula || isOption || HEADING.test(body)) {
    const claims: Claim[] = [{ start: from, end: from + body.length, statement: "", kind: "sentence" }];
    return { claims, setting: isFormula ? "greeting" : isOption ? "question" : undefined };
  }
  let supposes = false;
  const claims = splitSentences(body).map(({ start, end, text }): Claim => {
    const statement = statementOf(text);
    // A supposed story goes on while it speaks to the reader.
    supposes = SUPPOSES.test(statement) || (supposes && /\byour?\b/i.test(statement));
    const kind = supposes || LEAD_IN.test(text) || isAside(statement) ? "aside" : "sentence";
    return { start: from + start, end: from + end, statement, kind };
  });
  return { claims, setting: QUESTION.test(plain) || (plain === "" && after === "question") ? "question" : undefined };
}

/** Cuts Markdown into claims, in order. */
export function splitClaims(markdown: string): Claim[] {
  let columns: string[] | undefined;
  let setting: Setting;
  const claims = linesAndCode(markdown).flatMap(({ start, end, code }): Claim[] => {
    const text = markdown.slice(start, end);
    const above = columns;
    columns = /^\s*\|/.test(text) ? (above ?? cellsOf(text)) : undefined;
    if (code) return [{ start, end, statement: codeIn(text), kind: "code" }];
    if (columns) return [rowClaim(text, start, above)];
    const prose = proseClaims(text, start, setting);
    setting = prose.setting;
    return prose.claims;
  });
  return claims.filter(({ start, end }) => HAS_WORDS.test(markdown.slice(start, end)));
}
