import path from "node:path";
import { GRID_LIMITS } from "../../../../../src-shared/grid-columns.ts";
import { byFrequency } from "../../../support/lists.ts";
import { terms } from "../../../text/terms.ts";
import type { Context } from "../../context.ts";
import { rowFiles } from "../../extract/cells.ts";
import { wantedBy } from "../../extract/wanted.ts";
import { meansAnyFile, meansFiles } from "../../file-words.ts";
import { passagesLike } from "../../gather/look.ts";
import { patternOf } from "../../gather/series.ts";
import { isFiltered } from "../../question.ts";
import { byPaths, type ChosenFiles, filesAcross, filesOfKind } from "../files.ts";
import { listingIn } from "../list/index.ts";
import { searchAlso } from "../search/index.ts";
import type { Tool } from "../types.ts";
import { type EachFileWording, readEachFile, toColumn } from "./rule.ts";
import { askEachFile } from "./run.ts";

const SERIES = { least: 3, hits: 10 };

/** The files of the last answer, where it went through some. */
function filesOfLastGrid({ question }: Context): ChosenFiles | undefined {
  const filter = isFiltered(question) ? undefined : question.earlier.at(-1)?.grid?.filter;
  return filter && { files: rowFiles(question.library, filter), filter, because: "of the last answer" };
}

/** After a question about planets, "these" are planets. */
function pointsAtFiles({ question }: Context): boolean {
  const before = question.history.findLast(({ role }) => role === "user")?.text;
  if (before === undefined || isFiltered(question) || question.earlier.at(-1)?.grid) return true;
  return (listingIn(before) ?? readEachFile(before)) !== undefined;
}

/** The series that holds most of what is found, with the files that are named like its members. */
async function seriesOn(topic: string, context: Context): Promise<ChosenFiles | undefined> {
  const { question, texts, search } = context;
  const nameOf = (file: string): string => path.join(path.dirname(file), patternOf(path.basename(file)));
  const hits = await passagesLike(topic, SERIES.hits, context);
  const [[hit] = []] = byFrequency(
    hits.filter(({ matches }) => matches.length > 0),
    (each) => nameOf(each.path),
  );
  const file = hit && texts.fileOf(hit);
  if (!file) return undefined;
  const family = await search.familyOf(question.library, file, question.filter);
  const names = new Set((family?.kind === "series" ? family.files : [file]).map((each) => nameOf(each.path)));
  const files = rowFiles(question.library, question.filter).filter((each) => names.has(nameOf(each.path)));
  return files.length >= SERIES.least ? byPaths(files, "of one series") : undefined;
}

async function filesMeant(
  { noun, isByPeriod, columns, seeks }: EachFileWording,
  text: string,
  context: Context,
): Promise<ChosenFiles | undefined> {
  if (isByPeriod) return seriesOn(columns[0]?.name ?? "", context);
  // "Which documents are required?" is about what one file says.
  if (noun && seeks && terms(noun).every(meansAnyFile) && !/\b(?:of|have|has|lack)\b/i.test(text)) return undefined;
  if (!noun) return filesOfLastGrid(context) ?? (pointsAtFiles(context) ? filesAcross("all", context) : undefined);
  // "My notes" and "each contract" are files, whatever they call themselves. "Which books did she write?" may not be.
  const isSure = terms(noun).every(meansFiles) && /\b(?:my|our|each|every)\b/i.test(text);
  return (await filesOfKind(noun, context)) ?? (isSure ? filesAcross("all", context) : undefined);
}

export const eachFile: Tool = {
  name: "ask_each_file",
  purpose: 'gives a line for every file, or says which of them have something. "text" is the question for one file.',
  examples: [
    { request: "which ones allow pets", text: "Does it allow pets?", files: "all" },
    {
      request: "sample size and method for all studies",
      text: "What is the sample size?; What is the method?",
      files: "studies",
    },
  ],
  fits: ({ question }) => question.library.counts().documents > 1,

  async call({ text, files }, context) {
    const asked = text.split(/[;；]/).flatMap((each) => each.trim() || []);
    const columns = asked.slice(0, GRID_LIMITS.columns).map((each) => toColumn(each, each));
    const chosen = (files === "all" && filesOfLastGrid(context)) || (await filesAcross(files, context));
    const seeks = columns.length === 1 && wantedBy({ question: text }).shape === "yes-no" ? "having" : undefined;
    return chosen.files.length > 1 && columns.length > 0
      ? askEachFile({ columns, seeks }, chosen, context)
      : searchAlso(text, context);
  },

  async claim(text, context) {
    const wording = readEachFile(text);
    const chosen = wording && (await filesMeant(wording, text, context));
    return chosen && chosen.files.length > 1 ? { run: () => askEachFile(wording, chosen, context) } : undefined;
  },
};
