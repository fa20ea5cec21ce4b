import fc from "fast-check";
import { expect, test } from "vitest";
import { FootnotedAnswer, withoutFootnotes } from "../../../src-shared/footnoted-answer.ts";

function answerOf(...parts: [text: string, support: string, ...quotes: string[]][]) {
  const text = parts.map(([sentence]) => sentence).join("");
  const sentences = parts.map(([sentence, support, ...quotes]) => {
    const start = text.indexOf(sentence.trim());
    return { start, end: start + sentence.trim().length, support, citations: quotes.map((quote) => ({ quote })) };
  });
  return { text, sentences };
}

function printer() {
  let output = "";
  const footnoted = new FootnotedAnswer(
    (text) => (output += text),
    ({ quote }) => quote,
  );
  return { footnoted, output: () => output };
}

test("however the text is cut and however late the verdicts come, each mark follows its sentence", () => {
  const answer = answerOf(
    ["Dr. Lee pays 1.5%.", "supported", "A"],
    [' It says "yearly."', "unsupported"],
    ["\n- Both", "supported", "B", "A"],
    ["\nDone", "none"],
  );
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 9 }), fc.boolean()), { minLength: 60, maxLength: 60 });
  fc.assert(
    fc.property(steps, (cuts) => {
      const { footnoted, output } = printer();
      const unjudged = [...answer.sentences];
      let sent = 0;
      for (const [length, judges] of cuts) {
        footnoted.hear({ type: "token", text: answer.text.slice(sent, sent + length) });
        sent += length;
        if (judges && unjudged[0]?.end <= sent) footnoted.hear({ type: "sentence", ...unjudged.shift() });
      }
      footnoted.finish(answer);
      expect(output()).toBe(
        'Dr. Lee pays 1.5%. [1] It says "yearly." [unsupported]\n- Both [2][1]\nDone\n\n[1] A\n\n[2] B',
      );
      expect(withoutFootnotes(output())).toBe(answer.text);
    }),
  );
});

test("words are written before their sentence ends", () => {
  const { footnoted, output } = printer();
  footnoted.hear({ type: "token", text: "The rent is" });
  expect(output()).toBe("The rent is");
});

test("a draft that the engine replaces is withdrawn in so many words", () => {
  const { footnoted, output } = printer();
  footnoted.hear({ type: "token", text: "It is free." });
  footnoted.finish(answerOf(["It costs 900.", "supported", "A"]));
  expect(output()).toMatch(/^It is free\.\n\n.*withdrawn.*\n\nIt costs 900\. \[1\]\n\n\[1\] A$/);
  expect(withoutFootnotes(output())).toBe("It costs 900.");
});

test("the closest quotes come last, and are no part of the answer", () => {
  const { footnoted, output } = printer();
  footnoted.finish({ ...answerOf(["It is free.", "unsupported"]), closest: [{ quote: "It costs 900." }] });
  expect(output()).toBe("It is free. [unsupported]\n\nThe closest quotes:\n\n- It costs 900.");
  expect(withoutFootnotes(output())).toBe("It is free.");
});

test("a second reading, a contradiction and a disagreement follow the text, and come off it again", () => {
  const { footnoted, output } = printer();
  const first = answerOf(["It is warm.", "unsupported"], [" It is 9.", "unsupported"]);
  footnoted.hear({ type: "token", text: first.text });
  for (const sentence of first.sentences) footnoted.hear({ type: "sentence", ...sentence });
  const [warm, nine] = first.sentences;
  footnoted.finish({
    text: first.text,
    sentences: [warm, { ...nine, text: "It is 9.", reason: "Not 9.", contradicts: [{ quote: "B" }] }],
    disagreement: [{ quote: "C", date: { day: "2024-09", from: "name" } }],
  });
  expect(output().split("\n\n")).toEqual([
    "It is warm. [unsupported] It is 9. [unsupported]",
    "Contradicted by the sources:",
    "- It is 9. (Not 9.) [1]",
    "[1] B",
    "Your files differ:",
    "- (September 2024) C",
  ]);
  expect(withoutFootnotes(output())).toBe(first.text);
});
