import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toLayer } from "../../../src-main/engine/read/layout/fragments.ts";
import { turnedFrame } from "../../../src-main/engine/read/layout/geometry.ts";
import { layOut } from "../../../src-main/engine/read/layout/lay-out.ts";
import { makePdf, type PdfText, textLines } from "../../support/pdf.ts";
import { read, texts } from "./support.ts";

const LEFT = [
  "The harbour opened early that spring and the",
  "first boats came in before the ice had gone from",
  "the upper river, loaded with timber and salt for",
  "the towns that lay beyond the marshes and the",
];
const RIGHT = [
  "hills, where nobody had seen a stranger since",
  "the autumn fair and the stores were nearly out",
  "of everything that could not be grown or made",
  "at home during the long months of the winter.",
];

const readPage = (...parts: PdfText[][]) => read(makePdf([{ texts: parts.flat() }]));
const row = (y: number, ...cells: [number, string][]) => cells.map(([x, text]): PdfText => ({ text, x, y }));
const lineByLine = (parts: PdfText[]) => parts.toSorted((a, b) => a.y - b.y);

describe("paragraphs", () => {
  test("join their lines and end at white space", async () => {
    const document = await readPage(textLines([...LEFT, ...RIGHT, "", "A second paragraph."]));
    expect(texts(document)).toEqual([[...LEFT, ...RIGHT].join(" "), "A second paragraph."]);
  });

  test("lose a hyphen that only broke a word, and keep one that belongs", async () => {
    const lines = [
      "Our long-term plan is to thoroughly ex-",
      "amine every loan, and above all the long-",
      "term ones.",
    ];
    expect(texts(await readPage(textLines(lines)))).toEqual([
      "Our long-term plan is to thoroughly examine every loan, and above all the long-term ones.",
    ]);
  });

  test("keep a footnote's mark out of the figure before it", async () => {
    const mark = { text: "2", x: 161.5, y: 196, size: 7 };
    expect(texts(await readPage(row(200, [72, "Sales rose to 1500"]), [mark]))).toEqual(["Sales rose to 1500²"]);
  });

  test("stay paragraphs where justification has stretched their spaces", async () => {
    const stretched = [
      ...row(200, [72, "Three boats work the route:"], [240, "Petrel, Tern and"]),
      ...row(214, [72, "Fulmar, whose master is"], [215, "Captain Moss of Hull."]),
    ];
    expect((await readPage(stretched)).blocks).toMatchObject([{ kind: "paragraph" }]);
  });

  test("become items after a bullet", async () => {
    const { blocks } = await readPage(row(200, [72, "•"], [95, "Timber"]), row(214, [72, "•"], [95, "Salt"]));
    expect(blocks).toMatchObject([
      { kind: "item", text: "• Timber" },
      { kind: "item", text: "• Salt" },
    ]);
  });
});

test("headings nest by size, capitals and weight", async () => {
  const { blocks } = await readPage(
    textLines(["Harbour report"], { y: 100, size: 22 }),
    textLines(["TRADE"], { y: 140 }),
    textLines(["Timber and salt"], { y: 170, font: "bold" }),
    textLines([...LEFT, ...RIGHT], { y: 195 }),
    textLines(["WEATHER"], { y: 340 }),
  );
  expect(blocks.map(({ level }) => level)).toEqual([1, 2, 3, undefined, 2]);
});

describe("columns", () => {
  const columns = [...textLines(LEFT, { x: 60, y: 200 }), ...textLines(RIGHT, { x: 320, y: 200 })];

  test.each([
    ["one after the other", columns],
    ["line by line", lineByLine(columns)],
    ["backwards", columns.toReversed()],
  ])("are read downwards when drawn %s", async (_, drawn) => {
    const document = await readPage(
      drawn,
      textLines(["A title that stands across both"], { x: 170, y: 160, size: 20 }),
    );
    expect(texts(document)).toEqual(["A title that stands across both", [...LEFT, ...RIGHT].join(" ")]);
  });

  test("leave a table above them whole", async () => {
    const table = [...row(150, [60, "Timber"], [400, "120"]), ...row(164, [60, "Salt"], [400, "45"])];
    expect(texts(await readPage(table, columns))).toEqual(["Timber | 120", "Salt | 45", [...LEFT, ...RIGHT].join(" ")]);
  });
});

