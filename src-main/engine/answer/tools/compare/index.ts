import path from "node:path";
import type { Change } from "../../../../../src-shared/contract/compare.ts";
import { FootnoteError } from "../../../../../src-shared/errors.ts";
import type { IndexedFile } from "../../../library/types.ts";
import { terms } from "../../../text/terms.ts";
import type { Context } from "../../context.ts";
import type { Finding } from "../../evidence.ts";
import { topicTerms } from "../../file-words.ts";
import { filesNamedIn } from "../files.ts";
import { readFiles } from "../read/read-files.ts";
import { searchAlso } from "../search/index.ts";
import type { Claim, Tool } from "../types.ts";
import { askedKind } from "./asked-kind.ts";
import { changesOn, listChanges } from "./list-changes.ts";
import { BOTH, lastCompared, sidesOf } from "./sides.ts";

const COMPARES = /\b(?:compar\w+|contrast|diff[eé]r\w*|chang(?:ed|es)|versus|vs)\b/gi;
/** Files that share less of their words say more when they are read side by side. */
const LEAST_SHARED = 0.5;

/** Lists the changes between two states of one text. Other files are read side by side. */
async function compareFiles(
  files: IndexedFile[],
  text: string,
  context: Context,
  kind?: Change["kind"],
): Promise<Finding> {
  const { question, comparer, draft } = context;
  const names = topicTerms(files.map((file) => `${file.title} ${file.path}`).join(" "));
  const topic = topicTerms(text).filter((term) => !names.includes(term));
  const hasTopic = topic.length > 0;
  const readBoth = async (why?: string): Promise<Finding> => {
    if (why) draft.notify(why);
    return { ...(await readFiles({ files, topics: hasTopic ? [text] : undefined }, context)), hasTopic };
  };
  const [before, after] = files;
  if (!before || !after || files.length > 2) return readBoth();
  const comparison = await comparer
    .compare(question.library, [before, after], question.signal)
    .catch((error: unknown) => {
      if (question.signal.aborted || !(error instanceof FootnoteError)) throw error;
      draft.uncacheable = true;
      return error.message;
    });
  if (typeof comparison === "string") return readBoth(comparison);
  if (comparison.shared < LEAST_SHARED)
    return readBoth(comparison.outcome === "unrelated" && !hasTopic ? comparison.summary : undefined);
  // Two contracts from one template are asked about a point, and not about all that differs.
  if (changesOn(topic, comparison.changes).length > 0) {
    const family = await context.search.familyOf(question.library, before, question.filter);
    const areVersions = family?.kind === "versions" && family.files.some(({ content }) => content === after.content);
    if (!areVersions && question.text.search(COMPARES) < 0) return readBoth();
  }
  draft.beginStep(`Comparing ${path.basename(before.path)} with ${path.basename(after.path)}`);
  return listChanges(comparison, [before, after], { kind, topic }, context);
}

/** A caller that keeps the history sends only words, so the last comparison's files are found again from those. */
async function comparedBefore(context: Context): Promise<IndexedFile[]> {
  const { earlier, history } = context.question;
  if (earlier.length > 0) return lastCompared(context);
  const asked = history.filter(({ role }) => role === "user").slice(-3);
  const text = asked.findLast((turn) => turn.text.search(COMPARES) >= 0)?.text;
  if (!text) return [];
  return sidesOf(text.replace(COMPARES, ""), { ...context, question: { ...context.question, text, history: [] } });
}

/** "Was anything removed?", after a comparison. */
async function followUp(context: Context): Promise<Claim | undefined> {
  const files = await comparedBefore(context);
  const kind = files.length === 2 ? await askedKind(context) : undefined;
  const named = kind ? await filesNamedIn(context.question.text, context) : [];
  if (!kind || named.some((file) => !files.some((each) => each.path === file.path))) return undefined;
  if (kind === "any") return { run: () => compareFiles(files, "", context) };
  // A small model would search for it, and what was removed is in no passage that it would find.
  return { run: () => compareFiles(files, "", context, kind), isExact: true };
}

export const compare: Tool = {
  name: "compare",
  purpose:
    'finds what was changed, added or removed between two files, or two versions of one. "text" is what to compare them on.',
  examples: [
    { request: "whats new in this years price list", files: "price list" },
    {
      after: ["How does the new rota differ?", "The night shift starts at nine."],
      request: "did they drop anything",
      files: "rota",
    },
  ],
  fits: ({ question }) => question.library.counts().documents > 1,

  async call({ text, files: names }, context) {
    const claim = await followUp(context);
    if (claim) return claim.run();
    // A list of changes replaces the answer, so the model can't bring in files that the user never spoke of.
    const asked = terms(context.question.text);
    const isMeant = terms(names).some((term) => asked.includes(term)) || context.question.text.search(COMPARES) >= 0;
    let files = isMeant ? await sidesOf(names, context) : [];
    if (files.length < 2 && isMeant) files = await sidesOf(context.question.text, context);
    if (files.length < 2) files = await comparedBefore(context);
    return files.length > 1 ? compareFiles(files, text, context) : searchAlso(text, context);
  },

  async claim(text, context) {
    const claim = await followUp(context);
    if (claim) return claim;
    if (text.search(COMPARES) < 0 && text.search(BOTH) < 0) return undefined;
    const rest = text.replace(COMPARES, "");
    const files = await sidesOf(rest, context);
    return files.length > 1 ? { run: () => compareFiles(files, rest.replace(BOTH, ""), context) } : undefined;
  },
};
