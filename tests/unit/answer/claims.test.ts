import fc from "fast-check";
import { expect, test } from "vitest";
import { splitClaims } from "../../../src-main/engine/answer/check/claims.ts";
import { escapeMarkdown, plainText } from "../../../src-main/engine/answer/markdown.ts";

const claims = (markdown: string) =>
  splitClaims(markdown).map(({ start, end, statement }) => [markdown.slice(start, end), statement !== ""]);

test("list items, table rows and code are claims; headings and a table's head state nothing", () => {
  const code = "```sh\nmake all. Then rest.\n```";
  const markdown = `## Costs\n\nRent is **£900**. It rises in May.\n\n1. Pay Dr. Lee.\n   - By card\n\n| Item | Cost |\n|---|---|\n| Rent | 900 |\n\n${code}\n> Done.`;
  expect(claims(markdown)).toEqual([
    ["## Costs", false],
    ["Rent is **£900**.", true],
    ["It rises in May.", true],
    ["Pay Dr. Lee.", true],
    ["By card", true],
    ["Item | Cost", false],
    ["Rent | 900", true],
    [code, true],
    ["Done.", true],
  ]);
});

test.each([
  "Sure!",
  "I hope this helps.",
  "Would you like more?",
  "The sources do not mention a deposit.",
  "I don't know.",
  "The sources say nothing about parking.",
  "Hi [Name],",
  "Sehr geehrte Frau Reyes,",
  "Mit freundlichen Grüßen",
  "Cordialement,",
  "Die Dokumente erwähnen keine Kaution.",
  "Les sources ne précisent pas le loyer.",
  "Las fuentes no mencionan la fianza.",
  "В документах не указан залог.",
  "资料中没有提到押金。",
])("%s states nothing", (sentence) => expect(claims(sentence)).toEqual([[sentence, false]]));

test("a quiz's options and a signature state nothing, and a line that only looks like one does", () => {
  expect(
    claims("1. Who fires the kiln?\n\n   A) Una\n   B) Halvard\n\nThanks,\nSam Okafor").filter(([, states]) => states),
  ).toEqual([]);
  for (const line of [
    "- Pets,",
    "The rent is £900,",
    "Der Vertrag erlaubt keine Haustiere.",
    "Breakfast is not provided.",
  ])
    expect(claims(line)[0][1], line).toBe(true);
});

test("half an answer is still a claim", () => {
  expect(splitClaims("It costs £145, but the sources do not say who pays.")[0].statement).toBe("It costs £145");
  expect(splitClaims("I'm sorry, but the sources do not say.")[0].statement).toBe("");
});

test("a pointer to a source is no fact, but an article's number is", () => {
  expect(splitClaims("Article 34 bans it (Passage 2) [1].")[0].statement.match(/\d+/g)).toEqual(["34"]);
});

test("claims of any Markdown lie in order inside it", () => {
  const piece = fc.constantFrom(
    "One two. ",
    "Три",
    "\n",
    "\r\n",
    "```",
    "- ",
    "1. ",
    "| a ",
    "|",
    "# ",
    "**",
    " ",
    "好。",
    "\\",
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
      const markdown = pieces.join("");
      let done = 0;
      for (const { start, end } of splitClaims(markdown)) {
        expect(start).toBeGreaterThanOrEqual(done);
        expect(end).toBeGreaterThan(start);
        done = end;
      }
      expect(done).toBeLessThanOrEqual(markdown.length);
    }),
  );
});

test("escaped text reads back as it was", () => {
  const text = "1. *a* [b](c) <d> `e` snake_case _f_ \\ &amp;";
  expect(plainText(escapeMarkdown(text))).toBe(text);
});
