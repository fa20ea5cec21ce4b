import fc from "fast-check";
import { expect, test } from "vitest";
import { splitDocument } from "../../../src-main/engine/library/passages/split.ts";
import { isEncoded } from "../../../src-main/engine/library/passages/worth-embedding.ts";
import type { Block, Document } from "../../../src-shared/document.ts";
import { blockOffsets, documentText } from "../../../src-shared/document-text.ts";

const countTokens = (text: string) => text.match(/\p{L}{1,5}|\S/gu)?.length ?? 0;
const options = { maxTokens: 100, windowTokens: 120, countTokens };
const split = (blocks: Block[], rest: Partial<Document> = {}) =>
  splitDocument({ title: "", format: "text", blocks, ...rest }, options);
const paragraph = (text: string): Block => ({ kind: "paragraph", text });
const prose = (subject: string, sentences: number) =>
  Array.from({ length: sentences }, (_, n) => `Point ${n} on ${subject} is made here.`).join(" ");

const anyText = fc
  .array(
    fc.oneof(
      fc.constantFrom(
        "word ",
        "End. ",
        "\n",
        "x".repeat(700),
        "😀".repeat(90),
        "12 | ",
        "中".repeat(50),
        prose("it", 9),
      ),
      fc.string({ unit: "binary", minLength: 1 }),
    ),
    { minLength: 1 },
  )
  .map((parts) => parts.join(""));
const anyBlocks = fc.array(
  fc.record({
    kind: fc.constantFrom("heading", "paragraph", "item", "row", "code", "note"),
    text: anyText,
    page: fc.integer({ min: 1, max: 2 }),
    level: fc.integer({ min: 1, max: 3 }),
  }),
);

test("passages hold the whole text once, keep to their page and fit the window", () => {
  fc.assert(
    fc.property(anyBlocks, anyText, fc.integer({ min: 32, max: 200 }), (blocks, title, maxTokens) => {
      const text = documentText(blocks);
      const offsets = blockOffsets(blocks);
      let covered = 0;
      for (const passage of splitDocument({ title, format: "text", blocks }, { ...options, maxTokens })) {
        expect(passage.start).toBeGreaterThanOrEqual(covered);
        expect(text.slice(covered, passage.start).trim()).toBe("");
        expect(passage.text).toBe(text.slice(passage.start, passage.end));
        expect(passage.text).not.toMatch(/\p{Cs}/u);
        expect(countTokens(passage.text)).toBeLessThanOrEqual(maxTokens);
        expect(countTokens(passage.embedText)).toBeLessThanOrEqual(options.windowTokens);
        expect(passage.embedText === "").toBe(isEncoded(passage.text));
        const last = passage.start + passage.text.trimEnd().length - 1;
        for (const at of [passage.start, last])
          expect(blocks[offsets.findLastIndex((start) => start <= at)]?.page).toBe(passage.page);
        covered = passage.end;
      }
      expect(text.slice(covered).trim()).toBe("");
    }),
    { numRuns: 60 },
  );
});

test("editing a paragraph changes only the passages that hold it", () => {
  const lengths = fc.array(fc.integer({ min: 4, max: 30 }), { minLength: 40, maxLength: 40 });
  fc.assert(
    fc.property(lengths, fc.nat(39), fc.integer({ min: 4, max: 30 }), (sentences, at, edited) => {
      const blocks = sentences.map((count, n) => paragraph(prose(`topic${n}`, count)));
      const before = new Set(split(blocks).map((passage) => passage.embedText));
      const after = split(blocks.with(at, paragraph(prose("change", edited))));
      for (const { embedText } of after) expect(before.has(embedText)).toBe(!embedText.includes("change"));
    }),
    { numRuns: 20 },
  );
});

test("a row put into a long table moves no boundary far from it", () => {
  const rows = Array.from(
    { length: 2000 },
    (_, n): Block => ({ kind: "row", text: `part ${n} | shelf ${(n * 7) % 31}` }),
  );
  const before = new Set(split(rows).map((passage) => passage.text));
  const after = split(rows.toSpliced(10, 0, { kind: "row", text: "a new part | shelf 2" }));
  expect(after.filter((passage) => !before.has(passage.text)).length).toBeLessThanOrEqual(3);
});

test("a passage carries its title and its trail of headings", () => {
  const heading = (text: string, level: number): Block => ({ kind: "heading", text, level });
  const blocks = [
    heading("Leave", 1),
    heading("Illness", 2),
    paragraph(prose("flu", 20)),
    heading("Holidays", 2),
    paragraph("Ten days."),
  ];
  const passages = split(blocks, { title: "Handbook" });
  expect(passages[0]?.text).toMatch(/^Leave\nIllness\nPoint 0/);
  expect(passages[1]).toMatchObject({
    headings: ["Leave", "Illness"],
    embedText: expect.stringMatching(/^Handbook. Illness. Leave\n/),
  });
  expect(passages[1]?.terms).toMatch(/^handbook ill leav /);
  expect(passages.at(-1)).toMatchObject({ headings: ["Leave", "Holidays"], text: "Holidays\nTen days." });
});

test("rows stay whole and know their columns, and their figures are keywords only", () => {
  const rows = Array.from(
    { length: 60 },
    (_, n): Block => ({ kind: "row", table: 0, row: n + 1, text: `Bolt | ${9000 + n}` }),
  );
  const passages = split(rows, { tables: [{ columns: ["Part", "Stock"] }] });
  expect(passages.length).toBeGreaterThan(2);
  for (const passage of passages) {
    expect(passage.text).toMatch(new RegExp(`^Bolt \\| ${8999 + (passage.row ?? 0)}(\\nBolt \\| \\d{4})*\\n?$`));
    expect(passage).toMatchObject({ columns: ["Part", "Stock"], terms: expect.stringMatching(/stock bolt 90\d\d/) });
    expect(passage.embedText).not.toMatch(/\d/);
  }
});

test.each([
  ["one endless word", [paragraph("x".repeat(300_000))]],
  ["one endless sentence", [paragraph("and so on ".repeat(30_000))]],
  ["rows that are all alike", Array.from({ length: 20_000 }, (): Block => ({ kind: "row", text: "same | row" }))],
])("%s is counted only a few times over", (_, blocks) => {
  let counted = 0;
  const counting = (text: string) => {
    counted += text.length;
    return countTokens(text);
  };
  splitDocument({ title: "", format: "text", blocks }, { ...options, countTokens: counting });
  expect(counted).toBeLessThan(documentText(blocks).length * 5);
});
