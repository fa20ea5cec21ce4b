import { isUnspaced } from "../../text/words.ts";
import { isStated } from "./absences.ts";
import type { Gap } from "./align.ts";
import { contradiction, type Fault, inPlaceOf } from "./fault.ts";
import { type Candidate, isFact, type Match } from "./match.ts";
import type { SourceIndex } from "./source-index.ts";
import { hasMeaning, isLooseNumber, type Token } from "./tokens.ts";
import { DENIALS, LIGHT_WORDS } from "./vocabulary.ts";

/** The shares of a claim's tokens that stand in one source sentence, in order, when it follows it and when it copies it. */
const FOLLOWS = 0.5;
const COPIES = 0.75;
const LONGEST_SWAP = 4;
const OBJECT_OPENER = /^(?:the|an?|this|these|your|it|them|to)$/;

/** A word that opens an order ("Heat the oven") is no name, nor is one that the sources also write in lower case. */
function mayBeName(token: Token, tokens: readonly Token[], index: SourceIndex): boolean {
  if (token.kind !== "opener") return token.kind === "name";
  return !index.hasInLowerCase(token.key) && !OBJECT_OPENER.test(tokens[tokens.indexOf(token) + 1]?.key ?? "");
}

/** The part of the source that stands where a gap's part of the claim does. At either end, the source runs on. */
function facing({ claim, source, before, after }: Gap, slack = 0): Token[] {
  const length = claim.length + slack;
  if (before === 0) return source.slice(Math.max(0, source.length - length));
  return after === 0 ? source.slice(0, length) : source;
}

/** A number, date or name that stands just where the source has another. */
function swapIn(gap: Gap, match: Match, closest: Candidate, index: SourceIndex): Fault | undefined {
  const copies = closest.matched >= Math.min(match.tokens.length * COPIES, match.tokens.length - 1);
  const framed = gap.before + gap.after >= (copies ? 2 : 3) && (copies || (gap.before > 0 && gap.after > 0));
  const stated = facing(gap);
  if (!framed || Math.max(gap.claim.length, stated.length) > LONGEST_SWAP) return undefined;

  const rivalOf = (token: Token): Token | undefined => {
    if (index.contextHas(closest, token.key)) return undefined;
    if (token.kind === "number") {
      const excused = isStated(token, match, stated) || (isLooseNumber(token) && !copies);
      return excused ? undefined : stated.find(({ kind }) => kind === "number");
    }
    if (closest.keys.has(token.key) && !onlyFactsDiffer(closest)) return undefined;
    if (token.kind === "date") return stated.find(({ kind }) => kind === "date");
    if (!copies || (token.kind !== "name" && token.kind !== "opener")) return undefined;
    if (!mayBeName(token, match.tokens, index) && !stated.some(({ kind }) => kind === "name")) return undefined;
    const isShortFor = (other: Token): boolean =>
      (closest.text[other.end] === "." && token.shown.startsWith(other.shown)) || token.key.endsWith(other.key);
    const isKnownName = index.hasAsName(token.key);
    return stated.find(
      (other) =>
        !isShortFor(other) && (mayBeName(other, closest.tokens, index) || (isKnownName && other.kind === "opener")),
    );
  };
  for (const token of gap.claim) {
    const rival = rivalOf(token);
    if (rival) return inPlaceOf(token.shown, rival.shown, closest);
  }
  return undefined;
}

/** True for "Bob paid Ann" beside "Ann paid Bob", and false for "Bob and Ann" beside "Ann and Bob". */
function onlyFactsDiffer({ gaps, tokens }: Candidate): boolean {
  const reordered = gaps.some(({ source }, at) => {
    const [from, to] = [source.at(-1), gaps[at + 1]?.source[0]];
    const between = from && to ? tokens.slice(tokens.indexOf(from) + 1, tokens.indexOf(to)) : undefined;
    return between?.every((token) => isFact(token) || token.key === "and" || token.key === "or");
  });
  return (
    !reordered &&
    gaps.every(
      (gap) =>
        gap.claim.length === gap.source.length && gap.claim.every((token) => isFact(token) || token.kind === "opener"),
    )
  );
}

