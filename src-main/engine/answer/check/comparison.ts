import type { Checker, Entailment } from "../../models/types.ts";
import { blankOut } from "../../text/ranges.ts";
import { contradiction, type Fault } from "./fault.ts";
import { type Compared, type Comparison, comparisonsIn } from "./figures/comparison.ts";
import type { SourceIndex } from "./source-index.ts";
import { hasMeaning, type Token, tokenize } from "./tokens.ts";

/** The checker must find a direction this likely, and the opposite one this unlikely. */
const CLEAR = { entails: 0.6, contradicts: 0.9 };

/** What a claim calls the owner of a figure: its first words that the sources have for that figure and not for the other. */
function ownerOf(own: Compared, other: Compared, words: readonly Token[], index: SourceIndex): Token | undefined {
  const isFor = ({ sentences }: Compared, { key }: Token): boolean =>
    sentences.some((sentence) => index.holders(key).includes(sentence.id) || index.contextHas(sentence, key));
  const telling = words.filter((word) => isFor(own, word) && !isFor(other, word));
  return telling.find(({ kind }) => kind === "name" || kind === "opener") ?? telling[0];
}

/** Where the sources give both figures in one breath, the claim's own order pairs them with its names. */
function ownersOf({ first, second }: Comparison, wording: string, index: SourceIndex): [Token, Token] | undefined {
  const words = tokenize(wording).filter(hasMeaning);
  const [one, other] = [ownerOf(first, second, words, index), ownerOf(second, first, words, index)];
  if (one && other) return [one, other];
  const names = words.filter(({ kind, key }) => (kind === "name" || kind === "opener") && !index.hasInLowerCase(key));
  const [a, b, third] = names.filter(({ start }, at) => start !== (names[at - 1]?.end ?? -2) + 1);
  return a && b && !third ? [a, b] : undefined;
}

/** Says so where a claim's words put one thing above another, and its own figures put it below. */
export async function findWrongComparison(
  claim: string,
  index: SourceIndex,
  checker: Checker,
  signal: AbortSignal,
): Promise<Fault | undefined> {
  for (const comparison of comparisonsIn(claim, index)) {
    const { first, second, greater, kind } = comparison;
    const wording = blankOut(claim, [first, second]);
    const owners = greater && kind !== "date" ? ownersOf(comparison, wording, index) : undefined;
    if (!owners) continue;
    const [a, b] = owners.toSorted((one, other) => one.start - other.start) as [Token, Token];
    const isHigher = (greater === "first") === (a === owners[0]);
    const ask = (relation: string): Promise<Entailment> =>
      checker.judge(wording.replace(/\s+/g, " "), `${a.shown} is ${relation} than ${b.shown}.`, signal);
    if ((await ask(isHigher ? "lower" : "higher")).entails < CLEAR.entails) continue;
    if ((await ask(isHigher ? "higher" : "lower")).contradicts < CLEAR.contradicts) continue;
    // Of a price or a wait, the better one is the lower.
    const isCost = kind === "money" || kind === "duration";
    if (isCost && (await ask(isHigher ? "worse" : "better")).entails >= CLEAR.entails) continue;
    const [high, low] = greater === "first" ? [first, second] : [second, first];
    return contradiction(
      `${high.shown} is more than ${low.shown}.`,
      ...[first, second].flatMap(({ sentences }) => sentences.slice(0, 1)),
    );
  }
  return undefined;
}
