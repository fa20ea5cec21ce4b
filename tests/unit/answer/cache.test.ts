import { expect, test } from "vitest";
import { sameQuestionKey } from "../../../src-main/engine/answer/cache.ts";

const QUESTION = "What is the US rent for 2021?";

test.each(["what is the US rent for 2021", "What's the  US rent for 2021 ?", "Please, what is the US rent for 2021?"])(
  "%s is the same question",
  (other) => expect(sameQuestionKey(other)).toBe(sameQuestionKey(QUESTION)),
);

test.each([
  "What is the US rent for 2022?",
  "What is the US rent for 20.21?",
  "What is the UK rent for 2021?",
  "What is the us rent for 2021?",
  "What is not the US rent for 2021?",
  "What was the US rent for 2021?",
])("%s is another question", (other) => expect(sameQuestionKey(other)).not.toBe(sameQuestionKey(QUESTION)));
