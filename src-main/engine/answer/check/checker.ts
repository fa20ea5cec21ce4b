import type { CheckedSentence } from "../../../../src-shared/contract/answer.ts";
import type { Embedder } from "../../models/types.ts";
import { type Claim, splitClaims } from "./claims.ts";
import { findConflict } from "./conflicts.ts";
import { doubt, MOST_DOUBT, wordingSigns } from "./doubt.ts";
import { type Match, matchClaim } from "./match.ts";
import { type Source, SourceIndex, type SourceSentence } from "./source-index.ts";

type Judgement = Pick<CheckedSentence, "support" | "reason" | "citations">;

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
  readonly #novelty: number[] = [];

  constructor(index: SourceIndex, embedder: Embedder) {
    this.#index = index;
    this.#embedder = embedder;
  }

  async check(answer: string, claim: Claim): Promise<CheckedSentence> {
    const { start, end } = claim;
    return { text: answer.slice(start, end), start, end, ...(await this.#judge(claim)) };
  }

  async #judge({ statement }: Claim): Promise<Judgement> {
    const match = matchClaim(statement, this.#index);
    if (match.content.length === 0) return { support: "none", citations: [] };
    const wording = wordingSigns(match, this.#index);
    const novelBefore = this.#novelty.reduce((sum, share) => sum + share, 0) / (this.#novelty.length + 1);
    this.#novelty.push(wording.novel);
    const conflict = findConflict(match, this.#index);
    if (conflict) return unsupported(conflict);
    if (
      match.cited.length === 0 ||
      doubt({ ...wording, novelBefore, similarity: await this.#similarity(match) }) > MOST_DOUBT
    ) {
      return unsupported("Nothing close to this was found in the sources.");
    }
    return supportedBy(match.cited);
  }

  async #similarity({ text, cited }: Match): Promise<number> {
    const [claim, source] = await this.#embedder.embed([text, cited.map((each) => each.text).join(" ")], "passage");
    const cosine = claim?.reduce((sum, value, at) => sum + value * (source?.[at] ?? 0), 0) ?? 0;
    const { unrelated, related } = this.#embedder.spec.similarity;
    return (cosine - unrelated) / (related - unrelated);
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
    signal.throwIfAborted();
    sentences.push(await checker.check(answer, claim));
  }
  return sentences;
}
