import { expect, test } from "vitest";
import { CAPTION, chartPage } from "../../support/chart.ts";
import { makePdf, makeScan, type PdfPage, rectangle, ruling } from "../../support/pdf.ts";
import { read } from "./support.ts";

const marked = async (page: PdfPage) => (await read(makePdf([page]))).blocks.filter((block) => block.illustration);
const captions = async (page: PdfPage) =>
  (await marked(page)).flatMap(({ illustration, text }) => (illustration?.isCaption ? text : []));

test("a chart's box holds its drawing and its labels, and none of the text around it", async () => {
  const blocks = await marked(chartPage());
  expect(blocks.flatMap(({ text }) => (text === CAPTION ? [] : text.match(/[\w%]+/g))).sort()).toEqual([
    "0%",
    "30%",
    "60%",
    "Logic",
    "Math",
    "Spelling",
  ]);
  const points = blocks[0]?.illustration?.box.map((share, at) => share * (at % 2 ? 792 : 612)) ?? [];
  for (const [at, expected] of [122, 195, 281, 173].entries()) expect(points[at]).toBeCloseTo(expected, -1);
});

test.each([
  [CAPTION, 390],
  ["Abbildung 2.1 Fehler nach Art", 390],
  ["Exhibit 3 - Errors by kind", 180],
  ["Errors by kind", 180],
])("a chart has the caption “%s”", async (caption, y) => {
  expect(await captions(chartPage(caption, y))).toEqual([caption]);
});

test("a picture with a caption is one too", async () => {
  const picture = { ...(await makeScan("", { width: 100 })), at: [150, 200, 250, 170] };
  expect(await captions({ ...chartPage(), under: [], picture })).toEqual([CAPTION]);
});

test("a caption's wording makes none, and neither does a table's shading", async () => {
  expect(await marked({ ...chartPage(), under: [] })).toEqual([]);
  const rows = [
    ["Kind", "2023", "2024"],
    ["Math", "", "48"],
    ["Logic", "30", ""],
    ["Spelling", "12", "9"],
  ];
  const cells = rows.flatMap((row, down) =>
    row.map((text, across) => ({ text, x: 105 + 100 * across, y: 215 + 20 * down })),
  );
  const shading = cells.map(({ x, y }) => rectangle(x - 5, y - 15, 100, 20, "0.9 g"));
  const under = [...shading, ...ruling([100, 200, 300, 400], [200, 220, 240, 260, 280])];
  const texts = [{ text: "Table 1: Errors", x: 100, y: 190 }, ...cells.filter(({ text }) => text)];
  expect(await marked({ under, texts })).toEqual([]);
});
