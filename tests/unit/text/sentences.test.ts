import fc from "fast-check";
import { expect, test } from "vitest";
import { splitSentences } from "../../../src-main/engine/text/sentences.ts";

const texts = (text: string) => splitSentences(text).map((sentence) => sentence.text);

test.each([
  ["abbreviations", ["Dr. Smith paid Acme Inc. on Jan. 5.", "The U.S. Army left, e.g. Unit 4."]],
  ["a name that ends a sentence", ["He joined Acme Inc.", "The pay was good."]],
  ["initials", ["J. K. Rowling wrote it.", "Really?", "Yes!"]],
  ["decimals and versions", ["It costs $3.50 in v1.2.3.", "See example.com for more."]],
  ["quotes and references", ['She said "Stop."', "They did.[12]", "Then it rained."]],
  ["a sentence that starts in lower case", ["Cells divide.", "mRNA is made first."]],
  [
    "a day before its month",
    ["Bis zum 31. März ist zu zahlen.", "Seit 1. April 2025 gilt das.", "Frist: 15. Okt. 2025."],
  ],
  [
    "other ordinals",
    ["Die Wohnung liegt im 3. Stock.", "Vom 1. bis 5. Tag gilt Satz 2.", "Er wurde der 4.", "Das war gut."],
  ],
  ["a number that ends a sentence", ["Sales fell to 31.", "April was better.", "Es waren 12.", "Alle kamen."]],
  ["amounts", ["Es kostet 3 Mio. Euro oder Fr. 500.", "Es waren 2 Mrd.", "Die Zahl steigt."]],
  ["Hindi and Arabic", ["यह घर है।", "هل هذا بيت؟", "نعم."]],
])("%s", (_, sentences) => {
  expect(texts(sentences.join(" "))).toEqual(sentences);
});

test("Chinese and Japanese need no spaces", () => {
  expect(texts("你好。「再见！」明日は？")).toEqual(["你好。", "「再见！」", "明日は？"]);
});

test("Thai ends a sentence at a space, once it is long enough to be one", () => {
  const sentence = "กรุงเทพมหานคร เป็นเมืองหลวงและนครที่มีประชากรมากที่สุดของประเทศไทย";
  expect(texts(`${sentence} ${sentence}`)).toEqual([sentence, sentence]);
});

test("a line of a list is a sentence, with its marker", () => {
  expect(texts("Bring:\n1. A tent\n2. Food. And water\n- a map")).toEqual([
    "Bring:",
    "1. A tent",
    "2. Food.",
    "And water",
    "- a map",
  ]);
});

test("a wrapped line goes on", () => {
  expect(texts("This line is long enough to have been wrapped by an editor at\nthe margin. Next.")).toHaveLength(2);
});

test("sentences hold every character but spaces, in order", () => {
  const part = fc.oneof(
    fc.constantFrom(". ", "\n", "。", "? ", " ", "Dr.", "A", "word"),
    fc.string({ unit: "binary" }),
  );
  fc.assert(
    fc.property(fc.array(part), (parts) => {
      const text = parts.join("");
      for (const sentence of splitSentences(text)) expect(sentence.text).toBe(text.slice(sentence.start, sentence.end));
      expect(texts(text).join("").replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
    }),
  );
});
