import type { Checker } from "../../models/types.ts";
import { overlaps, type Range } from "../../text/ranges.ts";
import { CLAUSE } from "./attribution.ts";
import { RULED_OUT } from "./entailment.ts";
import { contradiction, type Fault } from "./fault.ts";
import { type Compared, type Comparison, comparisonsIn } from "./figures/comparison.ts";
import type { SourceIndex } from "./source-index.ts";
import { hasMeaning, meaningKeys, tokenize } from "./tokens.ts";

/** A claim with its two sides called Alpha and Beta and without their figures, so that the checker reads only its direction. */
interface Framing {
  wording: string;
  isAlphaGreater: boolean;
  /** How likely the checker must find a direction. */
  clear: number;
}

const NAME = /\p{Lu}[\p{L}\d.-]*(?: \p{Lu}[\p{L}\d.-]*| \d+\p{Lu})*/gu;
/** The digits of "GPT-4" and "Falcon 7B" are no figures. */
const DIGITS_OF_A_NAME = /(?<=\p{L}-?)\d[\d.]*|\d[\d.]*(?=\p{Lu}\b)(?<!\p{Sc}[\d.]*)/gu;

/** For "it fell from £420 to £445", which compares the figures themselves. */
function byFigures(claim: string, { first, second, greater }: Comparison): Framing {
  const wording = `${claim.slice(0, first.start)}Alpha${claim.slice(first.end, second.start)}Beta${claim.slice(second.end)}`;
  return { wording, isAlphaGreater: greater === "first", clear: 0.85 };
}

/** For "Alder beats Birch, with 52.35 against 52.88", which compares their owners in a clause of its own. */
function byOwners(claim: string, { first, second, greater }: Comparison, index: SourceIndex): Framing | undefined {
  const hasFigure = (range: Range): boolean => overlaps(range, first) || overlaps(range, second);
  const [wording = ""] = [...claim.matchAll(CLAUSE)]
    .flatMap(({ 0: text, index: start }) => (hasFigure({ start, end: start + text.length }) ? [] : text.trim()))
    .sort((a, b) => b.length - a.length);
  const isFor = ({ sentences }: Compared, key: string): boolean =>
    sentences.some((sentence) => index.holders(key).includes(sentence.id) || index.contextHas(sentence, key));
  const ownerOf = (own: Compared, other: Compared, among: readonly string[]): string | undefined =>
    among.find((name) => meaningKeys(name).some((key) => isFor(own, key) && !isFor(other, key)));
  const names = (wording.match(NAME) ?? []).filter(
    (name) => name.length === 1 || meaningKeys(name).some((key) => !index.hasInLowerCase(key)),
  );
  const words = [...names, ...tokenize(wording).flatMap((token) => (hasMeaning(token) ? token.shown : []))];
  const owners = [ownerOf(first, second, words), ownerOf(second, first, words)];
  // Where the sources give both figures in one sentence, the claim's own order pairs them with its names.
  const [one, other, third] = owners.every(Boolean) ? owners : names;
  if (!one || !other || third || one === other) return undefined;
  const isInOrder = wording.indexOf(one) < wording.indexOf(other);
  return {
    wording: `${wording.replace(one, isInOrder ? "Alpha" : "Beta").replace(other, isInOrder ? "Beta" : "Alpha")}.`,
    isAlphaGreater: (greater === "first") === isInOrder,
    clear: 0.45,
  };
}

/**
 * Holds the direction of a claim's words against its own figures. Gives the fault where they differ, and where they agree the
 * comparison in words, which the checker could not make by itself.
 */
export async function checkComparisons(
  claim: string,
  index: SourceIndex,
  checker: Checker,
  signal: AbortSignal,
): Promise<{ fault?: Fault; note?: string }> {
  async function agrees({ wording, isAlphaGreater, clear }: Framing, isCost: boolean): Promise<boolean | undefined> {
    const ask = (relation: string): ReturnType<Checker["judge"]> =>
      checker.judge(wording, `Alpha is ${relation} than Beta.`, signal);
    const [right, wrong, praise] = isAlphaGreater ? ["higher", "lower", "worse"] : ["lower", "higher", "better"];
    const { entails, contradicts } = await ask(right);
    if (entails >= clear) return true;
    if (contradicts < RULED_OUT || (await ask(wrong)).entails < clear) return undefined;
    // Of a price or a wait, the better one is the lower.
    return isCost && (await ask(praise)).entails >= clear ? undefined : false;
  }

  const notes: string[] = [];
  for (const comparison of comparisonsIn(
    claim.replace(DIGITS_OF_A_NAME, (digits) => "x".repeat(digits.length)),
    index,
  )) {
    const { first, second, greater, kind } = comparison;
    if (!greater || kind === "date") continue;
    const owned = byOwners(claim, comparison, index);
    const isRight =
      (owned && (await agrees(owned, kind === "money" || kind === "duration"))) ??
      (await agrees(byFigures(claim, comparison), false));
    const outcome = `${first.shown} is ${greater === "first" ? "more" : "less"} than ${second.shown}.`;
    const quotes = [first, second].flatMap(({ sentences }) => sentences.slice(0, 1));
    if (isRight === false) return { fault: contradiction(outcome, ...quotes) };
    if (isRight) notes.push(outcome);
  }
  return { note: notes.join(" ") };
}
