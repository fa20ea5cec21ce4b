import { dateOf } from "../../library/document-date.ts";
import { passageId } from "../../library/passage-id.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { FoundPassage } from "../../search/types.ts";
import { dot } from "../../search/vectors.ts";
import { byTurns, cutWhere, distinctBy } from "../../support/lists.ts";
import { terms } from "../../text/terms.ts";
import { tokenize } from "../check/tokens.ts";
import type { Context } from "../context.ts";
import type { Look } from "../evidence.ts";
import { topicTerms } from "../file-words.ts";
import { fewFilesInReach } from "../question.ts";
import { isInTableFile } from "../rows.ts";
import { isSpoken, passagesLike } from "./look.ts";

/** The best passage of each other file on the subject of the best sentence, the likeliest first. */
export interface OtherFiles {
  /** From later files, which may have changed what it says. */
  later: FoundPassage[];
  /** From files of another kind, which it may be held against: a policy, for what a lease requires. */
  beside: FoundPassage[];
  /** From further on in its own file, if that is speech. */
  corrections: FoundPassage[];
  rest: FoundPassage[];
}

const PASSAGES = 30;
/** Among more files than these, no one file fills a search's results. */
const MOST_LISTED = 200;
const MOST_OF_EACH = 2;
const MOST_OF_SECOND = 6;
const OPENING = { start: 0, end: 1000 };
const REFERENCE = /\b\p{Lu}{1,4}[-/]?\d[\d/-]{2,}\b/gu;
const MOST_IDENTIFIERS = 16;
/** A name in more files than these is the user's own, or says little. */
const MOST_BEARERS = 3;
const SHORT_FILE = 3;
/** As a share of the best passage's score. */
const LEAST_KEYWORD = 0.4;
/** The best sentence is searched for with so many characters after it. */
const FOLLOWING = 150;

/** A letter or a bill, which makes sense only whole. */
export function isShort({ passages }: IndexedFile): boolean {
  return passages <= SHORT_FILE;
}

/** Which of some files open as another does. The same clause in another party's contract says nothing of this one. */
async function lookAlikes(own: IndexedFile, others: readonly IndexedFile[], { question }: Context): Promise<string[]> {
  const openingOf = ({ content }: IndexedFile): number => passageId(content, 0);
  const vectors = await question.library.index().vectors([own, ...others].map(openingOf));
  const { related } = (await question.library.embedder()).spec.similarity;
  const opening = vectors.get(openingOf(own));
  return others.flatMap((file) => {
    const other = vectors.get(openingOf(file));
    return opening && other && dot(opening, other) >= related ? file.path : [];
  });
}

/** The full names and the reference numbers in a text. */
function identifiersIn(text: string): string[] {
  const names = tokenize(text).filter(({ kind }) => kind === "name" || kind === "opener");
  const runs = cutWhere(names, (each, previous) => text.slice(previous.end, each.start) !== " ");
  const pairs = runs.flatMap((run) => run.slice(1).map(({ shown }, at) => `${run[at]?.shown} ${shown}`));
  return [...new Set([...(text.match(REFERENCE) ?? []), ...pairs])].slice(0, MOST_IDENTIFIERS);
}

/** The prose of other files that names a party or a reference of one file. */
interface Links {
  all: FoundPassage[];
  /** By a name that few files hold: a tenant's mail, for her lease. */
  rare: FoundPassage[];
}

async function linksOf(own: IndexedFile, look: Look, context: Context, paths?: string[]): Promise<Links> {
  const best = look.ranked[0]?.passage;
  if (!best || isInTableFile(best)) return { all: [], rare: [] };
  const opening = await context.texts.passagesIn(own, OPENING, MOST_OF_EACH);
  const identifiers = identifiersIn([...opening, best].map(({ text }) => text).join("\n"));
  if (identifiers.length === 0) return { all: [], rare: [] };
  const hits = await passagesLike(`${look.found.asFound}\n${identifiers.join(", ")}`, PASSAGES, context, paths);
  const prose = hits.filter((passage) => passage.path !== own.path && !isInTableFile(passage));
  const bearers = (name: string): FoundPassage[] =>
    prose.filter(({ text, mail }) => `${text} ${mail?.from} ${mail?.to}`.includes(name));
  const common = await context.models.commonWords();
  const isName = (word: string): boolean => terms(word).some((term) => !common.has(term));
  const isRare = (word: string): boolean => new Set(bearers(word).map(({ path }) => path)).size <= MOST_BEARERS;
  const all = new Set<FoundPassage>();
  const rare = new Set<FoundPassage>();
  for (const identifier of identifiers) {
    const names = identifier.split(" ").filter(isName);
    // Everyday words, as in "Effective Date", are taken for a name only in a mail.
    const linked = bearers(identifier).filter(({ mail }) => names.length > 0 || mail);
    for (const passage of linked) all.add(passage);
    // "Mr Abara" is no rarer than "Abara".
    if ((names.length > 0 ? names : [identifier]).every(isRare)) for (const passage of linked) rare.add(passage);
  }
  return { all: prose.filter((passage) => all.has(passage)), rare: prose.filter((passage) => rare.has(passage)) };
}

