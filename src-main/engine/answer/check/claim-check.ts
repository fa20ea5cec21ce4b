import type { Checker, Checkers, Embedder } from "../../models/types.ts";
import { blankOut, overlaps } from "../../text/ranges.ts";
import { words } from "../../text/words.ts";
import { languageOf } from "../language.ts";
import { withoutAttribution } from "./attribution.ts";
import type { Claim } from "./claims.ts";
import { entailedByClause } from "./clauses.ts";
import { checkComparisons } from "./comparison.ts";
import { bestOf, ENTAILED, narrowed, RULED_OUT, readingsOf } from "./entailment.ts";
import { type Fault, inPlaceOf, noSource } from "./fault.ts";
import { figuresIn } from "./figures/figure.ts";
import { FigureCheck, type FigureReport } from "./figures/figure-check.ts";
import { hypothesisFor } from "./hypothesis.ts";
import { afterClaim, afterQuestion, type Confirmed } from "./in-context.ts";
import { type Cover, Premises } from "./premises.ts";
import type { SourceIndex, SourceSentence } from "./source-index.ts";
import { meaningKeys, tokenize } from "./tokens.ts";
import type { Judgement } from "./verdict.ts";
import { faultIn, isBareFigure, SAME_SUBJECT } from "./weigh.ts";

export interface CheckMeans {
  embedder: Embedder;
  checkers: Checkers;
  question?: string;
  signal: AbortSignal;
}

/** In bytes. More would not fit in the checker beside a premise. */
const LONGEST_CLAIM = 1000;

const NO_CLAIM: Judgement = { cited: [] };

function marked(fault: Fault): Judgement {
  return { fault, cited: [] };
}

function spelling(text: string): string {
  return words(text)
    .map((word) => word.text)
    .join(" ");
}

/** Judges the claims of one answer, in order: their figures exactly, and then their meaning. */
export class ClaimCheck {
  readonly #index: SourceIndex;
  readonly #means: CheckMeans;
  readonly #figures: FigureCheck;
  readonly #premises: Premises;
  /** The claims so far, which tell the language of a short one. */
  #said = "";
  #claims = 0;
  /** The language of the last source that was not in its claim's. */
  #translatedFrom?: string;
  /** The last claim, if it was confirmed. */
  #last?: Confirmed;

  constructor(index: SourceIndex, means: CheckMeans) {
    const { embedder, question = "" } = means;
    this.#index = index;
    this.#means = means;
    this.#figures = new FigureCheck(index, question);
    this.#premises = new Premises(index, embedder, question);
  }

