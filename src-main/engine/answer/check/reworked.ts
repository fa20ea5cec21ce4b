import type { Citation, Sentence } from "../../../../src-shared/contract/answer.ts";
import { distinctBy } from "../../support/lists.ts";
import { words } from "../../text/words.ts";
import { languageOf } from "../language.ts";
import { plainText } from "../markdown.ts";
import { findAbsentNumber } from "./absences.ts";
import type { CheckClaim, Grounds } from "./answer-check.ts";
import { Checker } from "./checker.ts";
import { matchClaim } from "./match.ts";
import { SourceIndex } from "./source-index.ts";

type Verdict = Pick<Sentence, "support" | "reason" | "citations">;

/** Related languages share the starts of many words, and all share names and numbers. */
const SHARED_START = 4;
/** What being next in order counts, beside one such word. */
const IN_ORDER = 1.5;

function startsOf(text: string): Set<string> {
  const telling = words(text).filter((word) => word.text.length >= SHARED_START || /^\d/.test(word.text));
  return new Set(telling.map((word) => word.text.slice(0, SHARED_START)));
}

function inherit(originals: readonly Sentence[]): Verdict {
  const doubted = originals.find(({ support }) => support === "unsupported");
  if (doubted) return { support: "unsupported", reason: doubted.reason, citations: [] };
  const citations: Citation[] = distinctBy(
    originals.flatMap((each) => each.citations),
    ({ path, start }) => `${start} ${path}`,
  );
  return { support: citations.length > 0 ? "supported" : "none", citations };
}

/**
 * Checks the last answer in other words. A sentence that the files do not bear out as it stands takes the verdict and
 * the citations of the sentences that it rewords. In a translation, only the numbers can be compared.
 */
export async function checkReworked(
  check: CheckClaim,
  before: readonly Sentence[],
  translates: boolean,
  { embedder, signal }: Pick<Grounds, "embedder" | "signal">,
): Promise<CheckClaim> {
  const texts = before.map(({ text }) => plainText(text));
  const index = await SourceIndex.of(
    texts.map((text) => ({ text })),
    signal,
  );
  const checker = new Checker(index, embedder);
  const language = languageOf(texts.join(" "));
  const starts = texts.map(startsOf);
  let next = 0;

  function originalOf(statement: string): Sentence[] {
    while (before[next]?.support === "none") next++;
    const own = [...startsOf(statement)];
    const scores = starts.map(
      (held, at) => own.filter((start) => held.has(start)).length + (at === next ? IN_ORDER : 0),
    );
    const best = Math.max(...scores);
    // One word in common is chance, and the model may have added to what it translates.
    if (best <= 1) return [];
    next = scores.indexOf(best) + 1;
    return before.slice(next - 1, next);
  }

  return async (answer, claim) => {
    const sentence = await check(answer, claim);
    const { text, start, end, support } = sentence;
    if (support === "none" || before.length === 0) return sentence;
    if (translates || languageOf(answer) !== language) {
      const originals = originalOf(claim.statement);
      const reason = findAbsentNumber(matchClaim(claim.statement, index), index);
      if (reason) return { text, start, end, support: "unsupported", reason, citations: [] };
      return originals.length > 0 ? { text, start, end, ...inherit(originals) } : sentence;
    }
    if (support === "supported") return sentence;
    const { citations } = await checker.check(answer, claim);
    return citations.length > 0
      ? { text, start, end, ...inherit(citations.flatMap(({ source }) => before[source] ?? [])) }
      : sentence;
  };
}
