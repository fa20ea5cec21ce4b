import path from "node:path";
import { clip } from "../../../../src-shared/clip.ts";
import { showValue } from "../../../../src-shared/show-value.ts";
import { dateOf } from "../../library/document-date.ts";
import type { IndexedFile } from "../../library/types.ts";
import { distinctBy, groupBy, sum } from "../../support/lists.ts";
import { wordsOf } from "../../text/facts/days.ts";
import { tokenize } from "../check/tokens.ts";
import type { Context } from "../context.ts";
import type { Note } from "../evidence.ts";
import { valuesIn, type WrittenValue } from "../extract/values.ts";
import { type RankedSentence, rankSentences } from "../select/rank-sentences.ts";

/** What each member says in the same words, with its own figures. */
type Field = RankedSentence[];

interface Amount extends WrittenValue {
  typed: number;
  line: RankedSentence;
}

const MOST = { members: 120, passages: 8, lineLength: 160, titleLength: 40 };
/** A line is a field of the series if this share of its members have it. */
const LEAST_SHARE = 0.6;

/** A name or a sentence without its figures and dates: what the files of a series share. */
export function patternOf(text: string): string {
  const words = tokenize(text.replaceAll("_", " ")).filter(({ kind }) => kind !== "number" && kind !== "date");
  return words.map(({ key }) => key).join(" ");
}

/** Nothing, unless each line holds one amount, and all are in one currency. */
function amountsOf(field: Field): Amount[] {
  const amounts = field.flatMap((line) => {
    const [value, another] = valuesIn(line.text, "amount");
    return typeof value?.typed === "number" && !another ? { ...value, typed: value.typed, line } : [];
  });
  return amounts.length === field.length && new Set(amounts.map(({ unit }) => unit)).size === 1 ? amounts : [];
}

/** Those that fit the question best come first. A line that stands twice in a file is an item, and no field. */
function fieldsOf(sentences: readonly RankedSentence[], members: number): Field[] {
  return [...groupBy(sentences, ({ text }) => patternOf(text))].flatMap(([pattern, lines]) => {
    const own = distinctBy(lines, ({ passage, text }) => `${passage.path} ${text}`);
    const isOnceEach = new Set(own.map(({ passage }) => passage.path)).size === own.length;
    const varies = new Set(own.map(({ text }) => text)).size > 1;
    return pattern && isOnceEach && varies && own.length >= members * LEAST_SHARE ? [own] : [];
  });
}

/** "March.pdf, dated 3 April 2026". */
function nameOf(file: Pick<IndexedFile, "path" | "modified" | "dated"> | undefined): string {
  const date = file && dateOf(file);
  return `${path.basename(file?.path ?? "")}${date?.from === "text" ? `, dated ${wordsOf(date.day)}` : ""}`;
}

async function summaryOf(field: Field, members: number, title: string, { texts }: Context): Promise<Note[]> {
  const amounts = amountsOf(field).sort((a, b) => a.typed - b.typed);
  const [lowest, highest] = [amounts[0], amounts.at(-1)];
  if (!lowest || !highest) return [];
  const label = lowest.line.text.slice(0, lowest.start).replace(/[\s:|]+$/, "") || "this amount";
  const files = `${amounts.length === members ? "all" : `${amounts.length} of the`} ${members} files from “${title}”`;
  const total = showValue(
    sum(amounts, ({ typed }) => typed),
    { prefix: lowest.unit, decimals: 2, grouped: true },
  );
  const extreme = async (word: string, { text, line }: Amount): Promise<Note> => ({
    text: `The ${word} “${label}” of ${files} is ${text}, in ${nameOf(texts.fileOf(line.passage))}.`,
    citations: [await texts.cite(line)],
  });
  return [
    {
      text: `The sum of “${label}” over ${files} is ${total}.`,
      citations: await texts.citeAll(field),
      isCalculation: true,
    },
    await extreme("highest", highest),
    await extreme("lowest", lowest),
  ];
}

/** The sum and the ends of a series' main amounts, then a line for each member. */
export async function seriesNotes(files: readonly IndexedFile[], asked: string, context: Context): Promise<Note[]> {
  const { texts } = context;
  const short = files.filter(({ passages }) => passages <= MOST.passages).slice(-MOST.members);
  const passages = (await texts.passages(short)).flat();
  const title = clip(passages[0]?.text.split("\n")[0] ?? "", MOST.titleLength);
  const fields = fieldsOf(rankSentences(asked, passages), files.length);
  const size = (field: Field): number => sum(amountsOf(field), ({ typed }) => Math.abs(typed));
  const least = Math.min(...fields.map(([line]) => line?.overlap ?? 0));
  const askedFor = fields.filter(([line]) => (line?.overlap ?? 0) > least).slice(0, 1);
  const largest = fields.filter(size).sort((a, b) => size(b) - size(a));
  const chosen = [...new Set([...askedFor, ...largest.slice(0, 1)])];
  const members = short.flatMap((file) => {
    const lines = chosen.flatMap((field) => field.filter(({ passage }) => passage.path === file.path));
    return lines.length > 0 ? { file, lines } : [];
  });
  const lineFor = async ({ file, lines }: (typeof members)[number]): Promise<Note> => {
    const said = lines.map(({ text }) => clip(text, MOST.lineLength)).join("; ");
    return { text: `${nameOf(file)}: ${said}`, citations: await texts.citeAll(lines) };
  };
  const summaries = await Promise.all(chosen.map((field) => summaryOf(field, files.length, title, context)));
  return [...summaries.flat(), ...(await Promise.all(members.map(lineFor)))];
}
