import path from "node:path";
import { clip } from "../../../../../src-shared/clip.ts";
import { count } from "../../../../../src-shared/count.ts";
import { documentText } from "../../../../../src-shared/document-text.ts";
import type { IndexedFile } from "../../../library/types.ts";
import type { Range } from "../../../text/ranges.ts";
import { type Context, roomFor } from "../../context.ts";
import type { Finding, Note } from "../../evidence.ts";
import { allOf, type Excerpt, textOf } from "../../excerpt.ts";
import { topicTerms } from "../../file-words.ts";
import { firstLook } from "../../gather/look.ts";
import { withNotes } from "../../gather/notes.ts";
import { familiesOf } from "../../gather/widen.ts";
import { fill } from "../../select/fill.ts";
import { filesNamedIn, filesPointedAt } from "../files.ts";
import { readFiles } from "../read/read-files.ts";
import { searchAlso } from "../search/index.ts";
import type { Tool } from "../types.ts";
import { type Change, changesBetween } from "./changes.ts";

const COMPARES = /\b(?:compar\w+|contrast|differ\w*|chang(?:ed|es)|versus|vs)\b/gi;
const BOTH = /\b(?:both|(?:those|these|the) two)\b/gi;
const MOST = { files: 4, passages: 2000, changes: 40, quoteLength: 400 };

/** Two versions of what was asked about, the original first: those that are named, or else the last two. */
async function versionsFor(named: IndexedFile[], context: Context): Promise<IndexedFile[]> {
  const { question, search } = context;
  const own = named[0] && (await search.familyOf(question.library, named[0], question.filter));
  const families = own ? [own] : named.length > 1 ? [] : await familiesOf(await firstLook(context), context);
  const { files: all = [], drafts = [] } = families.find(({ kind }) => kind === "versions") ?? {};
  // A draft is read as a change to what was agreed.
  const files = [...all.filter((file) => !drafts.includes(file)), ...drafts];
  const meant = files.filter((file) => named.some((each) => each.path === file.path));
  return named.length > 1 && meant.length === 0 ? [] : (meant.length > 1 ? meant : files).slice(-2);
}

async function excerptsOf(file: IndexedFile, range: Range, { texts }: Context): Promise<Excerpt[]> {
  return (await texts.passagesIn(file, range, MOST.files)).map((passage) => ({
    passage,
    start: Math.max(0, range.start - passage.start),
    end: Math.min(passage.text.length, range.end - passage.start),
  }));
}

function wordChange({ kind }: Change, sides: Excerpt[][]): string {
  const [old, now] = sides.map((side) => `“${clip(side.map(textOf).join(" "), MOST.quoteLength)}”`);
  if (kind === "changed") return `${old} was changed to ${now}.`;
  return kind === "added" ? `${now} was added.` : `${old} was taken out.`;
}

/** Nothing, for files that are not one text in two states. */
async function listChanges(files: IndexedFile[], context: Context): Promise<Finding | undefined> {
  const { texts, writer, draft } = context;
  const [older, newer] = files;
  if (!older || !newer || files.length > 2 || files.some(({ passages }) => passages > MOST.passages)) return undefined;
  const [before = "", after = ""] = await Promise.all(
    files.map(async (file) => documentText((await texts.document(file)).blocks)),
  );
  const all = changesBetween(before, after);
  if (!all?.length) return undefined;
  const names = files.map((file) => path.basename(file.path));
  draft.beginStep(`Comparing ${names[0]} with ${names[1]}`);
  const changes = await Promise.all(
    all.slice(0, MOST.changes).map(async (change) => {
      const old = change.kind === "added" ? [] : await excerptsOf(older, change.before, context);
      const now = change.kind === "removed" ? [] : await excerptsOf(newer, change.after, context);
      const note: Note = {
        text: wordChange(change, [old, now]),
        citations: await texts.citeAll([...old, ...now]),
      };
      return { old, now, note };
    }),
  );
  const opening = { text: `There are ${count(all.length, "change")} from ${names[0]} to ${names[1]}:`, citations: [] };
  const noted = await withNotes([opening, ...changes.map(({ note }) => note)], roomFor("summary", context), context);
  const places = changes.flatMap(({ old, now }) => [...old, ...now]);
  // The passages around the changes are worth their time only to a quick model.
  const spare = Math.min(roomFor("prompt", context), roomFor("passages", context)) - (noted.tokens ?? 0);
  const around =
    writer &&
    (await fill(
      places.map(({ passage }) => [allOf(passage)]),
      spare,
      writer.model,
    ));
  return {
    ...noted,
    ...(around?.complete && { passing: around.excerpts, tokens: around.tokens + (noted.tokens ?? 0) }),
    quotations: (["old", "now"] as const).map((side, at) => ({
      title: `Only in ${names[at]}`,
      units: changes.map((change) => change[side]).filter((unit) => unit.length > 0),
    })),
    scanned: places,
    pointedAt: true,
    ...(all.length > MOST.changes && { notice: `These are the first ${MOST.changes} of ${all.length} changes.` }),
  };
}

async function compareFiles(files: IndexedFile[], topic: string, context: Context): Promise<Finding> {
  const names = topicTerms(files.map((file) => `${file.title} ${file.path}`).join(" "));
  const hasTopic = topicTerms(topic).some((term) => !names.includes(term));
  const changes = await listChanges(files, context);
  return changes ?? { ...(await readFiles({ files, topics: hasTopic ? [topic] : undefined }, context)), hasTopic };
}

async function sidesOf(text: string, context: Context): Promise<IndexedFile[]> {
  const named = await filesNamedIn(text.replace(BOTH, ""), context);
  if (named.length === 0 && text.search(BOTH) >= 0) {
    const pointed = await filesPointedAt(context, 2);
    if (pointed.length <= MOST.files) return pointed.slice(0, 2);
  }
  const versions = await versionsFor(named, context);
  return versions.length > 1 ? versions : named.slice(0, MOST.files);
}

export const compare: Tool = {
  name: "compare",
  purpose: 'sets two files, or two versions of one, side by side. "text" is what to compare them on.',
  examples: [{ request: "whats new in this years price list", files: "price list" }],
  fits: ({ question }) => question.library.counts().documents > 1,

  async call({ text, files: names }, context) {
    const named = await sidesOf(names, context);
    const files = named.length > 1 ? named : await sidesOf(context.question.text, context);
    return files.length > 1 ? compareFiles(files, text, context) : searchAlso(text, context);
  },

  async claim(text, context) {
    if (text.search(COMPARES) < 0 && text.search(BOTH) < 0) return undefined;
    const rest = text.replace(COMPARES, "");
    const files = await sidesOf(rest, context);
    return files.length > 1 ? { run: () => compareFiles(files, rest.replace(BOTH, ""), context) } : undefined;
  },
};
