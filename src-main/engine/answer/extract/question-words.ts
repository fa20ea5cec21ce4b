import { sum } from "../../support/lists.ts";
import { terms } from "../../text/terms.ts";
import { keysOf, tokenize } from "../check/tokens.ts";
import { topicTerms } from "../file-words.ts";
import { type FileSentence, labelOf } from "./file-sentences.ts";

/** These say what form the answer has. A file gives "30 days" without calling it a period. */
const FORM_WORDS = new Set(terms("clause provision section date dated name title number amount value period length"));
/** Beside any other word of the same rarity. */
const MINOR_WEIGHT = 0.25;
/** A sentence need not have more of a long question than its rarest few words weigh. */
const TELLING_WORDS = 3;
const LONGEST_TITLE = 80;

/** "What is the date of the agreement?" asks about the file itself, and not about anything that it deals with. */
export function asksOfTheFile(question: string): boolean {
  return topicTerms(question).every((term) => FORM_WORDS.has(term));
}

/** A question's words, weighed by their rarity in one file. */
export class QuestionWords {
  /** "The date of the invoice" has no topic but the file itself. */
  readonly isAboutItself: boolean;
  readonly #all: ReadonlySet<string>;
  readonly #weighed: { term: string; weight: number }[];
  readonly #major: string[];
  readonly #total: number;
  readonly #names: string[];

  constructor(question: string, title: string, sentences: readonly FileSentence[]) {
    const holders = (term: string): number => sum(sentences, (sentence) => Number(sentence.terms.has(term)));
    const [{ text: opening = "" } = {}] = sentences;
    const naming = new Set(terms(`${title} ${opening.length <= LONGEST_TITLE ? opening : ""}`));
    const isMinor = (term: string): boolean => FORM_WORDS.has(term) || term === "non" || naming.has(term);
    // "State or country" is one word, whichever of them the file has.
    const pairs = [...question.matchAll(/[\p{L}'’]+ or [\p{L}'’]+/giu)].map(([pair]) => terms(pair));
    const isSpare = (term: string): boolean =>
      holders(term) === 0 && pairs.some((pair) => pair.includes(term) && pair.some(holders));
    const topic = [...new Set(topicTerms(question))];
    this.#major = topic.filter((term) => !isMinor(term) && !isSpare(term));
    this.isAboutItself = topic.every(isMinor);
    this.#all = new Set(terms(question));
    this.#weighed = topic
      .filter((term) => !isSpare(term))
      .map((term) => ({
        term,
        weight: Math.log(1 + sentences.length / (1 + holders(term))) * (isMinor(term) ? MINOR_WEIGHT : 1),
      }))
      .sort((a, b) => b.weight - a.weight);
    this.#total = sum(this.#weighed.slice(0, TELLING_WORDS), ({ weight }) => weight) || 1;
    // "The Receiving Party" is a role, which the file may call something else.
    this.#names = tokenize(question.replace(/\b(?:the|this)(?: \p{Lu}\p{Ll}+)+\b(?! of\b)/gu, ""))
      .filter(({ kind, shown }) => kind === "name" || /^\d/.test(shown))
      .map(({ key }) => key);
  }

  /** From 0 to 1. */
  shareIn(sentence: FileSentence): number {
    return Math.min(1, sum(this.#weighed, ({ term, weight }) => (sentence.terms.has(term) ? weight : 0)) / this.#total);
  }

  /** Whether a line of a form is labelled with the question's words and no others. */
  labels(sentence: FileSentence): boolean {
    const label = terms(labelOf(sentence)?.label ?? "");
    return label.length > 0 && label.every((term) => this.#all.has(term));
  }

  /** Whether a sentence has all the words that matter, and they are too many for chance. */
  areAllIn(sentence: FileSentence): boolean {
    return this.#major.length > 1 && this.#major.every((term) => sentence.terms.has(term));
  }

  /** A title such as "Invoice" has the question's words, and answers nothing. */
  areAllThereIs({ body }: FileSentence): boolean {
    return terms(body).every((term) => this.#all.has(term));
  }

  lacksAName({ shown }: FileSentence): boolean {
    const known = this.#names.length > 0 ? keysOf(shown) : undefined;
    return this.#names.some((name) => !known?.has(name));
  }
}
