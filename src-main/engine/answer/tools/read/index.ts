import type { IndexedFile } from "../../../library/types.ts";
import { type Context, record } from "../../context.ts";
import { describeFiles } from "../../describe.ts";
import type { Finding } from "../../evidence.ts";
import { isIndexed } from "../../extract/cells.ts";
import { topicTerms } from "../../file-words.ts";
import { firstLook } from "../../gather/look.ts";
import { filesAt } from "../../question.ts";
import { filesAcross, filesCalled, filesNamedIn, filesPointedAt } from "../files.ts";
import type { Claim, Tool } from "../types.ts";
import type { Part } from "./locate-part.ts";
import { partsIn } from "./parts.ts";
import { readFiles } from "./read-files.ts";

/** More files than these are not "the" file whose page or section is meant. */
const MOST_FOR_A_PART = 3;
/** What is left, once these words and the manner are taken out, must be the name of some files. */
const OF_A_WHOLE =
  /\b(?:summari[sz]e|summary|sum up|recap|tl;?dr|overview|gist|outline|(?:main|key) (?:point|idea|takeaway)s?)\b|^(?:explain|describe|quiz me|tell me about)\b|\b(?:about|says?)$/gi;
const MANNER =
  /\b(?:simply|brief(?:ly)?|short|quick|whole|quote|like i'm .*|in \w+ (?:words|terms|sentences?))\b|, .*\d.*/gi;

async function readParts(files: IndexedFile[], parts: Part[], hasTopic: boolean, context: Context): Promise<Finding> {
  for (const part of parts) record(await readFiles({ files, part }, context), context);
  // With a topic, the number may be that of some other text which the file speaks of. A figure is discussed elsewhere.
  return { hasTopic: hasTopic || parts.some(({ by }) => by === "caption") };
}

/** "Page 5 of the lease", where there may be a topic too: "what does clause 4 say about fees?". */
async function claimParts(parts: Part[], rest: string, context: Context): Promise<Claim | undefined> {
  const called = await filesCalled(rest, context);
  const named = called.length > 0 ? called : await filesNamedIn(rest, context);
  const files = named.length > 0 ? named : await filesPointedAt(context);
  const fits = files.length > 0 && files.length <= MOST_FOR_A_PART;
  return fits ? { run: () => readParts(files, parts, called.length === 0, context) } : undefined;
}

/** The files that a chat model means. Where no name fits, it is the one that search leads to, and the user is told. */
async function filesFor(name: string, context: Context): Promise<IndexedFile[]> {
  if (name === "all") return (await filesAcross(name, context)).files.filter(isIndexed);
  const called = await filesCalled(name || "this", context);
  if (!name) return called.length <= MOST_FOR_A_PART ? called : [];
  const named = called.length > 0 ? called : await filesNamedIn(name, context);
  if (named.length > 0) return named;
  const { because, files } = await filesAcross(name, context);
  if (because) return files.filter(isIndexed);
  const best = filesAt(
    context.question,
    (await firstLook(context)).passages.slice(0, 1).map(({ path }) => path),
  );
  if (best.length > 0 && files.length > 1) record({ notice: `Only ${describeFiles(best)} was read through.` }, context);
  return best;
}

export const read: Tool = {
  name: "read",
  purpose:
    'reads files through, to summarise or explain them, or to write a report on them. "text" is the topic or part.',
  examples: [
    { request: "give me the gist of the pension booklet", files: "pension booklet" },
    { request: "a memo on the risks across these offers", text: "risks, penalties and obligations", files: "all" },
  ],

  async call({ text, files: name }, context) {
    const files = await filesFor(name, context);
    const { parts } = [context.question.text, text].map(partsIn).find((each) => each.parts.length > 0) ?? partsIn("");
    if (parts.length > 0 && files.length <= MOST_FOR_A_PART) return readParts(files, parts, false, context);
    const topics = files.length > 1 && topicTerms(text).length > 0 ? [text] : undefined;
    return files.length > 0 ? readFiles({ files, topics }, context) : undefined;
  },

  async claim(text, context) {
    const { question, search } = context;
    const { parts, rest } = partsIn(text);
    const subject = rest.replace(OF_A_WHOLE, "").replace(MANNER, "").trim();
    if (parts.length > 0) return claimParts(parts, subject, context);
    const dated = await search.datedFiles(question.library, subject, question.filter);
    const files = dated?.isAll ? dated.files : text.search(OF_A_WHOLE) >= 0 ? await filesCalled(subject, context) : [];
    return files.length > 0 ? { run: () => readFiles({ files }, context) } : undefined;
  },
};