/** The passages of a second file, which alone has a word of the question that the first lacks. */
function ofSecondFile(own: IndexedFile, { found }: Look, direct: readonly FoundPassage[]): FoundPassage[] {
  const said = new Set(
    terms(found.results.flatMap(({ path, text }) => (path === own.path ? [path, text] : [])).join()),
  );
  return topicTerms(found.asFound)
    .filter((term) => !said.has(term))
    .map((term) => direct.filter(({ text }) => terms(text).includes(term)))
    .filter((some) => some.length > 1 && some.every(({ path }) => path === some[0]?.path))
    .flatMap((some) => some.slice(0, MOST_OF_SECOND));
}

/** Searches again, with the question and its best sentence. So a file that is named never shuts out the others. */
export async function otherFiles(look: Look, context: Context): Promise<OtherFiles> {
  const { question, texts, models } = context;
  const [best] = look.ranked;
  const own = best && texts.fileOf(best.passage);
  if (!own) return { later: [], beside: [], corrections: [], rest: [] };
  const said = best.passage.text.slice(best.start, best.end + FOLLOWING);
  const again = isSpoken(look) ? await passagesLike(best.text, PASSAGES, context, [own.path]) : [];
  const corrections = again.filter(({ start }) => start > best.passage.start).slice(0, MOST_OF_EACH);
  const few = fewFilesInReach(question, MOST_LISTED).map(({ path }) => path);
  if (few.length === 1) return { later: [], beside: [], corrections, rest: [] };

  const paths = few.length > 0 ? few.filter((path) => path !== own.path) : undefined;
  const second = look.named.filter((path) => path !== own.path);
  const [direct, hits, links, replies] = await Promise.all([
    passagesLike(look.found.asFound, PASSAGES, context, paths),
    passagesLike(`${look.found.asFound}\n${best.text}`, PASSAGES, context, paths),
    linksOf(own, look, context, paths),
    second.length > 0 ? passagesLike(said, MOST_OF_EACH, context, second) : [],
  ]);
  const rest = distinctBy(byTurns([direct, hits, links.rare]), ({ path }) => path).filter(
    ({ path }) => path !== own.path,
  );
  const files = rest.flatMap((passage) => texts.fileOf(passage) ?? []);
  const alike = await lookAlikes(own, files, context);
  const { unrelated, related } = models.embedderSpec(question.library.info().embedder).similarity;
  const isAmong = (some: FoundPassage[], { path }: FoundPassage): boolean => some.some((each) => each.path === path);
  const isNamed = look.named.length > 0;
  const near = rest.filter((passage) => {
    const file = texts.fileOf(passage);
    const isSameForm =
      passage.headings[0] !== undefined &&
      passage.headings[0] === (best.passage.headings[0] ?? best.passage.text.split("\n")[0]);
    if (isSameForm && !passage.mail) return false;
    const mayAmend = passage.mail || (file && isShort(file) && isAmong(links.rare, passage));
    if (!file || (alike.includes(file.path) && !mayAmend)) return false;
    // A long document that shares no name with the one that is asked about is someone else's.
    if (isNamed && !isShort(file) && !isAmong(links.all, passage)) return false;
    const { semantic = 0, keyword = 0 } = passage.scores;
    return (
      isAmong(links.rare, passage) ||
      (keyword >= LEAST_KEYWORD && semantic >= (unrelated + related) / 2) ||
      (keyword > 0 && semantic >= related)
    );
  });
  const rank = (passage: FoundPassage): number => (isAmong(links.rare, passage) ? (passage.mail ? 2 : 1) : 0);
  near.sort((a, b) => rank(b) - rank(a));
  const date = dateOf(own);
  const isLater = (passage: FoundPassage): boolean => {
    const file = texts.fileOf(passage);
    const mayChange = file && !passage.columns && (passage.mail || isShort(file) || isAmong(links.rare, passage));
    const its = mayChange && dateOf(file);
    return !!its && its.from !== "disk" && (date.from === "disk" || its.day > date.day);
  };
  const beside = near.filter((passage) => isNamed || isAmong(links.rare, passage)).slice(0, MOST_OF_EACH);
  return {
    later: near.filter(isLater).slice(0, MOST_OF_EACH),
    beside: [...replies, ...(isNamed ? ofSecondFile(own, look, direct) : []), ...beside],
    corrections,
    rest,
  };
}