  async judge(claim: Claim): Promise<Judgement> {
    const statement = claim.kind === "code" ? claim.statement : withoutAttribution(claim.statement, this.#index);
    const judgement = await this.#judge({ ...claim, statement });
    const { cited, loose, unchecked } = judgement;
    this.#last = cited.length > 0 && !loose && !unchecked ? { statement, cited } : undefined;
    return judgement;
  }

  async #judge({ statement, kind }: Claim): Promise<Judgement> {
    if (kind === "code") return this.#judgeCode(statement);
    if (Buffer.byteLength(statement) > LONGEST_CLAIM)
      return marked(noSource("This is too long to be checked as one statement."));
    if (meaningKeys(statement).length === 0 || this.#index.isTitle(statement)) return NO_CLAIM;
    this.#claims++;
    this.#said = `${statement} ${this.#said}`.slice(0, LONGEST_CLAIM);
    const figures = this.#figures.check(statement);
    const { fault, absent, calculations } = figures;
    if (fault) return marked(fault);
    if (kind === "aside") return absent && /\p{Sc}|%/u.test(statement) ? marked(absent) : NO_CLAIM;
    if (absent) return marked((await this.#findOtherFigure(statement, figures)) ?? absent);
    const judgement = await this.#judgeMeaning(statement, figures);
    if (judgement.fault || calculations.length === 0) return judgement;
    // A calculation that the claim does not announce is right, but may not be the one that applies.
    return { ...judgement, calculations, loose: !judgement.unchecked && (judgement.loose || figures.isGuess) };
  }

  /** A figure that no source has is a contradiction, where a sentence says the same with one other figure of its kind. */
  async #findOtherFigure(claim: string, { unsourced = [] }: FigureReport): Promise<Fault | undefined> {
    const [range, another] = unsourced;
    const own = range && !another ? figuresIn(claim, tokenize(claim)).find((each) => overlaps(each, range)) : undefined;
    if (!own) return undefined;
    const cover = this.#premises.cover(blankOut(claim, [own]), []);
    const [[sentence], { checker }] = [cover.sentences, this.#checkerFor(claim, cover)];
    if (!sentence || !checker) return undefined;
    const [stated, rival] = figuresIn(sentence.text, tokenize(sentence.text)).filter(({ unit }) => unit === own.unit);
    if (!stated || rival) return undefined;
    const corrected = claim.slice(0, own.start) + stated.shown + claim.slice(own.end);
    const premise = this.#premises.text([sentence]);
    const { entails } = await checker.judge(premise, hypothesisFor(corrected, premise, []), this.#means.signal);
    return entails >= ENTAILED ? inPlaceOf(own.shown, stated.shown, sentence) : undefined;
  }

  async #judgeMeaning(claim: string, { grounds, explained, calculations }: FigureReport): Promise<Judgement> {
    const [premises, { embedder, question = "", signal }] = [this.#premises, this.#means];
    const cover = premises.cover(blankOut(claim, explained), grounds);
    const { checker, isTranslation } = this.#checkerFor(claim, cover);
    if (!checker) {
      const copied = cover.sentences.filter(({ text }) => spelling(text) === spelling(claim));
      return copied.length > 0 ? { cited: copied } : this.#unchecked(cover, isTranslation);
    }
    const { fault: wrongWay, note } = await checkComparisons(claim, this.#index, checker, signal);
    if (wrongWay) return marked(wrongWay);
    const inquiry = { claim, workedOut: explained, note, cover, premises, checker, signal };
    const readings = await readingsOf(inquiry);
    const fault = await faultIn(readings, inquiry, calculations.length > 0);
    if (fault) {
      // An English embedder can't find the source of a claim in another language, so it may never have been read.
      const isSettled = readings.some(
        ({ sentences, contradicts }) =>
          sentences.length === this.#index.sentences.length || (sentences.length > 1 && contradicts >= RULED_OUT),
      );
      const isLost = isTranslation && !embedder.spec.multilingual && !isSettled;
      if (isLost) return this.#unchecked(cover, isTranslation);
      const cited = !fault.against && cover.sentences.length > 1 && (await entailedByClause(inquiry));
      return cited ? { cited, loose: true } : marked(fault);
    }
    const best = bestOf(readings);
    const cited = calculations.length > 0 && grounds.length > 0 ? grounds : await narrowed(best, inquiry);
    if (best.entails < ENTAILED && !isBareFigure(claim)) return { cited, loose: true };
    const inContext =
      this.#claims === 1
        ? await afterQuestion(question, cited, inquiry)
        : this.#last && (await afterClaim(this.#last, cited, inquiry));
    if (inContext === "of-another") return marked(noSource("The sources say this of something else."));
    return { cited, loose: inContext ? inContext === "open" : best.entails < ENTAILED };
  }

  #unchecked({ sentences }: Cover, isTranslation: boolean): Judgement {
    const isMeant = (sentence: SourceSentence): boolean =>
      this.#index.languagesOf(sentence)[0] === this.#translatedFrom;
    return { cited: isTranslation ? sentences.filter(isMeant) : sentences, unchecked: true };
  }

  /** No checker, where the claim or its source is in a language that none knows. */
  #checkerFor(claim: string, { sentences: [first], onSubject }: Cover): { checker?: Checker; isTranslation: boolean } {
    const { english, multilingual } = this.#means.checkers;
    const own = [claim, this.#said].map(languageOf).find((language) => language !== "English") ?? "English";
    // A few words in common are chance, where the answer has been about a source in another language.
    const theirs =
      this.#translatedFrom && onSubject < SAME_SUBJECT
        ? [this.#translatedFrom]
        : this.#index.languagesOf(first ?? this.#premises.forQuestion());
    const other = theirs.find((language) => language !== own);
    this.#translatedFrom = other ?? this.#translatedFrom;
    return { checker: own === "English" && !other ? english : multilingual, isTranslation: other !== undefined };
  }

  /** Code can't be reworded: each of its lines must stand in a source. */
  #judgeCode(code: string): Judgement {
    const squeeze = (text: string): string => text.replace(/\s+/g, "");
    if (meaningKeys(code.slice(0, LONGEST_CLAIM)).length === 0) return NO_CLAIM;
    const sources = this.#index.sources.map(({ text }) => squeeze(text));
    const isCopied = code
      .split("\n")
      .map(squeeze)
      .every((line) => sources.some((source) => source.includes(line)));
    const cited = this.#premises.cover(code.slice(0, LONGEST_CLAIM), []).sentences;
    return isCopied && cited.length > 0
      ? { cited }
      : marked(noSource("This code does not stand in the sources as it is written here."));
  }
}
