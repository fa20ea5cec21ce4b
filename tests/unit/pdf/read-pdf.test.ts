import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../../src-main/engine/read/base/limits.ts";
import { Document } from "../../../src-shared/document.ts";
import { PROBLEM_CODES } from "../../../src-shared/errors.ts";
import { makePdf, makeScan, type PdfText, textLines } from "../../support/pdf.ts";
import { placeOf, read, spoiled, texts } from "./support.ts";

describe("a turned page", () => {
  // On the upright page, the middle of "lighthouse".
  const [x, y] = [97 / 612, 211 / 792];
  test.each([
    [0, x, y],
    [90, 1 - y, x],
    [180, 1 - x, 1 - y],
    [270, y, 1 - x],
  ])("reads the same at %i degrees, with its boxes where the words are shown", async (rotate, shownX, shownY) => {
    const lines = textLines(["The ferry leaves from the pier below the old", "lighthouse at noon."], { y: 200 });
    const document = await read(makePdf([{ texts: lines, rotate }]));
    expect(texts(document)).toEqual(["The ferry leaves from the pier below the old lighthouse at noon."]);
    expect(placeOf(document.blocks, "lighthouse")).toEqual({
      x: expect.closeTo(shownX, 1.7),
      y: expect.closeTo(shownY, 1.7),
    });
  });

  test("keeps a stamp in the margin out of the text", async () => {
    const stamp = { text: "Received in May", x: 40, y: 200, angle: -90 };
    const lines = textLines(["The ferry leaves from the pier below the old", "lighthouse at noon."]);
    expect(texts(await read(makePdf([{ texts: [lines[0], stamp, lines[1]] }])))).toEqual([
      expect.stringMatching(/old lighthouse/),
      stamp.text,
    ]);
  });
});

describe("scripts", () => {
  const [first, second] = ["港の朝は早く始まり船が次々と", "入ってくる。"];
  const stacked = (text: string, x: number) =>
    [...text].map((each, index): PdfText => ({ text: each, x, y: 200 + 11 * index, font: "japanese" }));

  test.each<[string, PdfText[]]>([
    ["across", textLines([first, second], { font: "japanese" })],
    [
      "in a vertical font",
      [first, second].map((text, index) => ({ text, x: 400 - 16 * index, y: 200, font: "vertical" })),
    ],
    ["as stacked characters", [...stacked(first, 400), ...stacked(second, 384)]],
  ])("Japanese that needs a CMap is read %s", async (_, drawn) => {
    expect(texts(await read(makePdf([{ texts: drawn }])))).toEqual([first + second]);
  });

  /** Glyphs are given as they stand on the page, from the left. */
  const readGlyphs = async (glyphs: string[], ...more: PdfText[]) => {
    const text = glyphs.map((glyph, index) => (glyph === " " ? " " : String.fromCharCode(65 + index))).join("");
    return texts(await read(makePdf([{ texts: [...more, { text, x: 300, y: 200, font: "mapped" }] }], { glyphs })));
  };

  test("ligatures become letters", async () => {
    expect(await readGlyphs(["o", "ﬃ", "c", "e", " ", "ﬂ", "a", "g"])).toEqual(["office flag"]);
  });

  test("Hebrew comes in logical order, around a number", async () => {
    expect(await readGlyphs([..."בית ברחוב"].reverse(), { text: "15", x: 284, y: 200 })).toEqual(["בית ברחוב 15"]);
  });

  test("Arabic keeps the letters of a ligature in order", async () => {
    expect(await readGlyphs(["ا", "ل", "س", "لا", "م", " ", "خ", "ﻼ", "ل"].reverse())).toEqual(["السلام خلال"]);
  });
});

test("a filled form gives each value beside its label", async () => {
  const labels = ["Name of the boat", "Home port", "Insured"].map((text, index) => ({
    text,
    x: 72,
    y: 200 + 24 * index,
  }));
  const fields = ["Petrel", "Åbo", true].map((value, index) => ({ value, x: 200, y: 200 + 24 * index }));
  expect(texts(await read(makePdf([{ texts: labels, fields }])))).toEqual([
    "Name of the boat | Petrel",
    "Home port | Åbo",
    "Insured | ☒",
  ]);
});

describe("passwords", () => {
  test("an owner's password is no obstacle", async () => {
    expect(texts(await read(makePdf(["Open to all."], { password: "" })))).toEqual(["Open to all."]);
  });

  test("a user's password is asked for, and checked", async () => {
    const pdf = makePdf(["Members only."], { password: "tide" });
    await expect(read(pdf)).rejects.toMatchObject({
      code: "locked",
      message: expect.stringContaining("needs a password"),
    });
    await expect(read(pdf, { password: "wave" })).rejects.toMatchObject({
      code: "locked",
      message: expect.stringContaining("does not open"),
    });
    expect(texts(await read(pdf, { password: "tide" }))).toEqual(["Members only."]);
  });
});

test.each([
  ["Tide tables", "Tide tables"],
  ["Microsoft Word - tides.doc", ""],
  ["Staff handbook template", ""],
])("the stated title %j gives %j", async (title, expected) => {
  expect((await read(makePdf(["Tide Tables for the coming year"], { title }))).title).toBe(expected);
});

test("scanned pages wait for OCR, stamped or not, and blank ones don't", async () => {
  const picture = await makeScan("A letter", { width: 200 });
  const pdf = makePdf(["Typed.", { picture }, {}, { picture, texts: textLines(["Exhibit 4"]) }]);
  expect(await read(pdf)).toMatchObject({ pages: 4, awaitingOcr: [2, 4] });
  await expect(read(makePdf([{}]))).rejects.toMatchObject({ code: "empty" });
});

test("a damaged page is named, and the others are read", async () => {
  const pdf = makePdf(["One.", "Two.", "Three."]).toString("latin1");
  const [, second] = pdf.matchAll(/\/Contents (\d+) 0 R/g);
  const document = await read(Buffer.from(pdf.replace(`\n${second[1]} 0 obj`, `\n${second[1]} 0 xxx`), "latin1"));
  expect(texts(document)).toEqual(["One.", "Three."]);
  expect(document.warnings).toEqual([expect.stringMatching(/^Page 2: damaged/)]);
});

test("too many pages are refused", async () => {
  await expect(read(makePdf(Array(LIMITS.pages + 1).fill({})))).rejects.toMatchObject({ code: "too-large" });
});

test("a cut or corrupted file gives a document or a named problem", async () => {
  const pdf = makePdf([
    "The first page.",
    { texts: textLines(["港"], { font: "japanese" }), fields: [{ value: "x", x: 9, y: 99 }] },
  ]);
  await fc.assert(
    fc.asyncProperty(spoiled(pdf), async (bytes) => {
      await read(bytes).then(Document.parse, (error) => expect(PROBLEM_CODES).toContain(error.code));
    }),
    { numRuns: 80 },
  );
});
