import { expect, test } from "vitest";
import { readConversation } from "../../../src-main/engine/search/follow-up.ts";

const asked = (...questions: string[]) => questions.map((text) => ({ role: "user" as const, text }));

test("a new year takes the place of the old, turn after turn", () => {
  const history = asked("What was the revenue in FY2020?", "and for 2021?");
  expect(readConversation("2022?", history).question).toBe("What was the revenue in FY2022?");
});

test.each([
  ["Why is it dangerous?", true],
  ["What about sharks?", true],
  ["Tell me more", true],
  ["How do bees store their honey?", false],
  ["When was Rome founded?", false],
])("whether %s leans on the turn before", (question, leans) => {
  expect(readConversation(question, asked("How does a volcano erupt?"))).toMatchObject({ question, leans });
  expect(readConversation(question).leans).toBe(false);
});
