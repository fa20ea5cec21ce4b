import { capitalise } from "../../../../src-shared/capitalise.ts";
import { clip } from "../../../../src-shared/clip.ts";
import type { Column } from "../../../../src-shared/contract/columns.ts";
import { GRID_LIMITS } from "../../../../src-shared/grid-columns.ts";
import { TONE_COLUMN } from "../../../../src-shared/starting-columns.ts";
import { distinctBy } from "../../support/lists.ts";
import type { Review } from "../evidence.ts";
import { subjectWords } from "./subjects.ts";
import { isOf } from "./wording.ts";

/** A question that may be one for every file. It is, if its `noun` names files. */
export interface EachFileWording extends Pick<Review, "seeks"> {
  /** "contracts". Nothing for "these" and "ones". */
  noun?: string;
  /** "Each book" and "which books lack…" are about files. "Which books did she write?" may not be. */
  meansFiles: boolean;
  columns: Column[];
}

const DETERMINER = "(?:the|my|our|these|those)";
const WHICH = new RegExp(
  `^(?:(?:list|show(?: me)?|tell me) )?(?:(?:do|does|is|are)(?: there)? )?(which|what|how many|any)((?: of)?(?: ${DETERMINER}| them| ones)?) (\\S+) ?(.*)$`,
  "i",
);
const EACH = new RegExp(
  `(?:\\b(?:for|in|of|from|across|on) (?:each|every|all)|\\b(?:each|every))(?: of)?(?: ${DETERMINER}| them| one)?(?: (\\p{L}+))?(?:'s)?`,
  "iu",
);
const HOLDS = "(?:ha(?:ve|s)|(?:contain|include|mention|state|say|name|give)s?|specif(?:y|ies))";
const OPENS_PREDICATE = new RegExp(
  `^(?:${HOLDS}|that|with(?:out)?|lacks?|(?:do|does|is|are|was|were)(?:n'?t)?|(?:allow|require|cover)s?)$`,
  "i",
);
const ALSO_A_NOUN = /^(?:name|state|cover)s?$/i;
const LACKING = new RegExp(
  `^(?:do(?:es)?(?: not|n'?t) ${HOLDS}|lacks?|(?:are|is) missing|${HOLDS} no|without) (.+)`,
  "i",
);
const HAVING = new RegExp(`^(?:${HOLDS}|with) (.+)`, "i");
const ANY_PREDICATE = /^(?:(are|is|were|was)|do(?:es)?(?= not|n'?t))?( not|n'?t)? ?(.+)/i;
/** No file says by itself that it is the longest, or that its figure is over some other. */
const COMPARES =
  /\bthe (?:\w{2,}(?<!inter|requ|t)est|latest|shortest|most|least)\b|\b(?:over|under|above|below|than|before|after) \W?\d/i;
/** "How many invoices are there?" asks nothing of any of them. */
const COUNTS = /^(?:(?:are|is) there|do (?:i|we) have)\b/i;
const ASKS_FOR_A_LIST =
  /^(?:what(?:'?s| is| are| was| were)|what do(?:es)? say (?:about|on)|(?:make|give|show|list|create|build|get|extract|tell|find|compare|summari[sz]e)(?: me)?|(?=(?:a )?(?:table|list|grid)\b))(?: ?(?:an? )?(?:table|list|grid|overview|summary) (?:of|with|showing))? ?/i;
const ASKS = /^(?:wh|how |(?:is|are|was|were|do|does|did|has|have|can) )/i;
const PERIOD = /,? (?:(?:in|for) )?\b(?:each|every|per|by) (?:day|week|month|quarter|year)\b/i;
const LONGEST_COLUMN_WORDS = 5;
const LONGEST_NAME = 60;

export function toColumn(name: string, question: string, type?: Column["type"]): Column {
  const bare = clip(name.replace(/^(?:an?|any|the|my|our|its|their) /i, ""), LONGEST_NAME);
  return { name: capitalise(bare), question, ...(type && { type }) };
}

export function singular(noun: string): string {
  return noun.replace(/ies$/, "y").replace(/(?<!s)s$/, "");
}

function forPredicate(predicate: string): Pick<EachFileWording, "columns" | "seeks"> {
  const lacked = LACKING.exec(predicate)?.[1];
  const thing = lacked ?? HAVING.exec(predicate)?.[1];
  if (thing) {
    const question = /^(?:an?|any) /i.test(thing) ? `Is there ${thing}?` : `Does it have ${thing}?`;
    return { seeks: lacked ? "lacking" : "having", columns: [toColumn(thing, question, "yes-no")] };
  }
  if (/^(?:do|did|have|can) (?:i|we|you)\b/i.test(predicate))
    return { seeks: "having", columns: [toColumn(predicate, `${predicate}?`, "yes-no")] };
  const [, being, denial, rest = ""] = ANY_PREDICATE.exec(predicate) ?? [];
  const column = toColumn(rest, `${being ? "Is" : "Does"} it ${rest}?`, "yes-no");
  return { seeks: denial ? "lacking" : "having", columns: [column] };
}

/** "Which contracts have…", "any that…", "how many of them lack…". */
function readWhich(text: string): EachFileWording | undefined {
  const [, asks = "", pointer = "", first = "", rest = ""] = WHICH.exec(text) ?? [];
  const points = /these|those|them|ones/i.test(pointer);
  const isVerb = OPENS_PREDICATE.test(first) && (points || !ALSO_A_NOUN.test(first));
  const isNoun = !isVerb && !/them|ones/i.test(pointer) && (/s$/i.test(first) || !points);
  const predicate = (isNoun ? rest : `${first} ${rest}`).trim().replace(/^(?:that|which) /i, "");
  // "Which contract…" and "which is…" want one, and search finds it.
  const wantsOne =
    !/^any$/i.test(asks) && !pointer && (isNoun ? !/s$/i.test(first) : /^(?:has|is|does|was)/i.test(first));
  const asksForFacts = /^what$/i.test(asks) && !(isNoun && isOf(first.toLowerCase(), "files", "kinds", "paperwork"));
  if (!predicate || COUNTS.test(predicate) || wantsOne || COMPARES.test(predicate) || asksForFacts) return undefined;
  // "How many have died?" speaks of no file.
  const isOfContents = (LACKING.test(predicate) || HAVING.test(predicate)) && (isNoun || !/^how/i.test(asks));
  const meansFiles = points || /my|our/i.test(pointer) || /^that$/i.test(first) || isOfContents;
  return { noun: isNoun ? first : undefined, meansFiles, ...forPredicate(predicate) };
}

/** "Governing law and term" is two columns. */
function columnsOf(request: string, noun?: string): Column[] {
  const file = noun ? `the ${singular(noun)}` : "the document";
  const list = request.replace(ASKS_FOR_A_LIST, "").trim();
  const parts = list.split(/,? (?:and|&) |, /i);
  const areShort = parts.every((part) => part.split(" ").length <= LONGEST_COLUMN_WORDS);
  return (areShort ? parts : [list]).map((part) => {
    const bare = part.replace(/^(?:the|my|our|its|their) /i, "");
    if (/^(?:tone|sentiment|mood)$/i.test(bare)) return toColumn(bare, TONE_COLUMN.question, "tone");
    return toColumn(
      bare,
      ASKS.test(part)
        ? `${part}?`
        : /^what do/i.test(request)
          ? `What does ${file} say about ${part}?`
          : `What is the ${bare} of ${file}?`,
    );
  });
}

/** "The total of each invoice", "when does each one end?". */
function readEach(text: string): EachFileWording | undefined {
  const [said, noun] = EACH.exec(text) ?? [];
  if (!said || (/^(?:which|who)\b/i.test(text) && COMPARES.test(text))) return undefined;
  // "Every 10 months" and "in all" point at nothing.
  if (!noun && /(?:every|all)$/i.test(said)) return undefined;
  const isPointer = noun === undefined || /\b(?:them|one) \S+$/i.test(said);
  const mention = isPointer && noun ? said.slice(0, -noun.length - 1) : said;
  const without = text
    .replace(mention, "")
    .replace(/ +/g, " ")
    .replace(/^[ ,:]+|[ ,:]+$/g, "");
  const isQuestion = ASKS.test(without) && !ASKS_FOR_A_LIST.test(without);
  const asked = text.replace(
    mention,
    mention.replace(/(?:each|every|all)\b.*/i, isPointer ? "it" : `the ${singular(noun)}`),
  );
  const question = `${capitalise(asked)}?`;
  const columns = isQuestion ? [toColumn(question, question)] : columnsOf(without, isPointer ? undefined : noun);
  return { noun: isPointer ? undefined : noun, meansFiles: true, columns };
}

export function withTopics(columns: readonly Column[]): Column[] {
  const telling = columns.filter(({ name }) => subjectWords(name).length > 0);
  return distinctBy(telling, ({ name }) => name.toLowerCase()).slice(0, GRID_LIMITS.columns);
}

/** Takes a question without its politeness and its question mark. */
export function readEachFile(text: string): EachFileWording | undefined {
  const wording = readEach(text) ?? readWhich(text);
  const columns = withTopics(wording?.columns ?? []);
  return wording && columns.length > 0 ? { ...wording, columns } : undefined;
}

/** What is asked "by month" or "for each year". It is a question for every file where each period has its own. */
export function readByPeriod(text: string): Column | undefined {
  if (!PERIOD.test(text)) return undefined;
  const rest = text.replace(PERIOD, "");
  const [column, another] = withTopics(
    ASKS_FOR_A_LIST.test(rest) || !ASKS.test(rest) ? columnsOf(rest) : [toColumn(`${rest}?`, `${rest}?`)],
  );
  return another ? undefined : column;
}
