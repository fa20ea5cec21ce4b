// The parties of a contract, from its opening.
import { GUESS, type Stated } from "./form.ts";

const OPENING_CHARACTERS = 5000;
const FARTHEST_APART = 700;
const BETWEEN = /\b(?:between|among|zwischen|entre|tra|tussen)\b(?: les soussignés)?[\s:]+/giu;
const AND = String.raw`(?:and|AND|And|und|et|ET|y|e|en)\b[\s:,-]*`;
/** What a contract will call a party: `("the Tenant")`. */
const ROLE = /\([^()]*["“„«'‘][^()]*\)|["“«]the \p{Lu}\p{L}+["”»]/u;
/** A name runs up to its description, its role or its address. A legal form is part of it. */
const NAME =
  /^(?:\(?\d[.)]\s*)?((?:the )?\p{L}[^\s,;("“]*(?:(?:,(?= (?:Inc|INC|LLC|L\.?L?\.?P|Ltd|LTD|S\.A|N\.A)\b))? (?:\p{Lu}[^\s,;("“]*|&|(?:von|van|de|der)(?= \p{Lu})))*)/u;

function nameAt(text: string): string | undefined {
  const run = NAME.exec(text.replaceAll("\u00a0", " "))?.[1] ?? "";
  // A name in capitals ends where its address starts.
  const name = /^[^\p{Ll}]{12,}(?= \p{Lu}\p{Ll}{3})/u.exec(run)?.[0] ?? run;
  // "Each of" and "the Parties" name nobody.
  return /^\p{Lu}/u.test(name) || /^\S*[\d-]\S*/.test(name) || /^the \p{Lu}\S* \p{Lu}/u.test(name) ? name : undefined;
}

function pairAfter(text: string, start: number, from: number): Stated<string> | undefined {
  const rest = text.slice(from, from + FARTHEST_APART);
  const first = nameAt(rest);
  if (!first) return undefined;
  const role = ROLE.exec(rest);
  const links = [...rest.matchAll(new RegExp(String.raw`\s${AND}`, "g"))].filter(
    ({ index }) => index >= first.length && !/\([^)]*$/.test(rest.slice(0, index)),
  );
  // An "and" in the first party's description or address comes before its role.
  const afterRole = links.find(({ index }) => role && index >= role.index + role[0].length);
  const link = afterRole && !/\)\.\s/.test(rest.slice(0, afterRole.index)) ? afterRole : links[0];
  const at = link ? from + link.index + link[0].length : 0;
  const second = link && nameAt(text.slice(at, at + FARTHEST_APART));
  if (!link || !second || second === first) return undefined;
  const secondRole = ROLE.exec(text.slice(at, at + FARTHEST_APART / 2));
  const hasRoles = role !== null && role.index < link.index && secondRole !== null;
  const end = at + (secondRole ? secondRole.index + secondRole[0].length : second.length);
  const isAll = !new RegExp(String.raw`^[\s,;]*${AND}(?:\(?\d[.)]\s*)?\p{Lu}`, "u").test(text.slice(end, end + 30));
  // The last full stop is the sentence's, unless it shortens a legal form.
  const value = `${first} and ${second.replace(/(?<=\p{L}{4}|\.)(?<!Corp)\.$/u, "")}`;
  const isLabelled =
    hasRoles &&
    /^(?:the )?\p{Lu}/u.test(second) &&
    isAll &&
    rest.slice(0, link.index).split(ROLE).length <= 2 &&
    !/^among/i.test(text.slice(start));
  return { value, text: value, start, end, doubt: isLabelled ? undefined : GUESS };
}

/** "Between A (the "Seller") and B (the "Buyer")". Without the roles that label them, it is a guess. */
export function contractPartiesIn(text: string): Stated<string> | undefined {
  const found = [...text.slice(0, OPENING_CHARACTERS).matchAll(BETWEEN)].flatMap(
    ({ 0: word, index }) => pairAfter(text, index, index + word.length) ?? [],
  );
  return found.find(({ doubt }) => !doubt) ?? found[0];
}
