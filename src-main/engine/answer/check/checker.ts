import { setImmediate as breathe } from "node:timers/promises";
import type { CheckedSentence } from "../../../../src-shared/contract/answer.ts";
import type { Embedder } from "../../models/types.ts";
import { findAbsentName, findAbsentNumber } from "./absences.ts";
import { findWrongCell } from "./cells.ts";
import { type Claim, splitClaims } from "./claims.ts";
import { findContradiction, findReplacement, inPlaceOf } from "./contradictions.ts";
import { doubt, MOST_DOUBT, wordingSigns } from "./doubt.ts";
import { type Match, matchClaim } from "./match.ts";
import { isOnlyTitle, isScattered, isStrayFigure } from "./scattered.ts";
import { type Source, SourceIndex, type SourceSentence } from "./source-index.ts";

type Judgement = Pick<CheckedSentence, "support" | "reason" | "citations">;

/** Aligning a claim takes time in step with its length, on the engine's own thread. */
const LONGEST_CLAIM = 1500;
/** With fewer new words than this, a claim is in its sources' language, whatever it looks like. */
const FOREIGN_WORDS = 0.3;
/** With fewer, a replaced phrase is far more often a synonym than an error. */
const REPLACED_WORDS = 0.3;
const TRANSLATION_CANDIDATES = 24;
const NOTHING_CLOSE = "Nothing close enough to this was found in the sources.";
export const OTHER_LANGUAGE =
  "This is in another language than its sources. Checking it takes the multilingual embedder.";

const NO_CLAIM: Judgement = { support: "none", citations: [] };

function supportedBy(sentences: readonly SourceSentence[]): Judgement {
  return {
    support: "supported",
    citations: sentences.map(({ source, start, end, text }) => ({ source, start, end, quote: text })),
  };
}

function unsupported(reason: string): Judgement {
  return { support: "unsupported", reason, citations: [] };
}

/** Checks the claims of one answer, in order, against its sources. */
export class Checker {
  readonly #index: SourceIndex;
  readonly #embedder: Embedder;
  readonly #question: string;
  #lastNovel = 0;

  constructor(index: SourceIndex, embedder: Embedder, question = "") {
    this.#question = question;
    this.#index = index;
    this.#embedder = embedder;
  }

  async check(answer: string, claim: Claim): Promise<CheckedSentence> {
    const { start, end } = claim;
    return { text: answer.slice(start, end), start, end, ...(await this.#judge(claim)) };
  }

  async #judge({ statement, kind }: Claim): Promise<Judgement> {
    const match = matchClaim(statement.slice(0, LONGEST_CLAIM), this.#index);
    if (match.content.length === 0 || isOnlyTitle(match, this.#index)) return NO_CLAIM;
    if (kind === "code") return this.#judgeCode(statement, match);
    if (statement.length > LONGEST_CLAIM) return unsupported("This is too long to be checked as one statement.");
    if (kind === "lead-in") {
      const contradiction = findContradiction(match, this.#index);
      return contradiction ? unsupported(contradiction) : NO_CLAIM;
    }
    const wording = wordingSigns(match, this.#index);
    if (wording.novel > FOREIGN_WORDS && this.#index.isForeign(statement)) return this.#judgeTranslation(match);

    const novelBefore = this.#lastNovel;
    this.#lastNovel = wording.novel;
    const conflict =
      findContradiction(match, this.#index) ??
      findWrongCell(match, this.#index) ??
      findAbsentNumber(match, this.#index) ??
      findAbsentName(match, this.#index);
    if (conflict) return unsupported(conflict);
    if (match.cited.length === 0 || isScattered(match, this.#index)) return unsupported(NOTHING_CLOSE);
    if (isStrayFigure(match, this.#question, this.#index))
      return unsupported("The sources give this figure for something else.");
    const replaced = wording.novel >= REPLACED_WORDS ? findReplacement(match, this.#index) : undefined;
    if (replaced) {
      const [similarity = 0] = await this.#similarities(replaced.claimed, [replaced.stated]);
      if (similarity < 1) return unsupported(inPlaceOf(replaced.claimed, replaced.stated));
    }
    const doubtAt = (similarity: number): number => doubt({ ...wording, novelBefore, similarity });
    // Most sentences are settled whatever the embedder says, and it would take a core from the chat model.
    if (doubtAt(0) <= MOST_DOUBT) return supportedBy(match.cited);
    const [similarity = 0] = await this.#similarities(statement, [match.cited.map(({ text }) => text).join(" ")]);
    return doubtAt(similarity) <= MOST_DOUBT ? supportedBy(match.cited) : unsupported(NOTHING_CLOSE);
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
      ? supportedBy(cited)
      : unsupported("This code does not stand in the sources as it is written here.");
  }

  async #judgeTranslation(match: Match): Promise<Judgement> {
    const conflict = findAbsentNumber(match, this.#index);
    if (conflict) return unsupported(conflict);
    if (!this.#embedder.spec.multilingual) return unsupported(OTHER_LANGUAGE);
    const { sentences } = this.#index;
    const likeliest = [
      ...sentences.filter(({ given }) => given),
      ...match.candidates,
      ...sentences.slice(0, TRANSLATION_CANDIDATES),
    ];
    const candidates = [...new Map(likeliest.map((each) => [each.id, each])).values()].slice(0, TRANSLATION_CANDIDATES);
    const similarities = await this.#similarities(
      match.text,
      candidates.map(({ text }) => text),
    );
    const best = Math.max(...similarities);
    return best >= 1
      ? supportedBy(candidates.filter((_, at) => similarities[at] === best).slice(0, 1))
      : unsupported(NOTHING_CLOSE);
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

export async function checkAnswer(
  answer: string,
  sources: readonly Source[],
  embedder: Embedder,
  signal: AbortSignal,
): Promise<CheckedSentence[]> {
  const checker = new Checker(await SourceIndex.of(sources, signal), embedder);
  const sentences: CheckedSentence[] = [];
  for (const claim of splitClaims(answer)) {
    await breathe(undefined, { signal });
    sentences.push(await checker.check(answer, claim));
  }
  return sentences;
}
