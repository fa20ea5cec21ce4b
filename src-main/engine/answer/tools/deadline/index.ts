import { hasYear } from "../../../text/facts/dates.ts";
import { wordsOf } from "../../../text/facts/days.ts";
import { blankOut } from "../../../text/ranges.ts";
import { terms } from "../../../text/terms.ts";
import type { Finding } from "../../evidence.ts";
import { searchAlso } from "../search/index.ts";
import type { Tool } from "../types.ts";
import { workingOf } from "./find.ts";
import { countFrom, rulesIn } from "./rules.ts";

const ASKS_NO_MORE = new Set(terms("what's date day deadline work out calculate please"));

/** "What is 90 days before 12 May 2008?" needs no file. */
function fromRequest(text: string): Finding | undefined {
  const [rule, another] = rulesIn(text);
  const date = rule?.date;
  if (!date || another || date.otherDay || !hasYear(date.day)) return undefined;
  const rest = blankOut(text, [{ start: rule.subject.length, end: date.end }]);
  const isAll = text.slice(date.start, date.end) === rule.event && terms(rest).every((term) => ASKS_NO_MORE.has(term));
  const to = isAll ? countFrom(date.day, rule) : undefined;
  if (!to) return undefined;
  const working = workingOf({ steps: [{ ...rule, from: date.day, to }] });
  return { statement: { method: "reply", found: true, text: `**${wordsOf(to)}**: ${working}.` } };
}

/** A rule in a file is worked out whichever tool searches for it: see `find.ts`. */
export const deadline: Tool = {
  name: "deadline",
  purpose: "works out the day on which a term, a guarantee or a time limit ends.",
  examples: [{ request: "last day to appeal the fine", text: "When is the last day to appeal the fine?" }],
  call: async ({ text }, context) => fromRequest(context.question.text) ?? searchAlso(text, context),

  async claim(text) {
    const finding = fromRequest(text);
    return finding && { run: async () => finding, isExact: true };
  },
};
