import path from "node:path";
import type { IndexedFile } from "../../library/types.ts";
import type { Search } from "../../search/types.ts";
import { distinctBy, groupBy } from "../../support/lists.ts";
import { stem } from "../../text/stems.ts";
import { fold, words } from "../../text/words.ts";
import { plainText } from "../markdown.ts";
import { filesAt, filesInReach, ofTypes, type Question } from "../question.ts";
import { isOf, topicWords, typesIn, type Wording } from "./wording.ts";

const EXCHANGES_BACK = 4;
const MOST_IN_PLAY = 4;
const LONGEST_TURN = 600;
/** "The TraceMonkey paper" is the file that has this share of the word's passages, and at least so many. */
const KNOWN_BY = { looked: 20, least: 5, share: 0.8 };
const BETWEEN_SIDES = /,? (?:and|with|to|from|against|versus|vs\.?) |, /i;

/** What is left of a text once it has said what to do, and with what kind of file. */
export function subjectWords(text: string): string[] {
  return topicWords(
    text,
    "files",
    "kinds",
    "everything",
    "summary",
    "highlights",
    "teaching",
    "comparison",
    "rework",
    "counts",
  );
}

function stemsOfName({ path: file, title }: IndexedFile): Set<string> {
  return new Set(words(`${title} ${path.parse(file).name}`).map((word) => stem(word.text)));
}

/** Finds the files that a question means: by their names, or because the chat was about them. */
export class Subjects {
  readonly #question: Question;
  readonly #search: Search;
  #reach?: Promise<IndexedFile[]>;

  constructor(question: Question, search: Search) {
    this.#question = question;
    this.#search = search;
  }

  /** For each thing that a text names, the files that fit it best. */
  async named(text: string): Promise<IndexedFile[][]> {
    const mentions = await this.#search.namedFiles(this.#question.library, text, this.#question.filter);
    const telling = mentions.filter(({ words }) => !words.every((word) => isOf(word, "counts", "files", "rework")));
    return [...groupBy(telling, ({ subject }) => subject).values()].map((some) => some.map(({ file }) => file));
  }

  /** The files that each side of a comparison names. */
  async sides(text: string): Promise<IndexedFile[][]> {
    const sides: IndexedFile[][] = [];
    for (const side of text.split(BETWEEN_SIDES).slice(0, MOST_IN_PLAY + 1)) sides.push(...(await this.named(side)));
    return distinctBy(sides, ([first]) => first?.path).slice(0, MOST_IN_PLAY);
  }

