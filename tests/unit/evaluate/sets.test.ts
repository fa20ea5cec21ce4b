import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fileFinder } from "../../../src-main/engine/evaluate/sets/file-names.ts";
import { placesOf } from "../../../src-main/engine/evaluate/sets/locate.ts";
import { readReply } from "../../../src-main/engine/evaluate/sets/model-reply.ts";
import { parseQuestionFile, writeQuestionFile } from "../../../src-main/engine/evaluate/sets/question-file.ts";
import { split } from "../../../src-main/engine/evaluate/trial/trial.ts";
import { toCsv } from "../../../src-main/engine/support/csv.ts";

describe("question files", () => {
  test("may have a byte order mark, blank lines, nulls, numbers for ids, and fields of their own", async () => {
    const text =
      '\uFEFF{"id":7,"question":"A?","answers":null,"topic":1}\r\n\r\n{"question":"B?","evidence":[{"file":"b"}]}';
    const questions = await parseQuestionFile(text);
    expect(questions).toEqual([
      { id: "7", question: "A?", evidence: [] },
      { id: "line-3", question: "B?", evidence: [{ file: "b" }] },
    ]);
    expect(await parseQuestionFile(writeQuestionFile(questions))).toEqual(questions);
  });

  test.each([
    ["{", /Line 3: it is not valid JSON/],
    ["[]", /Line 3: it is not a JSON object/],
    ['{"question":"B?","evidence":[{"file":"b","page":0}]}', /Line 3: evidence\[0\]\.page/],
    ['{"id":"a","question":"B?"}', /Line 3: an earlier line has the id "a"/],
  ])("a bad line is named: %s", async (line, message) => {
    await expect(parseQuestionFile(`{"id":"a","question":"A?"}\n\n${line}`)).rejects.toThrow(message);
  });

  const RENT = { question: "When, and how much?", answer: "900", file: "lease.pdf", page: 2 };
  test.each([
    ["a JSON list", JSON.stringify([RENT, RENT], null, 2)],
    ["a list inside an object", JSON.stringify({ questions: [RENT, RENT] })],
    ["objects over several lines", `${JSON.stringify(RENT, null, 2)}\n${JSON.stringify(RENT, null, 2)}`],
    ["CSV", `Question,Expected answer,Notes,File,Page\r\n${'"When, and how much?",900,x,lease.pdf,2\r\n'.repeat(2)}`],
    ["CSV with semicolons", `question;answer;source;page\n${"When, and how much?;900;lease.pdf;2\n".repeat(2)}`],
  ])("may be %s, with `answer` and one place", async (_, text) => {
    const expected = { question: RENT.question, answers: ["900"], evidence: [{ file: "lease.pdf", page: 2 }] };
    expect(await parseQuestionFile(text)).toMatchObject([expected, expected]);
  });

  test.each(["1. Who, and when?\n\n- Why?", '["Who, and when?", "Why?"]', "Question\nWho, and when?\nWhy?"])(
    "may be a plain list: %j",
    async (text) => {
      expect((await parseQuestionFile(text)).map(({ question }) => question)).toEqual(["Who, and when?", "Why?"]);
    },
  );

  test("none and too many are refused", async () => {
    await expect(parseQuestionFile("\n")).rejects.toMatchObject({ code: "invalid" });
    await expect(parseQuestionFile("{}\n".repeat(5001))).rejects.toMatchObject({ code: "too-large" });
  });
});

describe("evidence", () => {
  test("a name inside a source beats the end of a longer path", async () => {
    const files = ["/s/a.txt", "/s/old/a.txt", "/s/x/b.txt", "/s/y/b.txt", "/s/cafe\u0301.md"].map((path) => ({
      path,
    }));
    const find = await fileFinder(files as never, [{ path: "/s", kind: "folder", offline: false, files: 5 }]);
    const counts = ["a.txt", "old\\a.txt", "./a.txt", "b.txt", "café.md", "ld/a.txt", "../s/a.txt"].map(
      (name) => find(name).length,
    );
    expect(counts).toEqual([1, 1, 1, 2, 1, 0, 0]);
    expect(find("a.txt")).toEqual([{ path: "/s/a.txt" }]);
  });

  test("a quote is found whatever its case, spaces and punctuation", () => {
    expect(placesOf('the "Fee" (net) is', "So: The “fee”\nnet, is due.")).toEqual([{ start: 4, end: 21 }]);
    expect(placesOf(".*", "anything")).toEqual([]);
  });

  test("any stretch of a text is found in it", () => {
    const anyWords = fc.array(fc.string({ unit: "grapheme", minLength: 1, maxLength: 6 }), {
      maxLength: 150,
      size: "max",
    });
    const holds = fc.property(anyWords, (words) => {
      const quote = `first ${words.join(" ")} last`;
      expect(placesOf(quote, `Before. ${quote} after.`)).toEqual([{ start: 8, end: 8 + quote.length }]);
    });
    fc.assert(holds, { seed: 4, numRuns: 40 });
  });
});

describe("a model's question", () => {
  const fact = "The Orme tramway was opened in 1902 by the town council.";
  const read = (reply: string) => readReply(reply, fact, fact);
  const question = "When was the Orme tramway opened?";

  test("keeps its short answer only if the fact holds it", () => {
    expect(read(`**Question:** ${question}\n**Answer:** 1902.`)).toEqual({ question, answer: "1902" });
    expect(read(`Question: ${question}\nAnswer: 1887`)).toBeUndefined();
    expect(read(`Question: ${question}`)).toEqual({ question, answer: fact });
  });

  test.each([
    fact,
    "When was the Selby lighthouse built?",
    "What does the text say of the Orme tramway?",
    "Was the Orme tramway opened in 1902?",
    "Which tramway tramway tramway opened opened?",
    "Why was the Orme tramway opened in 1902 by the town council?",
  ])("is dropped: %s", (reply) => expect(read(`Question: ${reply}`)).toBeUndefined());
});

test("the halves of a trial share no question, whatever the order and the repeats", () => {
  const targets = [{ version: "a", places: [] }];
  const questions = Array.from({ length: 21 }, (_, at) => ({
    id: `${at}`,
    question: `Q${at}?`,
    evidence: [],
    targets,
  }));
  const { choosing, heldOut } = split(questions);
  expect([choosing.length, new Set([...choosing, ...heldOut]).size]).toEqual([10, 21]);
  expect(split([...questions.toReversed(), ...questions])).toEqual({ choosing, heldOut });
  expect(() => split(questions.slice(10))).toThrow(/needs 12/);
});

test("cells that could be formulas stay text", () => {
  expect(toCsv([["=1+1", " @A1", "-x", 'a "b",\nc', -0.5, undefined, true]])).toBe(
    `\uFEFF"'=1+1","' @A1","'-x","a ""b"",\nc",-0.5,,true\r\n`,
  );
});
