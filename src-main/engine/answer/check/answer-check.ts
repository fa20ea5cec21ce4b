import type { CheckedSentence, Citation, Sentence } from "../../../../src-shared/contract/answer.ts";
import type { ChatModel, Embedder } from "../../models/types.ts";
import type { FoundPassage } from "../../search/types.ts";
import { groupBy } from "../../support/lists.ts";
import type { Range } from "../../text/ranges.ts";
import { contextOf, type Excerpt } from "../excerpt.ts";
import type { FileTexts } from "../file-texts.ts";
import { Checker, type Judgement } from "./checker.ts";
import type { Claim } from "./claims.ts";
import { type Doubted, secondOpinion } from "./second-opinion.ts";
import { type Source, SourceIndex } from "./source-index.ts";
import { verdictOn } from "./verdict.ts";

/** Gives one claim of an answer its verdict and its citations. */
export type CheckClaim = (answer: string, claim: Claim) => Promise<Sentence>;

export interface Grounds {
  /** What the writer was given. A passage that it never saw can match its words only by chance. */
  given: readonly Excerpt[];
  texts: FileTexts;
  embedder: Embedder;
  question: string;
  /** What else the writer was told, such as earlier questions and today's date. Its words need no source. */
  known: string;
  signal: AbortSignal;
}

/** Checks one answer against the passages that its writer was given. */
export class AnswerCheck {
  readonly #grounds: Grounds;
  readonly #passages: readonly FoundPassage[];
  readonly #index: SourceIndex;
  readonly #checker: Checker;
  readonly #doubted = new Map<Sentence, Doubted & { answer: string }>();
  #last?: string;

  private constructor(grounds: Grounds, passages: readonly FoundPassage[], index: SourceIndex) {
    this.#grounds = grounds;
    this.#passages = passages;
    this.#index = index;
    this.#checker = new Checker(index, grounds.embedder, { question: grounds.question });
  }

  static async of(grounds: Grounds): Promise<AnswerCheck> {
    const byPassage = groupBy(grounds.given, ({ passage }) => passage);
    const sources = [...byPassage].map(
      ([passage, given]): Source => ({
        text: passage.text,
        context: contextOf(passage),
        rows: passage.rows,
        mail: passage.mail,
        file: passage.path,
        given,
      }),
    );
    return new AnswerCheck(
      grounds,
      [...byPassage.keys()],
      await SourceIndex.of(sources, grounds.signal, grounds.known),
    );
  }

  readonly check: CheckClaim = async (answer, claim) => {
    const judgement = await this.#checker.judge(claim);
    const sentence = await this.#toSentence(answer, claim, judgement);
    if (judgement.unsureOf)
      this.#doubted.set(sentence, { answer, statement: claim.statement, before: this.#last, judgement });
    this.#last = claim.statement;
    return sentence;
  };

  /** The sentences that are worth a second opinion, those that are marked first. */
  unsureAmong(sentences: readonly Sentence[]): Sentence[] {
    const isMarked = ({ support }: Sentence): number => Number(support === "unsupported");
    return sentences.filter((sentence) => this.#doubted.has(sentence)).sort((a, b) => isMarked(b) - isMarked(a));
  }

  async reread(sentence: Sentence, model: ChatModel): Promise<Sentence> {
    const doubted = this.#doubted.get(sentence);
    if (!doubted) return sentence;
    return this.#toSentence(
      doubted.answer,
      sentence,
      await secondOpinion(doubted, this.#index, model, this.#grounds.signal),
    );
  }

  async #toSentence(answer: string, range: Range, judgement: Judgement): Promise<Sentence> {
    const { citations, contradicts, ...verdict } = verdictOn(answer, range, judgement);
    return {
      ...verdict,
      citations: await this.#cite(citations),
      ...(contradicts && { contradicts: await this.#cite(contradicts) }),
    };
  }

  #cite(quotes: CheckedSentence["citations"]): Promise<Citation[]> {
    const excerpts = quotes.flatMap(({ source, start, end }) => {
      const passage = this.#passages[source];
      return passage ? [{ passage, start, end }] : [];
    });
    return this.#grounds.texts.citeAll(excerpts);
  }
}
