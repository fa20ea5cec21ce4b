import { type Fault, noSource } from "./fault.ts";
import { restatesNumber } from "./figures/figure.ts";
import type { Match } from "./match.ts";
import type { SourceIndex } from "./source-index.ts";
import { impliedKeys, initialsIn, isLooseNumber, type Token } from "./tokens.ts";
import { APPROXIMATELY } from "./vocabulary.ts";

function notInSources(token: Token | undefined): Fault | undefined {
  return token && noSource(`“${token.shown}” is not in the sources.`);
}

export function isStated(number: Token, { tokens }: Match, among: Iterable<Token>): boolean {
  const approximate = APPROXIMATELY.has(tokens[tokens.indexOf(number) - 1]?.shown.toLowerCase() ?? "");
  for (const stated of among) if (stated.kind === "number" && restatesNumber(number, stated, approximate)) return true;
  return false;
}

/** Says which of a claim's numbers or dates no source has. */
export function findAbsentNumber(match: Match, index: SourceIndex): Fault | undefined {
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
export function findAbsentName(match: Match, index: SourceIndex): Fault | undefined {
  if (!capitalsMarkNames(match)) return undefined;
  const label = /^[^:.]{0,50}:/.exec(match.text)?.[0].length ?? 0;
  const absent = match.content.find((token) => {
    if (token.kind !== "name" || token.start < label || token.shown.length < 3 || index.hasLike(token.key))
      return false;
    if (
      /^\p{Lu}{3,5}s?$/u.test(token.shown) &&
      initialsIn([match.text, ...match.cited.map(({ text }) => text)].join("\n")).includes(token.key)
    )
      return false;
    const spelledOut = /\p{Lu}\p{Ll}+(?: (?:of )?\p{Lu}\p{Ll}+)+/gu;
    const whole = [...match.text.matchAll(spelledOut)].find(
      ({ 0: name, index: at }) => at <= token.start && token.end <= at + name.length,
    );
    return !whole || !index.has(whole[0].replace(/^The |\P{Lu}/gu, "").toLowerCase());
  });
  return notInSources(absent);
}
