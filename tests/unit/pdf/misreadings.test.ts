import { expect, test } from "vitest";
import { locatePart } from "../../../src-main/engine/answer/tools/read/locate-part.ts";
import { withBracketsRighted } from "../../../src-main/engine/read/layout/scripts.ts";
import { describePlace } from "../../../src-shared/describe-place.ts";
import { documentText } from "../../../src-shared/document-text.ts";
import { makePdf, textLines } from "../../support/pdf.ts";
import { read, texts } from "./support.ts";

const PROSE = [
  "The kiln was fired on three days in the autumn, and each load held some",
  "140 tiles from the same pit. The heat was raised slowly over the night and",
  "then held for six hours, while two of us took turns at feeding the fire with",
  "split ash. Tiles near the flue came out darker than those by the door, and",
  "about one in nine of them had cracked by the time that the kiln was cool",
  "enough to open. We weighed each of the others before and after soaking it.",
];
const numbered = (lines: string[], x: number, first = 1) => ({
  texts: [
    ...textLines(
      lines.map((_, at) => String(first + at)),
      { x },
    ),
    ...textLines(lines),
  ],
});

test.each([40, 540])("line numbers at %d points stay out of the text, on a page without prose too", async (x) => {
  const pdf = makePdf([numbered(PROSE, x, 97), numbered(["Thanks.", "To Ana.", "To Bo."], x, 103)]);
  expect(texts(await read(pdf)).join(" ")).toBe(`${PROSE.join(" ")} Thanks. To Ana. To Bo.`);
});

test("a table keeps its column of row numbers", async () => {
  const jobs = ["Dig", "Sift", "Wedge", "Mould", "Dry", "Fire"].map(
    (job) => `${job} the clay as the potter showed us in spring`,
  );
  expect(texts(await read(makePdf([numbered(jobs, 40)])))).toEqual(jobs.map((job, at) => `${at + 1} | ${job}`));
});

test("a form's values stay beside their labels, and its boxes beside their choices", async () => {
  const labels = ["Owner", "Berth", "Power"].map((text, at) => ({ text, x: 72, y: 130 + 30 * at }));
  const choices = ["Shore", "None"].map((text, at) => ({ text, x: 218 + 100 * at, y: 190 }));
  const fields = [
    { value: "Edda Lund", x: 200, y: 130 },
    { value: "East quay", x: 200, y: 160 },
    { value: false, x: 200, y: 190 },
    { value: true, x: 300, y: 190 },
  ];
  expect(texts(await read(makePdf([{ texts: [...labels, ...choices], fields }])))).toEqual([
    "Owner | Edda Lund",
    "Berth | East quay",
    "Power | ☐ Shore | ☒ None",
  ]);
});

test.each(["אב (גד) הו", "אב )גד( הו"])(
  "brackets that are drawn as in %s come out the right way round",
  async (drawn) => {
    const glyphs = [...drawn].reverse();
    const text = String.fromCharCode(...glyphs.map((_, at) => 65 + at));
    const pdf = makePdf([{ texts: [{ text, x: 300, y: 130, font: "mapped" }] }], { glyphs });
    expect(texts(await read(pdf))).toEqual(["אב (גד) הו"]);
  },
);

test.each([
  ["סעיף 7)ב()2( ]חדש[", "סעיף 7(ב)(2) [חדש]"],
  ["1) אב (גד (הו) זח) ט (י)", "1) אב (גד (הו) זח) ט (י)"],
])("%s reads %s", (stored, meant) => expect(withBracketsRighted(stored)).toBe(meant));

const TOPICS = ["Clay is dug.", "Tiles are cut.", "Kilns are lit."];

test("a page is known by the number that is printed on it, too", async () => {
  const pages = TOPICS.map((text, at) => ({
    texts: [
      { text, x: 72, y: 300 },
      { text: String(at + 3), x: 300, y: 760 },
    ],
  }));
  const { blocks } = await read(makePdf(pages));
  expect(blocks.map(describePlace)).toEqual(["p. 1 (printed 3)", "p. 2 (printed 4)", "p. 3 (printed 5)"]);
  const on = (page: number) =>
    locatePart(blocks, { name: "", by: "page", from: page, to: page }).map(({ start, end }) =>
      documentText(blocks).slice(start, end),
    );
  expect([on(3), on(5), on(2)]).toEqual([[TOPICS[0]], [TOPICS[2]], [TOPICS[1]]]);
});

test("a file's own page labels are given where they differ from a page's place", async () => {
  const labels = "/PageLabels<</Nums[0<</S/r>>1<</S/D/St 2>>2<</S/D/P(A-)>>]>>";
  const pdf = makePdf(TOPICS).toString("latin1").replace("/Type/Catalog", `$&${labels}`);
  const { blocks } = await read(Buffer.from(pdf, "latin1"));
  expect(blocks.map(describePlace)).toEqual(["p. 1 (printed i)", "p. 2", "p. 3 (printed A-1)"]);
});
