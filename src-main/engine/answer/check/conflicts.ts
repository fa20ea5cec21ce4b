import type { Gap } from "./align.ts";
import { type Candidate, isFact, type Match } from "./match.ts";
import type { SourceIndex } from "./source-index.ts";
import { hasMeaning, impliedKeys, isLooseNumber, type Token } from "./tokens.ts";
import { APPROXIMATELY, DENIALS } from "./vocabulary.ts";

/** The shares of a claim's tokens that stand in one source sentence, in order, when it follows it and when it copies it. */
const FOLLOWS = 0.5;
const COPIES = 0.75;
const LONGEST_SWAP = 4;
const TABLE_UNITS = [1, 1e3, 1e6, 1e9];

/** Whether a claimed number is a stated one, perhaps rounded or in other units: "1.5 billion" for "1,469 million". */
function restates(claimed: Token, stated: Token, approximate: boolean): boolean {
  if (claimed.key === stated.key && (claimed.scale === stated.scale || !claimed.scale || !stated.scale)) return true;
  const scale = claimed.scale ?? 1;
  const decimals = claimed.key.split(".")[1]?.length ?? 0;
  const isYear = /^(?:1\d|20)\d\d$/.test(claimed.shown);
  const zeros = approximate && !isYear && decimals === 0 ? (/0*$/.exec(claimed.key)?.[0].length ?? 0) : 0;
  const mayBeRounded = approximate || scale > 1 || decimals > 0;
  const tolerance = mayBeRounded ? 10 ** (zeros - decimals) * scale * (approximate ? 0.99 : 0.5) : 0;
  // A table gives its unit once, far from its figures.
  const units = stated.scale ? [stated.scale] : claimed.scale && stated.key.length > 3 ? TABLE_UNITS : [1];
  const value = Number(claimed.key) * scale;
  return units.some((unit) => Math.abs(Number(stated.key) * unit - value) <= Math.min(tolerance, value * 0.1));
}

function isStated(number: Token, { tokens }: Match, among: Iterable<Token>): boolean {
  const approximate = APPROXIMATELY.has(tokens[tokens.indexOf(number) - 1]?.shown.toLowerCase() ?? "");
  return [...among].some((stated) => stated.kind === "number" && restates(number, stated, approximate));
}

function absentNumber(match: Match, index: SourceIndex): Token | undefined {
  // "1.200" here may be "1,200" there.
  const respelt = impliedKeys(match.text).filter((key) => /^\d/.test(key) && index.has(key));
  return match.content.find((token) => {
    if (token.kind === "date") return !index.has(token.key);
    if (token.kind !== "number" || isLooseNumber(token) || isStated(token, match, index.numbers.values())) return false;
    if (!token.scale && index.has(token.key)) return false;
    return !respelt.some((key) => key.includes(token.shown.replace(/\D/g, "")));
  });
}

/** Where nouns take a capital, as in German or in a title, a capital does not make a name. */
function capitalsMarkNames({ text, content }: Match): boolean {
  const names = content.filter((token) => token.kind === "name").length;
  return names < content.length - 1 && !/\b(?:der|und|ist|das|wurden?|eine?|nicht|mit|für|im|sind)\b/.test(text);
}

function absentName(match: Match, index: SourceIndex): Token | undefined {
  if (!capitalsMarkNames(match)) return undefined;
  const label = /^[^:.]{0,50}:/.exec(match.text)?.[0].length ?? 0;
  return match.content.find((token) => {
    if (token.kind !== "name" || token.start < label || token.shown.length < 2 || index.hasLike(token.key))
      return false;
    const spelledOut = /\p{Lu}\p{Ll}+(?: (?:of )?\p{Lu}\p{Ll}+)+/gu;
    const whole = [...match.text.matchAll(spelledOut)].find(
      ({ 0: name, index: at }) => at <= token.start && token.end <= at + name.length,
    );
    return !whole || !index.has(whole[0].replace(/^The |\P{Lu}/gu, "").toLowerCase());
  });
}

function sameSort(a: Token, b: Token): boolean {
  const sort = ({ kind }: Token): string => (kind === "opener" ? "name" : kind);
  return sort(a) === sort(b);
}

/** A number, date or name that stands just where the source has another. */
function swapIn(gap: Gap, match: Match, closest: Candidate, index: SourceIndex): string | undefined {
  const copies = closest.matched >= Math.min(match.tokens.length * COPIES, match.tokens.length - 1);
  const framed =
    (gap.before > 0 && gap.after > 0 && gap.before + gap.after >= 3) || (copies && gap.before + gap.after >= 2);
  if (!framed || gap.claim.length > LONGEST_SWAP) return undefined;
  // A gap at either end runs on through the part of the source that the claim leaves out.
  const facing =
    gap.before === 0
      ? gap.source.slice(-gap.claim.length)
      : gap.after === 0
        ? gap.source.slice(0, gap.claim.length)
        : gap.source;
  if (facing.length > LONGEST_SWAP) return undefined;
  for (const token of gap.claim) {
    if (!isFact(token) && !(copies && token.kind === "opener")) continue;
    const other = facing.find((stated) => sameSort(token, stated));
    if (!other || index.contextHas(closest, token.key)) continue;
    if (
      token.kind === "number"
        ? isStated(token, match, gap.source)
        : closest.keys.has(token.key) && !onlyFactsDiffer(closest)
    )
      continue;
    if (token.kind !== "number" && !copies && index.hasLike(token.key) && token.kind !== "date") continue;
    return `The source has “${other.shown}” where this has “${token.shown}”.`;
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

function denials(tokens: readonly Token[]): number {
  return tokens.filter(({ kind, key }) => kind === "negation" || DENIALS.has(key)).length;
}

function negationIn(gap: Gap, match: Match, closest: Candidate): string | undefined {
  const negation = (tokens: Token[]): Token | undefined => tokens.find((token) => token.kind === "negation");
  const small = (tokens: Token[]): boolean => tokens.filter(hasMeaning).length <= (/^[ -ɏ]/.test(match.text) ? 1 : 4);
  const elsewhere = (side: "claim" | "source"): Token[] =>
    closest.gaps
      .filter((other) => other === gap || (other.before > 0 && other.after > 0) || side === "claim")
      .flatMap((other) => other[side]);
  if (gap.before + gap.after < 2) return undefined;
  const added = negation(gap.claim);
  if (added && small(gap.claim) && (small(gap.source) || gap.before === 0) && denials(elsewhere("source")) === 0) {
    return `The source says this without “${added.shown}”.`;
  }
  // Before the claim begins, only a negation that leads straight into it counts.
  const near = gap.before === 0 ? gap.source.slice(-2) : gap.source;
  const dropped = negation(near);
  if (
    dropped &&
    (gap.after > 0 || gap.claim.length > 0) &&
    small(near) &&
    small(gap.claim) &&
    denials(elsewhere("claim")) === 0
  ) {
    return `The source says this with “${dropped.shown}”.`;
  }
  return undefined;
}

/** Why a claim's numbers, dates, names or negations are not borne out. Nothing, if they are. */
export function findConflict(match: Match, index: SourceIndex): string | undefined {
  const closest = match.candidates[0];
  if (closest && closest.matched >= match.tokens.length * FOLLOWS) {
    for (const gap of closest.gaps) {
      const conflict = swapIn(gap, match, closest, index) ?? negationIn(gap, match, closest);
      if (conflict) return conflict;
    }
  }
  const absent = absentNumber(match, index) ?? absentName(match, index);
  return absent && `“${absent.shown}” is not in the sources.`;
}
