import { distinctBy, sum } from "../../support/lists.ts";
import { termSpans, terms } from "../../text/terms.ts";
import { meansFiles, topicTerms } from "../file-words.ts";
import { SCORES, type ScoredSentence } from "./candidates.ts";
import { labelOf, valuesOf } from "./file-sentences.ts";
import { GUESS, SEVERAL_VALUES } from "./form.ts";
import type { Answered } from "./types.ts";
import { isFigure, type WrittenValue } from "./values.ts";
import type { Wanted } from "./wanted.ts";

export const LOOSE_MATCH = "Its sentence fits the question only loosely.";
/** A value follows its label more often than it leads it. */
const BEFORE_COUNTS = 3;
const NEAR_CHARACTERS = 30;
/** A value that is this close to being as near is a rival. */
const RIVAL_SHARE = 0.75;

type Narrowed = Pick<Answered, "value" | "warning">;

/** The value that stands nearest to the question's words. */
function nearest(values: readonly WrittenValue[], text: string, asked: ReadonlySet<string>): Narrowed | undefined {
  const anchors = termSpans(text).filter((term) => asked.has(term.text));
  const pull = ({ start, end }: WrittenValue): number =>
    sum([...asked], (word) => {
      const gaps = anchors
        .filter((anchor) => anchor.text === word)
        .map((anchor) => (anchor.start < end ? Math.max(0, start - anchor.end) : (anchor.start - end) * BEFORE_COUNTS));
      return 1 / (1 + Math.min(...gaps) / NEAR_CHARACTERS);
    });
  const byPull = values.toSorted((a, b) => pull(b) - pull(a));
  const [best, next] = distinctBy(byPull, ({ text, typed }) => typed ?? text);
  const isRivalled = best && next && pull(next) >= pull(best) * RIVAL_SHARE;
  return best && { value: best.text, warning: isRivalled ? SEVERAL_VALUES : undefined };
}

function narrowed({ question, shape, choices }: Wanted, best: ScoredSentence): Narrowed | undefined {
  const asked = new Set(terms(question));
  const text = best.body;
  if (shape === "yes-no") return undefined;
  if (shape === "choice") {
    const isNamed = (choice: string): boolean =>
      terms(choice).length > 0 && terms(choice).every((term) => best.terms.has(term));
    const [value, another] = choices.filter(isNamed);
    return value && !another ? { value } : undefined;
  }
  if (isFigure(shape)) return nearest(valuesOf(best, shape), text, asked);
  const { label = "", value = "" } = labelOf(best) ?? {};
  if (terms(label).some((term) => asked.has(term))) return { value };
  const isNews = (name: WrittenValue): boolean =>
    name.start >= best.ownWordsAt &&
    !terms(name.text).some(meansFiles) &&
    terms(name.text).some((term) => !asked.has(term));
  return nearest(best.names?.filter(isNews) ?? [], best.text, asked);
}

/** Whether all that stands before a value, or heads its sentence, is in the question: "Rent: €900", "The rent is €900". */
function hasOwnLabel(value: string, { shown, text, ownWordsAt }: ScoredSentence, { question, shape }: Wanted): boolean {
  const [asked, topic] = [new Set(terms(question)), topicTerms(question)];
  // A heading tells what a sentence is about, and not which of its names is meant.
  const headings = isFigure(shape) ? [shown.split(": ", 2).slice(0, -1).join(), text.slice(0, ownWordsAt)] : [];
  return [
    shown
      .slice(0, Math.max(0, shown.indexOf(value)))
      .split(": ")
      .findLast(Boolean) ?? "",
    ...headings,
  ]
    .map((label) => terms(label).filter((term) => !/^\d/.test(term)))
    .some((own) => own.every((term) => asked.has(term)) && own.some((term) => topic.includes(term)));
}

/** The best sentence, narrowed to its date, amount or name. Nothing, where no sentence says what is asked. */
export function findByQuotes(wanted: Wanted, [best]: readonly ScoredSentence[]): Answered | undefined {
  if (!best || best.score < SCORES.stated) return undefined;
  const short = narrowed(wanted, best);
  if (!short && wanted.isStrict) return undefined;
  const guess = short && hasOwnLabel(short.value, best, wanted) ? undefined : GUESS;
  return {
    value: short?.value ?? best.body,
    quotes: [best],
    by: "quotes",
    warning: best.isClear ? (short?.warning ?? guess) : LOOSE_MATCH,
  };
}