describe("tables", () => {
  const statement = [
    ...row(186, [425, "Year ended"]),
    ...row(200, [400, "2031"], [480, "2030"]),
    ...row(214, [72, "Income:"]),
    ...row(
      228,
      [72, "Harbour dues.............................."],
      [380, "$"],
      [400, "1,200"],
      [460, "$"],
      [480, "(950"],
      [505, ")"],
    ),
    ...row(242, [72, "Rent from the sheds on the north quay, less the"]),
    ...row(256, [80, "cost of repairs"], [405, "310"], [485, "—"]),
    ...row(270, [72, "Grants"], [485, "75"]),
  ];

  test.each([
    ["row by row", statement],
    ["column by column", statement.toSorted((a, b) => a.x - b.x)],
  ])("keep labels, signs and headers with their figures when drawn %s", async (_, drawn) => {
    const document = await readPage(drawn);
    expect(document.tables).toEqual([{ columns: ["", "Year ended 2031", "Year ended 2030"] }]);
    expect(texts(document).slice(1)).toEqual([
      "Income:",
      "Harbour dues | $1,200 | $(950)",
      "Rent from the sheds on the north quay, less the cost of repairs | 310 | —",
      "Grants | | 75",
    ]);
    expect(document.blocks.at(-1)).toMatchObject({ kind: "row", table: 0, cells: ["Grants", "", "75"] });
  });

  test("keep their header on the next page", async () => {
    const rows = (first: number) =>
      [0, 1, 2].flatMap((n) => row(100 + 14 * n, [72, `Boat ${first + n}`], [300, `${(first + n) * 70}`]));
    const { blocks, tables } = await read(
      makePdf([{ texts: [...row(86, [72, "Name"], [300, "Tons"]), ...rows(1)] }, { texts: rows(4) }]),
    );
    expect(tables).toEqual([{ columns: ["Name", "Tons"] }]);
    expect(blocks.at(-1)).toMatchObject({ page: 2, table: 0, text: "Boat 6 | 420" });
  });
});

describe("running lines", () => {
  const pages = (edge: (page: number) => PdfText[]) =>
    makePdf([1, 2, 3, 4].map((page) => ({ texts: [...edge(page), ...textLines([...LEFT, ...RIGHT], { y: 200 })] })));

  test("are dropped, with their page numbers", async () => {
    const document = await read(
      pages((page) => [...row(40, [72, "Harbour board minutes"]), ...row(760, [280, `Page ${page} of 4`])]),
    );
    expect(texts(document)).toEqual(Array(4).fill([...LEFT, ...RIGHT].join(" ")));
  });

  test("don't include an invoice's number", async () => {
    const document = await read(pages((page) => row(40, [72, `Invoice ${700 + page}`])));
    expect(texts(document)).toContain("Invoice 703");
  });
});

test("no word is lost, and each has a box, however the words are strewn", () => {
  const place = fc.record({
    column: fc.nat(11),
    line: fc.nat(30),
    size: fc.constantFrom(7, 10, 10, 16),
    figure: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(place, { maxLength: 120, size: "max" }), fc.nat(3), (places, turns) => {
      const runs = places.map(({ column, line, size, figure }, index) => {
        const [left, top] = [20 + column * 44, 130 + line * 12];
        return {
          text: figure ? `${7000 + index}.5` : `w${index}x`,
          left,
          top,
          right: left + 4 * size,
          bottom: top + size,
          size,
          face: "a",
        };
      });
      const { blocks } = layOut([{ page: 1, layers: [toLayer(runs, turnedFrame(turns, 792, 792))] }]);
      const boxed = blocks
        .flatMap(({ text, spans = [] }) => spans.map(([from, to]) => text.slice(from, to)))
        .join("\n");
      for (const { text } of runs) expect(boxed).toContain(text);
      for (const { text } of blocks) expect(text).toMatch(/^\S(.*\S)?$/);
    }),
    { numRuns: 150 },
  );
});
