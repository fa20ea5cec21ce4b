import { sum } from "../../support/lists.ts";
import { termSpans, terms } from "../../text/terms.ts";
import { isRow, readable } from "../rows.ts";
import { type Candidate, SCORES } from "./candidates.ts";
import type { Answered } from "./types.ts";
import { isFigure, valuesIn, type WrittenValue } from "./values.ts";
import type { Wanted } from "./wanted.ts";

export const LOOSE_MATCH = "Its sentence fits the question only loosely.";
/** A value follows its label more often than it leads it. */
const BEFORE_COUNTS = 3;
const NEAR_CHARACTERS = 30;
const LABELLED = /^([^:|\n]{1,50})(?::| \|)\s+([^:|]+?)\.?$/;

/** The value that stands nearest to the question's words. */
function nearest(values: readonly WrittenValue[], text: string, asked: ReadonlySet<string>): WrittenValue | undefined {
  const anchors = termSpans(text).filter((term) => asked.has(term.text));
  const pull = ({ start, end }: WrittenValue): number =>
    sum([...asked], (word) => {
      const gaps = anchors
        .filter((anchor) => anchor.text === word)
        .map((anchor) => (anchor.start < end ? Math.max(0, start - anchor.end) : (anchor.start - end) * BEFORE_COUNTS));
      return 1 / (1 + Math.min(...gaps) / NEAR_CHARACTERS);
    });
  return values.toSorted((a, b) => pull(b) - pull(a))[0];
}

/** "This Agreement" and "the Company" have capitals, and are no names. */
function isNews({ text }: WrittenValue, asked: ReadonlySet<string>, defined: ReadonlySet<string>): boolean {
  return terms(text).some((term) => !asked.has(term) && !defined.has(term));
}

function narrowed({ question, shape, choices }: Wanted, best: Candidate): string | undefined {
  const asked = new Set(terms(question));
  const text = isRow(best.text) ? readable(best.text, best.passage.columns) : best.text;
  if (shape === "choice") {
    const named = choices.filter(
      (choice) => terms(choice).length > 0 && terms(choice).every((term) => best.terms.has(term)),
    );
    return named.length === 1 ? named[0] : undefined;
  }
  if (isFigure(shape)) {
    const values = valuesIn(text, shape);
    return nearest(values.length > 0 ? values : valuesIn(text, "number"), text, asked)?.text;
  }
  if (shape === "yes-no") return undefined;
  const [, label = "", rest] = LABELLED.exec(text) ?? [];
  if (terms(label).some((term) => asked.has(term))) return rest;
  const names = valuesIn(text, shape).filter((name) => name.start >= best.bodyAt && isNews(name, asked, best.defined));
  return nearest(names, text, asked)?.text;
}

/** The best sentence, narrowed to its date, amount or name. Nothing, where no sentence says what is asked. */
export function findByQuotes(wanted: Wanted, candidates: readonly Candidate[]): Answered | undefined {
  const [best] = candidates;
  if (!best || best.score < SCORES.stated) return undefined;
  const lacksValue =
    isFigure(wanted.shape) && valuesIn(best.text, wanted.shape === "period" ? "number" : wanted.shape).length === 0;
  if (lacksValue && wanted.isStrict) return undefined;
  const value = (lacksValue ? undefined : narrowed(wanted, best)) ?? readable(best.text, best.passage.columns);
  return { value, quotes: [best], by: "quotes", warning: best.score < SCORES.clear ? LOOSE_MATCH : undefined };
}
