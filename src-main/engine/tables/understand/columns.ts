import { fold } from "../../text/words.ts";
import { keysOf } from "../dataset/labels.ts";
import type { Column } from "../dataset/types.ts";
import { isFiller, type Parse, plainName, type Run } from "./parse.ts";
import { IDENTIFIER, LIGHT, NO, YES } from "./vocabulary.ts";

const NAME_ENDING = / (?:id|no|nr|number|name|code|ref)$|#$/;
const ASKS_FOR_IT = /by|per|each|which/;
const EVIDENCE = { whole: 2, part: 1 };
/** Yes and no, each in a few spellings, and a "maybe" or two. */
const MOST_ANSWERS = 6;

export function isMeasure(column: Column | undefined): boolean {
  return column?.format.type === "number" && !column.isSerial && !IDENTIFIER.test(plainName(column));
}

/** For a column of yes and no, or of ticks: its ways to say yes. */
export function yesValuesOf({ labels: { texts } }: Column): string[] | undefined {
  if (texts.length > MOST_ANSWERS) return undefined;
  const keyOf = (text: string): string => keysOf(text.replace(/[✓✔☑]/u, "yes")).join(" ");
  const yes = texts.filter((text) => YES.has(keyOf(text)));
  const others = texts.filter((text) => !YES.has(keyOf(text)) && !NO.has(keyOf(text)));
  return yes.length > 0 && others.length <= 2 ? yes : undefined;
}

/** In full, without a unit in brackets, and without the "ID" of "Order ID". */
function namesOf(column: Column): string[] {
  return [column.name, ...(column.aliases ?? [])].flatMap((name) => {
    const bare = plainName({ name: name.replace(/[([].*[)\]]/, "") });
    return [plainName({ name }), bare, bare.replace(NAME_ENDING, "")].map((each) => keysOf(each).join(" "));
  });
}

/** The column that these words are the name of. */
export function columnCalled({ dataset: { columns } }: Parse, { keys }: Run): Column | undefined {
  const forms = columns.map((column) => namesOf(column).indexOf(keys.join(" ")));
  return columns[forms.indexOf(Math.min(...forms.filter((form) => form >= 0)))];
}

export function addMention(parse: Parse, column: Column, { start, end }: Run, whole: boolean): void {
  parse.claim({ start, end }, "column");
  parse.mentions.push({ column, start, end, whole, used: false });
  parse.score += whole ? EVIDENCE.whole : EVIDENCE.part;
}

/** The columns that one word names. */
export function findColumns(parse: Parse): void {
  for (const run of parse.runs(1, 1)) {
    const { text, key } = run.first;
    // "The due date" is the column Due, even beside one that is called Date.
    const before = parse.mentions.find(({ end }) => parse.text.slice(end, run.start) === " ");
    if (text === "date" && before?.column.format.type === "date") {
      parse.claim(run, "column");
      before.end = run.end;
      continue;
    }
    const column = columnCalled(parse, run);
    if (!column || LIGHT.has(key)) continue;
    // "Open" is a value, although a column is called Opened.
    const isValue =
      fold(column.name) !== text && parse.columnsOf("text").some(({ labels }) => labels.codeOf(text) !== undefined);
    const isTheTable =
      /^(?:table|sheet|file)$/.test(text) &&
      (column === parse.dataset.origin ? !parse.follows(run, ASKS_FOR_IT) : parse.follows(run, /the|this/));
    if (!isValue && !isTheTable) addMention(parse, column, run, true);
  }
}

/** "Salary" for Annual salary, but not "units" for Unit price, or "payments" for Payment method. */
export function findPartsOfColumns(parse: Parse): void {
  for (const run of parse.runs(1, 1)) {
    const word = run.first;
    if (isFiller(word) || /^\d/.test(word.text)) continue;
    const having = parse.dataset.columns.filter((column) => {
      const keys = keysOf(plainName(column));
      if (!keys.includes(word.key)) return false;
      const { type } = column.format;
      return (
        !parse.namesRows(word) ||
        type === "date" ||
        (type === "number" ? keys.at(-1) === word.key : parse.follows(run, ASKS_FOR_IT))
      );
    });
    const [column] = having.length > 1 ? having.filter((each) => parse.hasClauseOn(each)) : having;
    if (column) addMention(parse, column, run, false);
  }
}
