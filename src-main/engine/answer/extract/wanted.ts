import type { Column } from "../../../../src-shared/contract/columns.ts";

/** What a value looks like. A `period` is a number with a unit of time. */
export type Shape = "text" | "name" | "number" | "period" | "amount" | "date" | "yes-no" | "choice" | "tone";

export interface Wanted {
  question: string;
  shape: Shape;
  /** Whether a sentence without such a value is no answer. Not where the shape is only a guess from the wording. */
  isStrict: boolean;
  choices: string[];
}

/** By the way in which an English question opens. The first that fits holds. */
const OPENINGS: [RegExp, Shape][] = [
  [/^(?:is|are|was|were|does|do|did|has|have|can|may|must|will|shall)\b/i, "yes-no"],
  [/\bhow (?:long|often|much (?:notice|time))\b|\bhow many (?:\w+ )?(?:hours|days|weeks|months|years)\b/i, "period"],
  [
    /^when\b|^(?:by |on )?(?:what|which) (?:(?:is|was) (?:the|its) )?(?:\w+ ){0,2}(?:date|day|year|deadline)\b/i,
    "date",
  ],
  [/^what (?:is|was) (?:the|its|my|our) (?:\w+ ){0,2}(?:term|period|duration)\b(?! (?!of|in|for)\w)/i, "period"],
  [/\bhow many\b|^what (?:percent|share)/i, "number"],
  [
    /\bhow much\b|^what (?:is|was) (?:the|its|my|our) (?:\w+ ){0,2}(?:total|amount|price|cost|fee|sum|rent|salary)\b/i,
    "amount",
  ],
  [/^(?:\w+ )?(?:who|whom|whose|where|which)\b|\bname of\b/i, "name"],
];

export function wantedBy({ question, type, choices = [] }: Omit<Column, "name">): Wanted {
  const guess = OPENINGS.find(([opening]) => opening.test(question))?.[1] ?? "text";
  const refines = (type === "text" && guess === "name") || (type === "number" && guess === "period");
  const shape = type === undefined || refines ? guess : type;
  const isStrict = type === "number" || type === "amount" || type === "date";
  return { question: question.replace(/\s+/g, " "), shape, isStrict, choices: type === "choice" ? choices : [] };
}
