import type { Citation, Sentence } from "../../../../src-shared/contract/answer.ts";
import { distinctBy } from "../../support/lists.ts";
import { fold, words } from "../../text/words.ts";
import { languageOf } from "../language.ts";
import { plainText } from "../markdown.ts";
import { findAbsentNumber } from "./absences.ts";
import type { CheckClaim, Grounds } from "./answer-check.ts";
import { Checker } from "./checker.ts";
import { matchClaim } from "./match.ts";
import { SourceIndex } from "./source-index.ts";
import { keysOf, type Token, tokenize } from "./tokens.ts";

type Verdict = Pick<Sentence, "support" | "reason" | "citations" | "contradicts" | "calculations">;

/** Related languages share the starts of many words, and all share names and numbers. */
const SHARED_START = 4;
/** What being next in order counts, beside one such word. */
const IN_ORDER = 1.5;

function startsOf(text: string): Set<string> {
  const telling = words(text).filter((word) => word.text.length >= SHARED_START || /^\d/.test(word.text));
  return new Set(telling.map((word) => word.text.slice(0, SHARED_START)));
}

function inherit(originals: readonly Sentence[]): Verdict {
  const doubted =
    originals.find(({ contradicts }) => contradicts) ?? originals.find(({ support }) => support === "unsupported");
  if (doubted) {
    const { reason, contradicts } = doubted;
    return { support: "unsupported", reason, citations: [], ...(contradicts && { contradicts }) };
  }
  const citations: Citation[] = distinctBy(
    originals.flatMap((each) => each.citations),
    ({ path, start }) => `${start} ${path}`,
  );
  const calculations = originals.flatMap((each) => each.calculations ?? []);
  return {
    support: citations.length > 0 ? "supported" : "none",
    citations,
    ...(calculations.length > 0 && { calculations }),
  };
}

/** What is written alike in any language: figures, and names that the original does not write in lower case. */
function factsOf(text: string): Token[] {
  return tokenize(text).filter(
    ({ kind, shown }) => kind === "name" || kind === "date" || (kind === "number" && /^\d/.test(shown)),
  );
}

/**
 * Says where a rewording has lost a number, date or name of its original, and has another in its place. Well-known names
 * have their own forms in other languages, and so does any name in another script.
 */
function findChangedFact(statement: string, original: string, commonWords: ReadonlySet<string>): string | undefined {
  const [own, before, starts] = [keysOf(statement), keysOf(original), startsOf(statement)];
  const keepsNames =
    /\p{Script=Latin}{4}/u.test(statement.replace(/\p{Lu}\S*/gu, "")) === /\p{Script=Latin}{4}/u.test(original);
  const isLost = ({ kind, key, shown }: Token): boolean =>
    !own.has(key) &&
    (kind !== "name" || (keepsNames && !commonWords.has(key) && !starts.has(fold(shown).slice(0, SHARED_START))));
  const added = factsOf(statement).filter(
    ({ key, shown }) => !before.has(key) && !before.has(shown.replace(/\D/g, "")),
  );
  for (const lost of factsOf(original).filter(isLost)) {
    const other = added.find(({ kind }) => kind === lost.kind);
    if (other)
      return `This contradicts the answer that it rewords, which has “${lost.shown}” where this has “${other.shown}”.`;
  }
  return undefined;
}

/**
 * Checks the last answer in other words. A sentence that the files do not bear out as it stands takes the verdict and
 * the citations of the sentences that it rewords. Its numbers and names are compared with theirs.
 */
export async function checkReworked(
  check: CheckClaim,
  before: readonly Sentence[],
  translates: boolean,
  { embedder, signal, commonWords }: Pick<Grounds, "embedder" | "signal"> & { commonWords: ReadonlySet<string> },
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

  function inheritFrom(originals: readonly Sentence[], statement: string): Verdict {
    const verdict = inherit(originals);
    const reason = findChangedFact(statement, originals.map(({ text }) => plainText(text)).join(" "), commonWords);
    return reason && verdict.citations.length > 0
      ? { support: "unsupported", reason, citations: [], contradicts: verdict.citations }
      : verdict;
  }

  return async (answer, claim) => {
    const sentence = await check(answer, claim);
    const { text, start, end, support } = sentence;
    if (support === "none" || before.length === 0) return sentence;
    const { statement } = claim;
    if (translates || languageOf(answer) !== language) {
      const originals = originalOf(statement);
      const verdict = originals.length > 0 ? inheritFrom(originals, statement) : undefined;
      const absent = verdict?.contradicts ? undefined : findAbsentNumber(matchClaim(statement, index), index);
      if (absent) return { text, start, end, support: "unsupported", reason: absent.reason, citations: [] };
      return verdict ? { text, start, end, ...verdict } : sentence;
    }
    if (support === "supported" || sentence.contradicts) return sentence;
    const { cited, unsureOf = [] } = await checker.judge(claim);
    // Simpler words are other words, so a sentence that is close in meaning rewords it too.
    const [closest] = cited.length > 0 ? [] : await checker.closeInMeaning(statement, unsureOf);
    const originals = (closest ? [closest] : cited).flatMap(({ source }) => before[source] ?? []);
    return originals.length > 0 ? { text, start, end, ...inheritFrom(originals, statement) } : sentence;
  };
}
