import type { Sentence } from "../../../../src-shared/contract/answer.ts";
import { isClaim } from "../../../../src-shared/describe-verdict.ts";
import { distinctBy } from "../../support/lists.ts";
import { plainText } from "../markdown.ts";
import type { CheckClaim } from "./answer-check.ts";
import { type CheckMeans, ClaimCheck } from "./claim-check.ts";
import { SourceIndex } from "./source-index.ts";

type Verdict = Omit<Sentence, "text" | "start" | "end">;

function inherit(originals: readonly Sentence[]): Verdict {
  const doubted =
    originals.find(({ contradicts }) => contradicts) ?? originals.find(({ support }) => support === "unsupported");
  if (doubted) {
    const { reason, contradicts } = doubted;
    return { support: "unsupported", reason, citations: [], ...(contradicts && { contradicts }) };
  }
  const citations = distinctBy(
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

/**
 * Checks an answer that may give the last one in other words. A sentence that the files do not bear out as it stands is judged
 * against that answer, and takes the verdict and the citations of the sentences that it rewords. `earlier` is asked only then.
 */
export function checkReworked(
  check: CheckClaim,
  earlier: () => Promise<readonly Sentence[]>,
  isRework: boolean,
  means: CheckMeans,
): CheckClaim {
  async function open(): Promise<{ before: Sentence[]; againstBefore: ClaimCheck }> {
    const before = (await earlier()).filter(isClaim);
    const sources = before.map(({ text }) => ({ text: plainText(text) }));
    return { before, againstBefore: new ClaimCheck(await SourceIndex.of(sources, means.signal), means) };
  }
  let opened: ReturnType<typeof open> | undefined;
  let next = 0;

  return async (answer, claim) => {
    const sentence = await check(answer, claim);
    const { text, start, end, support, contradicts } = sentence;
    const isOpen = (sentence.unchecked && isRework) || (support === "unsupported" && !contradicts);
    if (!isOpen) next += Number(support !== "none");
    if (!isOpen) return sentence;
    opened ??= open();
    const { before, againstBefore } = await opened;
    if (before.length === 0) return sentence;
    const { cited, fault, loose, unchecked } = await againstBefore.judge(claim);
    // A translation that shares no name or figure with the answer most likely keeps its order.
    const places = cited.length > 0 || fault || !isRework ? cited.map(({ source }) => source) : [next];
    next = Math.max(next, ...places) + 1;
    const originals = places.flatMap((place) => before[place] ?? []);
    if (originals.length === 0) return sentence;
    const verdict = inherit(originals);
    if (verdict.support === "unsupported") return { text, start, end, ...verdict };
    if (unchecked || originals.some((each) => each.unchecked))
      return { text, start, end, ...verdict, support: "none", unchecked: true };
    const isLoose = loose || originals.some((each) => each.loose);
    return { text, start, end, ...verdict, ...(isLoose && { loose: true }) };
  };
}