function denies({ kind, key }: Token): boolean {
  return kind === "negation" || DENIALS.has(key);
}

/** A negation that one side has at a point where the two otherwise agree. */
function negationIn(gap: Gap, { tokens }: Match, closest: Candidate): Fault | undefined {
  const { gaps } = closest;
  const stated = facing(gap, 2);
  const negation = (tokens: Token[]): Token | undefined => tokens.find(({ kind }) => kind === "negation");
  // Scripts without spaces come as overlapping pairs, so one added character changes several tokens.
  const weight = (tokens: Token[]): number =>
    tokens.filter((token) => hasMeaning(token) && !isUnspaced(token.key)).length;
  const [claimed, sourced] = [weight(gap.claim), weight(stated)];
  if (gap.before + gap.after < 2 || gap.claim.length > 2 * LONGEST_SWAP) return undefined;

  const added = negation(gap.claim);
  const inner = gaps.flatMap((other) => (other.before > 0 && other.after > 0 ? other.source : facing(other, 2)));
  if (added && claimed <= Math.min(1, sourced) && !inner.some(denies))
    return contradiction(`The source says this without “${added.shown}”.`, closest);

  const dropped = negation(stated);
  if (!dropped || gaps.some((other) => other.claim.some(denies))) return undefined;
  const governs = stated.slice(stated.indexOf(dropped) + 1);
  // "Won't disrespect" is "respects". And a "not" after the last word in common denies something else.
  if (governs.some(({ key }) => gap.claim.some((own) => hasMeaning(own) && key !== own.key && key.endsWith(own.key))))
    return undefined;
  if (gap.after < 2 && closest.matched < tokens.length * COPIES && tokens.length > 2 * LONGEST_SWAP) return undefined;
  const inPlace =
    gap.after > 0
      ? weight(governs) <= Math.min(1, claimed)
      : gap.claim.length > 0
        ? claimed <= 1
        : gap.source.length === 1;
  return inPlace && stated.length <= 2 * LONGEST_SWAP && (gap.before === 0 || sourced <= 1)
    ? contradiction(`The source says this with “${dropped.shown}”.`, closest)
    : undefined;
}

/** Says where a claim follows a source sentence but changes a number, date, name or negation. */
export function findContradiction(match: Match, index: SourceIndex): Fault | undefined {
  const [closest] = match.candidates;
  if (!closest || closest.matched < match.tokens.length * FOLLOWS) return undefined;
  return closest.gaps.map((gap) => swapIn(gap, match, closest, index) ?? negationIn(gap, match, closest)).find(Boolean);
}

/** The one phrase in which a short claim departs from a source sentence, if no source has any of its words. */
export function findReplacement(match: Match, index: SourceIndex): { claimed: string; stated: string } | undefined {
  const [closest] = match.candidates;
  const telling = (tokens: Token[]): Token[] =>
    tokens.filter((token) => hasMeaning(token) && !LIGHT_WORDS.has(token.key));
  const [gap, another] =
    closest?.gaps.filter(({ claim }) => telling(claim).some(({ key }) => !closest.keys.has(key))) ?? [];
  if (!closest || !gap || another || gap.before + gap.after < 2) return undefined;
  const [claimed, stated] = [telling(gap.claim), telling(facing(gap, 1))];
  if ([...claimed, ...stated].some(({ kind }) => kind === "number")) return undefined;
  if (stated.length === 0 || stated.length > LONGEST_SWAP || claimed.some(({ key }) => index.hasLike(key)))
    return undefined;
  const phrase = (text: string, tokens: Token[]): string => text.slice(tokens[0]?.start, tokens.at(-1)?.end);
  return { claimed: phrase(match.text, claimed), stated: phrase(closest.text, stated) };
}
