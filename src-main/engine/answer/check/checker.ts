import type { Embedder } from "../../models/types.ts";
import { distinctBy } from "../../support/lists.ts";
import { blankOut } from "../../text/ranges.ts";
import { languageOf } from "../language.ts";
import { findAbsentName } from "./absences.ts";
import type { Claim } from "./claims.ts";
import { findContradiction, findReplacement } from "./contradictions.ts";
import { doubt, LEAST_UNSURE, MOST_DOUBT, type Signs, wordingSigns } from "./doubt.ts";
import { type Fault, NOTHING_CLOSE, noSource, OTHER_LANGUAGE } from "./fault.ts";
import { FigureCheck, type FigureReport } from "./figures/figure-check.ts";
import { type Match, matchClaim } from "./match.ts";
import { isOnlyTitle, isStrayFigure } from "./scattered.ts";
import type { SourceIndex, SourceSentence } from "./source-index.ts";
import { findWrongFile } from "./wrong-file.ts";

/** What the rules make of a claim. One that has neither a fault nor citations claims nothing. */
export interface Judgement {
  fault?: Fault;
  cited: readonly SourceSentence[];
  calculations?: string[];
  /** Where the verdict rests on wording alone, and could be either: the sentences that are worth a second opinion. */
  unsureOf?: readonly SourceSentence[];
  /** Set where a second opinion changed it. */
  reread?: boolean;
  /** Where the verdict follows from the fitted weights: what they were given. */
  signs?: Signs;
}

/** Aligning a claim takes time in step with its length, on the engine's own thread. */
const LONGEST_CLAIM = 1500;
/** With fewer new words than this, a claim is in its sources' language, whatever it looks like. */
const FOREIGN_WORDS = 0.3;
/** With fewer, a replaced phrase is far more often a synonym than an error. */
const REPLACED_WORDS = 0.3;
/** So many new words in a row are a claim of their own, beside a calculation that is right. */
const INVENTED_PHRASE = 3;
const TRANSLATION_CANDIDATES = 24;

const NO_CLAIM: Judgement = { cited: [] };

function marked(fault: Fault, unsureOf?: readonly SourceSentence[]): Judgement {
  return { fault, cited: [], unsureOf };
}

/** Judges the claims of one answer, in order, against its sources. */
export class Checker {
  readonly #index: SourceIndex;
  readonly #embedder: Embedder;
  readonly #question: string;
  readonly #figures: FigureCheck;
  readonly #alwaysEmbeds: boolean;
  #lastNovel = 0;

  /** `alwaysEmbeds` is for fitting, which needs every sign. */
  constructor(index: SourceIndex, embedder: Embedder, { question = "", alwaysEmbeds = false } = {}) {
    this.#alwaysEmbeds = alwaysEmbeds;
    this.#question = question;
    this.#index = index;
    this.#embedder = embedder;
    this.#figures = new FigureCheck(index, question);
  }

  async judge({ statement, kind }: Claim): Promise<Judgement> {
    const index = this.#index;
    const asWritten = matchClaim(statement.slice(0, LONGEST_CLAIM), index);
    if (asWritten.content.length === 0 || isOnlyTitle(asWritten, index)) return NO_CLAIM;
    if (kind === "code") return this.#judgeCode(statement, asWritten);
    if (statement.length > LONGEST_CLAIM) return marked(noSource("This is too long to be checked as one statement."));

    const figures = this.#figures.check(statement);
    const match =
      figures.grounds.length > 0
        ? matchClaim(blankOut(statement, figures.explained), index, figures.grounds)
        : asWritten;
    const isComputed = figures.calculations.length > 0 && !figures.isGuess;
    const conflict =
      figures.fault ?? (isComputed ? undefined : findContradiction(asWritten, index)) ?? findWrongFile(match, index);
    if (conflict) return marked(conflict);
    const { absent } = figures;
    if (kind === "aside") return absent && /\p{Sc}|%/u.test(statement) ? marked(absent) : NO_CLAIM;
    return absent ? marked(absent) : this.#judgeWording(match, figures);
  }

