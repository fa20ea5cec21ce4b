import { bestOf, ENTAILED, type Inquiry, mostAgainst, type Reading } from "./entailment.ts";
import { contradiction, type Fault, noSource } from "./fault.ts";
import { hasMeaning, type Token, tokenize } from "./tokens.ts";

/** Under this chance of entailment a claim is marked. The checker is shy of free rewording, so it lies far under a half. */
const LEAST_ENTAILMENT = 0.12;
const CONTRADICTED = 0.7;
/** A claim with this share of its words from one sentence is no rewording, so it must be entailed outright. */
const COPIED = 0.8;
/** The checker also calls unrelated text a contradiction, so the sentence must have this share of the claim's words. */
export const SAME_SUBJECT = 0.5;
/** A claim with no more words than this leans on its question or its list. */
export const FRAGMENT = 3;
/** So many words announce a calculation, "together came to", and need no source. */
const WORDS_OF_A_CALCULATION = 2;

const NOT_SAID = noSource("The passages that were read do not say this.");

/** Whether a claim has only numbers, dates and codes such as "H26". */
export function isBareFigure(claim: string): boolean {
  const isWord = ({ kind, shown }: Token): boolean =>
    kind !== "number" && kind !== "date" && /\p{L}{2}|[^\0-\u024f]/u.test(shown);
  return !tokenize(claim).filter(hasMeaning).some(isWord);
}

/** Why a claim is marked, given what the checker made of it. Nothing, if it stands. */
export async function faultIn(
  readings: readonly Reading[],
  inquiry: Inquiry,
  isComputed: boolean,
): Promise<Fault | undefined> {
  const { claim, cover } = inquiry;
  const { sentences, size, copied, onSubject, missing, isInRows } = cover;
  const [first] = readings;
  if (!first) return NOT_SAID;
  // Figures have been checked exactly, under their rows and columns. Such a claim says nothing more.
  const isRowCopied = isInRows && !tokenize(claim).some(({ kind }) => kind === "negation");
  if (missing === 0 && (isRowCopied || isBareFigure(claim))) return undefined;
  const isRow = sentences[0]?.cells !== undefined;
  const isProse = size > FRAGMENT && !isRow && !isComputed;
  const { entails, contradicts } = bestOf(readings);
  // The checker leans to what it believes of the world, so the fewer of a claim's words have a source, the more is asked.
  const needed = isProse && copied >= COPIED ? ENTAILED : Math.max(LEAST_ENTAILMENT, (missing / (size || 1)) ** 2);
  const isContradicted = first.contradicts >= CONTRADICTED && !(isRow && isComputed);
  if (entails >= Math.min(needed, ENTAILED) && !(isContradicted && contradicts >= CONTRADICTED)) return undefined;
  if (isContradicted && onSubject >= SAME_SUBJECT)
    return contradiction("The source says otherwise.", ...(await mostAgainst(first, inquiry)));
  // The checker was trained on sentences. Of a fragment, a row or a sum it often says nothing either way.
  return isProse || isContradicted || missing > (isComputed ? WORDS_OF_A_CALCULATION : 0) ? NOT_SAID : undefined;
}
