import type { Checker } from "../../models/types.ts";
import { blankOut } from "../../text/ranges.ts";
import { type Inquiry, outcomeOf, RULED_OUT } from "./entailment.ts";
import { contradiction, type Fault } from "./fault.ts";
import type { Compared, Comparison } from "./figures/comparison.ts";
import type { SourceIndex } from "./source-index.ts";
import { hasMeaning, type Token, tokenize } from "./tokens.ts";

/** A claim without its two figures, so that the checker reads only its words, and what to call the greater and the lesser. */
interface Framing {
  wording: string;
  /** In the claim's order. */
  names: [string, string];
  isFirstGreater: boolean;
  /** How likely the checker must find a direction. */
  clear: number;
}

/** For "it fell from £420 to £445", which compares the figures themselves. */
function byFigures(claim: string, { first, second, greater }: Comparison): Framing {
  const wording = `${claim.slice(0, first.start)}Alpha${claim.slice(first.end, second.start)}Beta${claim.slice(second.end)}`;
  return { wording, names: ["Alpha", "Beta"], isFirstGreater: greater === "first", clear: 0.85 };
}

/** What a claim calls the owner of a figure: its first name that the sources have for that figure and not for the other. */
function ownerOf(own: Compared, other: Compared, words: readonly Token[], index: SourceIndex): Token | undefined {
  const isFor = ({ sentences }: Compared, { key }: Token): boolean =>
    sentences.some((sentence) => index.holders(key).includes(sentence.id) || index.contextHas(sentence, key));
  const telling = words.filter((word) => isFor(own, word) && !isFor(other, word));
  return telling.find(({ kind }) => kind === "name" || kind === "opener") ?? telling[0];
}

/** For "Alder beats Birch, with 52.35 against 52.88", which compares their owners. */
function byOwners(claim: string, { first, second, greater }: Comparison, index: SourceIndex): Framing | undefined {
  const wording = blankOut(claim, [first, second]);
  const words = tokenize(wording).filter(hasMeaning);
  const names = words.filter(({ kind, key }) => (kind === "name" || kind === "opener") && !index.hasInLowerCase(key));
  const runs = names.filter(({ start }, at) => start !== (names[at - 1]?.end ?? -2) + 1);
  const owners = [ownerOf(first, second, words, index), ownerOf(second, first, words, index)];
  // Where the sources give both figures in one sentence, the claim's own order pairs them with its names.
  const [one, other, third] = owners.every(Boolean) ? owners : runs;
  if (!one || !other || third) return undefined;
  const isInOrder = one.start < other.start;
  return {
    wording: wording.replace(/\s+/g, " "),
    names: isInOrder ? [one.shown, other.shown] : [other.shown, one.shown],
    isFirstGreater: (greater === "first") === isInOrder,
    clear: 0.6,
  };
}

/** Says so where a claim's words put one thing above another, and its own figures put it below. */
export async function findWrongComparison(
  { claim, comparisons, checker, signal }: Inquiry,
  index: SourceIndex,
): Promise<Fault | undefined> {
  async function isReversed(
    { wording, names: [a, b], isFirstGreater, clear }: Framing,
    isCost: boolean,
  ): Promise<boolean> {
    const ask = (relation: string): ReturnType<Checker["judge"]> =>
      checker.judge(wording, `${a} is ${relation} than ${b}.`, signal);
    const [wrong, right, praise] = isFirstGreater ? ["lower", "higher", "worse"] : ["higher", "lower", "better"];
    if ((await ask(wrong)).entails < clear || (await ask(right)).contradicts < RULED_OUT) return false;
    // Of a price or a wait, the better one is the lower.
    return !isCost || (await ask(praise)).entails < clear;
  }

  for (const comparison of comparisons) {
    const { first, second, kind } = comparison;
    const owned = byOwners(claim, comparison, index);
    const isWrong =
      (await isReversed(byFigures(claim, comparison), false)) ||
      (owned !== undefined && (await isReversed(owned, kind === "money" || kind === "duration")));
    const quotes = [first, second].flatMap(({ sentences }) => sentences.slice(0, 1));
    if (isWrong) return contradiction(outcomeOf(comparison), ...quotes);
  }
  return undefined;
}
