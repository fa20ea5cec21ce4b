import type { Match } from "./match.ts";
import type { SourceIndex } from "./source-index.ts";
import { impliedKeys, isLooseNumber, type Token } from "./tokens.ts";
import { APPROXIMATELY } from "./vocabulary.ts";

const TABLE_UNITS = [1, 1e3, 1e6, 1e9];

function notInSources(token: Token | undefined): string | undefined {
  return token && `“${token.shown}” is not in the sources.`;
}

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

export function isStated(number: Token, { tokens }: Match, among: Iterable<Token>): boolean {
  const approximate = APPROXIMATELY.has(tokens[tokens.indexOf(number) - 1]?.shown.toLowerCase() ?? "");
  for (const stated of among) if (stated.kind === "number" && restates(number, stated, approximate)) return true;
  return false;
}

/** Says which of a claim's numbers or dates no source has. */
export function findAbsentNumber(match: Match, index: SourceIndex): string | undefined {
  // "1.200" here may be "1,200" there.
  const respelt = impliedKeys(match.text).filter((key) => /^\d/.test(key) && index.has(key));
  const absent = match.content.find((token) => {
    if (token.kind === "date") return !index.has(token.key);
    if (token.kind !== "number" || isLooseNumber(token) || (!token.scale && index.has(token.key))) return false;
    if (isStated(token, match, index.numbers.values())) return false;
    return !/^\d/.test(token.shown) || !respelt.some((key) => key.includes(token.shown.replace(/\D/g, "")));
  });
  return notInSources(absent);
}

/** Where nouns take a capital, as in German or in a title, a capital does not make a name. */
function capitalsMarkNames({ text, content }: Match): boolean {
  const names = content.filter((token) => token.kind === "name").length;
  return names < content.length - 1 && !/\b(?:der|und|ist|das|wurden?|eine?|nicht|mit|für|im|sind)\b/.test(text);
}

/** Says which of a claim's names no source has, in full or by its initials. */
export function findAbsentName(match: Match, index: SourceIndex): string | undefined {
  if (!capitalsMarkNames(match)) return undefined;
  const label = /^[^:.]{0,50}:/.exec(match.text)?.[0].length ?? 0;
  const absent = match.content.find((token) => {
    if (token.kind !== "name" || token.start < label || token.shown.length < 3 || index.hasLike(token.key))
      return false;
    const spelledOut = /\p{Lu}\p{Ll}+(?: (?:of )?\p{Lu}\p{Ll}+)+/gu;
    const whole = [...match.text.matchAll(spelledOut)].find(
      ({ 0: name, index: at }) => at <= token.start && token.end <= at + name.length,
    );
    return !whole || !index.has(whole[0].replace(/^The |\P{Lu}/gu, "").toLowerCase());
  });
  return notInSources(absent);
}
