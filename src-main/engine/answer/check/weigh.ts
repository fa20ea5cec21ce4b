import { ENTAILED, type Inquiry, mostAgainst, type Reading } from "./entailment.ts";
import { contradiction, type Fault, noSource } from "./fault.ts";
import { hasMeaning, type Token, tokenize } from "./tokens.ts";

/** Under this chance of entailment a claim is marked. The checker is shy of free rewording, so it lies far under a half. */
const LEAST_ENTAILMENT = 0.12;
const CONTRADICTED = 0.7;
/** A claim with this share of its words from one sentence is no rewording, so it must be entailed outright. */
const COPIED = 0.8;
/** The checker also calls unrelated text a contradiction, so the sentence must have this share of the claim's words. */
const SAME_SUBJECT = 0.5;
/** A claim with no more words than this leans on its question or its list. */
const FRAGMENT = 3;
/** So many words announce a calculation, "together came to", and need no source. */
const WORDS_OF_A_CALCULATION = 2;

const NOT_SAID = noSource("The passages that were read do not say this.");

/** The letter of a code such as "H26" counts too. */
function isPartOfFigure(token: Token): boolean {
  return (
    !hasMeaning(token) ||
    token.kind === "number" ||
    token.kind === "date" ||
    !/\p{L}{2}|[^\0-\u024f]/u.test(token.shown)
  );
}

/** Why a claim is marked, given what the checker made of it. Nothing, if it stands. */
export async function faultIn(
  readings: readonly Reading[],
  inquiry: Inquiry,
  isComputed: boolean,
): Promise<Fault | undefined> {
  const { claim, cover } = inquiry;
  const { sentences, size, copied, onSubject, missing, isAsked } = cover;
  const [first] = readings;
  if (!first) return NOT_SAID;
  // Bare figures have been checked exactly. All that is left is whether they are for what was asked.
  if (missing === 0 && tokenize(claim).every(isPartOfFigure))
    return isComputed || isAsked ? undefined : noSource("The sources give this figure for something else.");
  const isRow = sentences[0]?.cells !== undefined;
  const isProse = size > FRAGMENT && !isRow && !isComputed;
  const entails = Math.max(...readings.map((reading) => reading.entails));
  // The checker leans to what it believes of the world, so the fewer of a claim's words have a source, the more is asked.
  const needed = isProse && copied >= COPIED ? ENTAILED : Math.max(LEAST_ENTAILMENT, (missing / (size || 1)) ** 2);
  if (entails >= Math.min(needed, ENTAILED)) return undefined;
  const isContradicted = first.contradicts >= CONTRADICTED && !(isRow && isComputed);
  if (isContradicted && onSubject >= SAME_SUBJECT)
    return contradiction("The source says otherwise.", ...(await mostAgainst(first, inquiry)));
  // The checker was trained on sentences. Of a fragment, a row or a sum it often says nothing either way.
  return isProse || isContradicted || missing > (isComputed ? WORDS_OF_A_CALCULATION : 0) ? NOT_SAID : undefined;
}