  /** The files that the chat was last about, the latest first. With `least`, it looks further back to find that many. */
  async inPlay(least = 1): Promise<IndexedFile[]> {
    const { history, earlier } = this.#question;
    const asked = history.flatMap(({ role }, at) => (role === "user" ? [at] : [])).slice(-EXCHANGES_BACK);
    let files: IndexedFile[] = [];
    for (const [back, at] of asked.reverse().entries()) {
      const cited = earlier.at(-1 - back)?.sentences.flatMap(({ citations }) => citations.map(({ path }) => path));
      const own = cited?.length ? filesAt(this.#question, cited) : await this.#discussedAt(at, cited === undefined);
      files = distinctBy([...files, ...own], ({ path }) => path);
      if (files.length >= least) break;
    }
    return files.slice(0, Math.max(least, MOST_IN_PLAY));
  }

  /** The files that a command is about as a whole. None where it has a topic, even one inside a file. */
  async wholeFiles(wording: Wording): Promise<IndexedFile[]> {
    const together = await this.filesCalled(wording.text, wording);
    if (together.length > (wording.compares ? 1 : 0)) return together;
    const sides = wording.text.split(BETWEEN_SIDES).filter((side) => !/^(?:compare|contrast)$/i.test(side));
    const files: IndexedFile[] = [];
    for (const side of sides.length > 1 ? sides : []) {
      const [best] = await this.filesCalled(side, wording);
      if (!best) return [];
      files.push(best);
    }
    const distinct = distinctBy(files, ({ path }) => path);
    return distinct.length > 1 ? distinct : [];
  }

  /** The files that all of a text's subject stands for. */
  async filesCalled(text: string, wording: Wording): Promise<IndexedFile[]> {
    const types = typesIn(text);
    const said = subjectWords(text);
    const kinds = words(text).flatMap((word) => (isOf(word.text, "kinds") ? [word.text] : []));
    const pointing = said.length === 0 && /\b(?:this|these|that|those|my|all|both|each|every)\b/i.test(text);
    const byName = pointing ? [] : await this.#withName([...said, ...kinds]);
    if (byName.length > 0) return byName;
    if (
      types &&
      subjectWords(text.replace(/\b(?:word|excel|slide|powerpoint|markdown|image|picture)s?\b/gi, "")).length === 0
    )
      return ofTypes(await this.#allInReach(), types);
    if (said.length === 0) return this.#pointedAt(wording, kinds.length > 0 && !pointing);
    const { library, filter } = this.#question;
    const mentions = await this.#search.namedFiles(library, text, filter);
    const named = mentions.filter(({ words }) => said.every((word) => words.includes(word))).map(({ file }) => file);
    if (named.length > 0) return named;
    const bare = kinds.length > 0 ? await this.#withName(said) : [];
    return bare.length > 0 ? bare : this.#knownBy(said, text);
  }

  /** "This" is what the question is held to, or else what the chat was about, or else the library. */
  async #pointedAt({ text, counted, compares }: Wording, ofOneKind: boolean): Promise<IndexedFile[]> {
    const all = await this.#allInReach();
    const wide = /\b(?:my|all|every\w*|library|folder|collection)\b/i.test(text);
    if (wide || this.#question.filter?.paths?.length || all.length <= (counted ?? 1)) return all;
    const inPlay = await this.inPlay(counted ?? (compares ? 2 : 1));
    if (inPlay.length > 0) return inPlay.slice(0, counted);
    // "The contract" is not all of a library.
    return ofOneKind ? [] : all;
  }

  /** The files whose names hold all of some words and the fewest others. */
  async #withName(said: readonly string[]): Promise<IndexedFile[]> {
    const stems = said.map(stem);
    const start = stems[0]?.slice(0, 3);
    if (!start) return [];
    const bearers = (await this.#allInReach())
      .filter((file) => fold(`${file.title} ${path.basename(file.path)}`).includes(start))
      .map((file) => ({ file, own: stemsOfName(file) }))
      .filter(({ own }) => stems.every((each) => own.has(each)));
    const isExact = ({ file }: (typeof bearers)[number]): boolean =>
      [file.title, path.parse(file.path).name].some((name) =>
        subjectWords(name).every((word) => stems.includes(stem(word))),
      );
    const exact = bearers.filter(isExact);
    // One word of a long title is more likely a topic.
    const likely = bearers.filter(({ own }) => stems.length * 3 >= own.size);
    return (exact.length > 0 ? exact : likely).map(({ file }) => file);
  }

  async #knownBy(said: readonly string[], text: string): Promise<IndexedFile[]> {
    const all = words(text).map((word) => word.text);
    if (said.length > 2 || !isOf(all[all.indexOf(said.at(-1) ?? "") + 1] ?? "", "files")) return [];
    const { library, filter, signal } = this.#question;
    const request = { query: said.join(" "), filter, limit: KNOWN_BY.looked, mode: "keyword", rerank: false } as const;
    const { results } = await this.#search.find(library, request, { signal });
    const [file = "", hits = []] = [...groupBy(results, ({ path }) => path)][0] ?? [];
    return hits.length >= Math.max(KNOWN_BY.least, results.length * KNOWN_BY.share)
      ? filesAt(this.#question, [file])
      : [];
  }

  /** The files that an earlier question named, or else the one that its answer seems to come from. */
  async #discussedAt(turn: number, guess: boolean): Promise<IndexedFile[]> {
    const { library, history, filter, signal } = this.#question;
    const [asked = "", answered = ""] = [turn, turn + 1].map((at) => history[at]?.text.slice(0, LONGEST_TURN));
    const named = (await this.named(asked)).flat();
    if (named.length > 0 || !guess) return named;
    const query = plainText(`${asked}\n${answered}`).replace(/["“”]|(?<=\s)-/g, "");
    const { results } = await this.#search.find(library, { query, filter, limit: 1, mode: "hybrid" }, { signal });
    return filesAt(
      this.#question,
      results.map(({ path }) => path),
    );
  }

  #allInReach(): Promise<IndexedFile[]> {
    this.#reach ??= filesInReach(this.#question);
    return this.#reach;
  }
}
