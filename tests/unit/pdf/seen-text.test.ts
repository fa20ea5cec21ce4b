import { expect, test } from "vitest";
import { makePdf, makeScan, type PdfPage, rectangle, textLines } from "../../support/pdf.ts";
import { placeOf, read, texts } from "./support.ts";

const readPage = (page: PdfPage, ocr = false) => read(makePdf([page]), { ocr });
const at = (y: number, text: string, state?: string) => ({ text, x: 72, y, state });
const SHOWN = at(130, "The fee is due in May.");

test.each<[string, PdfPage]>([
  ["white on white", { texts: [SHOWN, at(200, "No fee is due.", "1 g")] }],
  ["not painted", { texts: [SHOWN, at(200, "No fee is due.", "3 Tr")] }],
  ["too small to see", { texts: [SHOWN, { ...at(200, "No fee is due."), size: 0.5 }] }],
  ["under a black bar", { texts: [SHOWN, at(200, "No fee is due.")], over: [rectangle(70, 188, 200, 16)] }],
  [
    "in the colour of its ground",
    { texts: [SHOWN, at(200, "No fee is due.", "0 0 1 rg")], under: [rectangle(70, 188, 200, 16, "0 0 1 rg")] },
  ],
])("text that is %s is left out, with a warning", async (_how, page) => {
  const document = await readPage(page);
  expect(texts(document)).toEqual([SHOWN.text]);
  expect(document.warnings).toEqual(["Page 1: text that can't be seen on the page was left out."]);
});

test("white text on a dark ground is read, and so is text whose ground is painted in mid-line", async () => {
  const document = await readPage({
    under: [rectangle(70, 118, 200, 16)],
    texts: [at(130, "Harbour dues", "1 g"), at(200, "The fee is")],
    over: [rectangle(122, 188, 100, 16, "1 g"), "BT/plain 11 Tf 124 592 Td(twelve pounds.)Tj ET"],
  });
  expect(texts(document)).toEqual(["Harbour dues", "The fee is twelve pounds."]);
  expect(document.warnings).toBeUndefined();
});

test("a price that is struck through is left out, and one that is underlined stays", async () => {
  const line = [at(130, "Fare:"), { text: "$12", x: 102, y: 130 }, { text: "$8", x: 124, y: 130 }];
  const struck = await readPage({ texts: line, over: [rectangle(102, 126.5, 18.3, 0.6)] });
  expect(texts(struck).join()).toMatch(/^Fare:[ |]+\$8$/);
  expect(struck.warnings).toEqual(["Page 1: struck-through text was left out."]);
  expect(texts(await readPage({ texts: line, over: [rectangle(102, 131.5, 18.3, 0.6)] })).join()).toContain("$12");
});

test("bold that is drawn twice is read once, by the line or by the letter", async () => {
  const letters = [..."Tide isles"].flatMap((text, index) =>
    [0, 0.3].map((shift) => ({ text, x: 72 + 6 * index + shift, y: 200 })),
  );
  const document = await readPage({ texts: [SHOWN, { ...SHOWN, x: 72.3 }, ...letters] });
  expect(texts(document)).toEqual([SHOWN.text, "Tide isles"]);
});

test("a comment follows what it stands beside, with its author", async () => {
  const note = "/Subtype/Text/Rect[300 655 320 675]/T(Ada)/Contents(Moved to June.)";
  const document = await readPage({ texts: [SHOWN, at(300, "Boats pay at the gate.")], annotations: [note] });
  expect(texts(document)).toEqual([SHOWN.text, "Comment by Ada: Moved to June.", "Boats pay at the gate."]);
});

test("a picture between paragraphs waits for OCR, and is read where it stands", async () => {
  const scan = await makeScan({
    texts: textLines(["The gate code is 4471 until", "the end of the season."], { size: 30, y: 380 }),
  });
  const page = { texts: [SHOWN, at(600, "Boats pay at the gate.")], picture: { ...scan, at: [72, 160, 306, 396] } };
  expect(await readPage(page)).toMatchObject({ awaitingOcr: [1] });
  const document = await readPage(page, true);
  expect(texts(document).join(" ")).toBe(
    `${SHOWN.text} The gate code is 4471 until the end of the season. Boats pay at the gate.`,
  );
  expect(placeOf(document.blocks, "4471").y).toBeCloseTo((160 + 370 / 2) / 792, 1.5);
  expect((await readPage({ ...page, picture: { ...scan, at: [72, 160, 24, 24] } })).awaitingOcr).toBeUndefined();
});

test("a scan's own text is used, unless it runs across the columns", async () => {
  const left = [
    "The harbour opened early that spring and",
    "the first boats came in before the ice had",
    "gone from the upper river, loaded with",
    "timber and salt for the towns beyond.",
  ];
  const right = [
    "Nobody there had seen a stranger since",
    "the autumn fair and the stores were out",
    "of everything that could not be grown or",
    "made at home during the long winter.",
  ];
  const picture = await makeScan({ texts: [...textLines(left), ...textLines(right, { x: 330 })] });
  const across = textLines(
    left.map((line, index) => `${line} ${right[index]}`),
    { state: "3 Tr" },
  );
  expect(texts(await readPage({ picture, texts: across }, true))).toEqual([left.join(" "), right.join(" ")]);
  const sound = await readPage({
    picture,
    texts: [...textLines(left, { state: "3 Tr" }), ...textLines(right, { x: 330, state: "3 Tr" })],
  });
  expect(texts(sound)).toEqual([left.join(" "), right.join(" ")]);
  expect(sound.warnings).toBeUndefined();
});