  async #judgeWording(match: Match, { calculations }: FigureReport): Promise<Judgement> {
    const index = this.#index;
    const { text, cited, candidates } = match;
    const wording = wordingSigns(match, index, calculations.length > 0);
    if (wording.novel > FOREIGN_WORDS && this.#isTranslation(match)) return this.#judgeTranslation(match);

    const novelBefore = this.#lastNovel;
    this.#lastNovel = wording.novel;
    const absent = findAbsentName(match, index);
    if (absent) return marked(absent);
    const nearest = [...cited, ...candidates];
    if (calculations.length > 0)
      return wording.novelRun < Math.log1p(INVENTED_PHRASE) && cited.length > 0
        ? { cited, calculations }
        : { ...marked(NOTHING_CLOSE, nearest), calculations };
    if (cited.length === 0) return marked(NOTHING_CLOSE, this.#likeliest(match));
    if (isStrayFigure(match, this.#question, index))
      return marked(noSource("The sources give this figure for something else."));
    const replaced = wording.novel >= REPLACED_WORDS ? findReplacement(match, index) : undefined;
    if (replaced) {
      const [similarity = 0] = await this.#similarities(replaced.claimed, [replaced.stated]);
      if (similarity < 1)
        return marked(noSource(`The nearest has “${replaced.stated}” where this has “${replaced.claimed}”.`), nearest);
    }
    // Most sentences are settled whatever the embedder says, and it would take a core from the chat model.
    const isSettled = !this.#alwaysEmbeds && doubt({ ...wording, novelBefore, similarity: 0 }) < LEAST_UNSURE;
    if (isSettled) return { cited };
    const [similarity = 0] = await this.#similarities(text, [cited.map(({ text }) => text).join(" ")]);
    const signs = { ...wording, novelBefore, similarity };
    if (doubt(signs) > MOST_DOUBT) return { ...marked(NOTHING_CLOSE, nearest), signs };
    return { cited, signs, unsureOf: doubt(signs) >= LEAST_UNSURE ? nearest : undefined };
  }

  /** Code can't be paraphrased: each of its lines must stand in a source. */
  #judgeCode(code: string, { cited }: Match): Judgement {
    const squeeze = (text: string): string => text.replace(/\s+/g, "");
    const sources = this.#index.sources.map(({ text }) => squeeze(text));
    const copied = code
      .split("\n")
      .map(squeeze)
      .every((line) => sources.some((source) => source.includes(line)));
    return copied && cited.length > 0
      ? { cited }
      : marked(noSource("This code does not stand in the sources as it is written here."));
  }

  /** Whether a claim is in another language than all its sources, or than the one that it draws on. */
  #isTranslation({ text, cited: [first] }: Match): boolean {
    const source = first && this.#index.sources[first.source];
    return (
      this.#index.isForeign(text) ||
      (source !== undefined && languageOf(source.text) !== languageOf(text) && languageOf(source.text) !== "English")
    );
  }

  /** The sentences that a claim may rest on when its words lead nowhere. */
  #likeliest({ cited, candidates }: Match): SourceSentence[] {
    const { sentences } = this.#index;
    const all = [
      ...cited,
      ...cited.flatMap((each) => this.#index.around(each, 2)),
      ...candidates,
      ...sentences.slice(0, TRANSLATION_CANDIDATES),
    ];
    return distinctBy(all, ({ id }) => id).slice(0, TRANSLATION_CANDIDATES);
  }

  async #judgeTranslation(match: Match): Promise<Judgement> {
    const candidates = this.#likeliest(match);
    if (!this.#embedder.spec.multilingual) return marked(OTHER_LANGUAGE, candidates);
    const cited = await this.closeInMeaning(match.text, candidates);
    return cited.length > 0 ? { cited } : marked(NOTHING_CLOSE, candidates);
  }

  /** The one of some sentences that means most nearly the same as a text, if any is close. */
  async closeInMeaning(text: string, sentences: readonly SourceSentence[]): Promise<SourceSentence[]> {
    const similarities =
      sentences.length > 0
        ? await this.#similarities(
            text,
            sentences.map((each) => each.text),
          )
        : [];
    const best = Math.max(1, ...similarities);
    return sentences.filter((_, at) => similarities[at] === best).slice(0, 1);
  }

  /** On the embedder's own scale: 0 for unrelated texts, 1 for related ones. */
  async #similarities(claim: string, others: string[]): Promise<number[]> {
    const [own, ...vectors] = await this.#embedder.embed([claim, ...others], "passage");
    const { unrelated, related } = this.#embedder.spec.similarity;
    return vectors.map((vector) => {
      const cosine = vector.reduce((sum, value, at) => sum + value * (own?.[at] ?? 0), 0);
      return Math.max(0, (cosine - unrelated) / (related - unrelated));
    });
  }
}
