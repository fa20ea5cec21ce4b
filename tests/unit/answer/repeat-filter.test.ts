import { expect, test } from "vitest";
import { RepeatFilter } from "../../../src-main/engine/answer/write/repeat-filter.ts";

function filtered(text: string) {
  const filter = new RepeatFilter();
  const shown = (text.match(/ ?\w+|./gs) ?? []).map((token) => filter.pass(token)).join("") + filter.rest();
  return { shown, looping: filter.looping };
}

const RENT = "The rent is due on the first of the month.";

test("a loop ends before its first repeat is shown", () => {
  expect(filtered(`${RENT} ${RENT} ${RENT}`)).toEqual({ shown: RENT, looping: true });
  const list = filtered(`1. ${RENT}\n2. ${RENT}\n3. ${RENT}`);
  expect([list.shown.trim(), list.looping]).toEqual([`1. ${RENT}`, true]);
});

test("a phrase that stutters is ended", () => {
  const { shown, looping } = filtered(`It is ${"very, ".repeat(50)}`);
  expect(looping).toBe(true);
  expect(shown.length).toBeLessThan(60);
});

test.each([
  `${RENT} The rent is due by transfer.`,
  `In Leeds: ${RENT}\n\n1. Yes.\n2. Yes.\n3. It costs 1.5 or 1.5.`,
  "| Name | Paid |\n|------------|------------|\n| n/a | n/a | n/a | n/a | n/a | n/a | n/a |",
  "```\nconsole.log('the same line, twice over');\nconsole.log('the same line, twice over');\n```",
])("text that only looks alike passes whole", (text) =>
  expect(filtered(text)).toEqual({ shown: text, looping: false }),
);
