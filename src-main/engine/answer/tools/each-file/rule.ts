import { capitalise } from "../../../../../src-shared/capitalise.ts";
import { clip } from "../../../../../src-shared/clip.ts";
import type { Column } from "../../../../../src-shared/contract/columns.ts";
import { GRID_LIMITS } from "../../../../../src-shared/grid-columns.ts";
import { TONE_COLUMN } from "../../../../../src-shared/starting-columns.ts";
import { distinctBy } from "../../../support/lists.ts";
import { isNegation, isStopWord } from "../../../text/stop-words.ts";
import { words } from "../../../text/words.ts";
import { topicTerms } from "../../file-words.ts";
import { wordsOfAWhole } from "../../select/question-shape.ts";
import type { Asking } from "./run.ts";

/** A question that may be one for every file. It is, if its `noun` names files. */
export interface EachFileWording extends Asking {
  /** "contracts". Nothing for "these" and "ones". */
  noun?: string;
  /** Set for "by month": it is for every file where each period has its own. */
  isByPeriod?: boolean;
}

const EACH =
  /(?:\b(?:for|in|of) )?\b(?:each|every(?= \p{L}))\b(?: of)?(?: (?:the|my|our|these|those))?(?: (?:them|one|pl(?:ease|s))\b| (\p{L}+))?(?:'s)?/iu;
const BY_PERIOD = /,? \b(?:by|per|(?:for |in )?each) (?:day|week|month|quarter|year)$/i;
const WHICH =
  /^(?:do )?(?:which|how many|any)(?: of)?(?: (?:the|my|our))?(?: (?:these|those|them|ones|that)\b| (\p{L}+s)\b|(?= lack)) (.+)/iu;
/** What comes before the things that are asked for. */
const COMMAND =
  /^(?:(?:make|give|show|list|summari[sz]e|what(?:'s| is| are| does| do)?)\b(?: me| say about)* ?)?(?:an? (?:table|list) of )?(?:(?:the|my|our) )?/i;
const ASKS = /^(?:wh|how |(?:is|are|was|were|do|does|did|has|can) )/i;
const HOLDS = new Set("have has lack mention contain include with without".split(" "));
const LONGEST_NAME = 60;

export function toColumn(name: string, question: string, type?: Column["type"]): Column {
  return { name: capitalise(clip(name, LONGEST_NAME)), question, ...(type && { type }) };
}

/** "Governing law and term" is two columns. */
function columnsOf(request: string): Column[] {
  const list = request
    .replace(/ +/g, " ")
    .replace(/^[ ,]+|[ ,]+$/g, "")
    .replace(COMMAND, "");
  if (ASKS.test(list)) return [toColumn(`${list}?`, `${capitalise(list)}?`)];
  return list
    .split(/,? (?:and|&) (?:the )?|, /i)
    .map((part) =>
      part.toLowerCase() === "tone"
        ? toColumn(part, TONE_COLUMN.question, "tone")
        : toColumn(part, `What is the ${part} of the document?`),
    );
}

/** The cell is found by the words of the condition, so they need not be made into a sentence. */
function conditionOf(predicate: string): Asking {
  const all = words(predicate);
  const at = all.findIndex(({ text }) => !isStopWord(text) && !isNegation(text) && !HOLDS.has(text));
  const isDenied = all
    .slice(0, at)
    .some(({ text }) => isNegation(text) || text.startsWith("lack") || text === "without");
  const condition = at < 0 ? "" : predicate.slice(all[at]?.start);
  const holds = all.slice(0, at).findLast(({ text }) => HOLDS.has(text));
  const question = holds ? `Does it have${predicate.slice(holds.end)}?` : `${capitalise(condition)}?`;
  return { seeks: isDenied ? "lacking" : "having", columns: [toColumn(condition, question, "yes-no")] };
}

function readWording(text: string): EachFileWording | undefined {
  if (BY_PERIOD.test(text)) return { isByPeriod: true, columns: columnsOf(text.replace(BY_PERIOD, "")).slice(0, 1) };
  const [each, noun] = EACH.exec(text) ?? [];
  const [, kind, predicate] = WHICH.exec(text) ?? [];
  // No file says by itself that it is the longest, or that its figure is over some other.
  if (predicate)
    return wordsOfAWhole(predicate).length > 0 || /\p{Sc}/u.test(predicate)
      ? undefined
      : { noun: kind, ...conditionOf(predicate) };
  if (!each) return undefined;
  const isSubject = !each.includes(" each") && !each.includes(" every") && !text.includes(" say about");
  return { noun, columns: columnsOf(text.replace(each, isSubject ? "it" : "")) };
}

/** Takes a question without its question mark. */
export function readEachFile(text: string): EachFileWording | undefined {
  const wording = readWording(text);
  const telling =
    wording?.columns.filter(({ name }) => topicTerms(name).some((term) => !term.startsWith("summar"))) ?? [];
  const columns = distinctBy(telling, ({ name }) => name).slice(0, GRID_LIMITS.columns);
  return wording && columns.length > 0 ? { ...wording, columns } : undefined;
}
