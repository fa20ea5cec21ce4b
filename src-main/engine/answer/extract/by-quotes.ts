import { distinctBy, sum } from "../../support/lists.ts";
import { termSpans, terms } from "../../text/terms.ts";
import { meansFiles } from "../file-words.ts";
import { SCORES, type ScoredSentence } from "./candidates.ts";
import { labelOf } from "./file-sentences.ts";
import type { Answered } from "./types.ts";
import { isFigure, valuesIn, type WrittenValue } from "./values.ts";
import type { Wanted } from "./wanted.ts";

const LOOSE_MATCH = "Its sentence fits the question only loosely.";
const SEVERAL_VALUES = "Another value in the file could be meant.";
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

function narrowed({ question, shape, choices, isStrict }: Wanted, best: ScoredSentence): Narrowed | undefined {
  const asked = new Set(terms(question));
  const text = best.body;
  if (shape === "yes-no") return undefined;
  if (shape === "choice") {
    const isNamed = (choice: string): boolean =>
      terms(choice).length > 0 && terms(choice).every((term) => best.terms.has(term));
    const [value, another] = choices.filter(isNamed);
    return value && !another ? { value } : undefined;
  }
  if (isFigure(shape)) {
    const values = valuesIn(text, shape);
    return nearest(
      values.length === 0 && isStrict && shape === "period" ? valuesIn(text, "number") : values,
      text,
      asked,
    );
  }
  const { label = "", value = "" } = labelOf(best) ?? {};
  if (terms(label).some((term) => asked.has(term))) return { value };
  const isNews = (name: WrittenValue): boolean =>
    name.start >= best.ownWordsAt &&
    !terms(name.text).some(meansFiles) &&
    terms(name.text).some((term) => !asked.has(term));
  return nearest(best.names?.filter(isNews) ?? [], best.text, asked);
}

/** The best sentence, narrowed to its date, amount or name. Nothing, where no sentence says what is asked. */
export function findByQuotes(wanted: Wanted, [best]: readonly ScoredSentence[]): Answered | undefined {
  if (!best || best.score < SCORES.stated) return undefined;
  const short = narrowed(wanted, best);
  if (!short && wanted.isStrict) return undefined;
  return {
    value: short?.value ?? best.body,
    quotes: [best],
    by: "quotes",
    warning: best.isClear ? short?.warning : LOOSE_MATCH,
  };
}
