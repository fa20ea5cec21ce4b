import type { Sentence } from "../../../../src-shared/contract/answer.ts";
import type { Embedder } from "../../models/types.ts";
import { groupBy } from "../../support/lists.ts";
import { contextOf, type Excerpt } from "../excerpt.ts";
import type { FileTexts } from "../file-texts.ts";
import { Checker } from "./checker.ts";
import type { Claim } from "./claims.ts";
import { type Source, SourceIndex } from "./source-index.ts";

/** Gives one claim of an answer its verdict and its citations. */
export type CheckClaim = (answer: string, claim: Claim) => Promise<Sentence>;

export interface Grounds {
  /** What the writer was given. A passage that it never saw can match its words only by chance. */
  given: readonly Excerpt[];
  texts: FileTexts;
  embedder: Embedder;
  question: string;
  signal: AbortSignal;
}

export async function checkAgainst({ given, texts, embedder, question, signal }: Grounds): Promise<CheckClaim> {
  const byPassage = [...groupBy(given, ({ passage }) => passage)];
  const sources = byPassage.map(
    ([passage, given]): Source => ({
      text: passage.text,
      context: contextOf(passage),
      columns: passage.columns,
      given,
    }),
  );
  const checker = new Checker(await SourceIndex.of(sources, signal), embedder, question);
  return async (answer, claim) => {
    const { citations, ...verdict } = await checker.check(answer, claim);
    const excerpts = citations.flatMap(({ source, start, end }) => {
      const [passage] = byPassage[source] ?? [];
      return passage ? [{ passage, start, end }] : [];
    });
    return { ...verdict, citations: await texts.citeAll(excerpts) };
  };
}
