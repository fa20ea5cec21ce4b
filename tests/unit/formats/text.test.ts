import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { columns, outline, read, texts } from "./reading.ts";

const squash = (text: string) => text.replace(/[^\p{L}\p{N}]/gu, "");

describe("plain text", () => {
  const handbook = `Harbour handbook

Boats longer than twelve metres moor at the outer quay, where the water
stays deep enough at low tide. The fee is due on arrival, at the office by
Gate 4.

2.1 Winter Storage

Masts come down before the first of November.

- Drain the tanks
- Cover the deck
`;

  test.each([
    ["order.txt", "Item | Price\nBolts | 4\nNuts | 2"],
    ["order.txt", "| Item | Price |\n|---|---|\n| Bolts | 4 |\n| Nuts | 2 |"],
    ["order.eml", "Item  | Price\n------|------\nBolts | 4\nNuts  | 2"],
  ])("a table that is typed into %s has its cells, and a signature has none", async (name, table) => {
    const headers = name.endsWith(".eml") ? "From: a@example.org\nSubject: Order\n\n" : "";
    const document = await read(name, `${headers}This came today:\n${table}\n\nAda | Buyer\nTel 12 | Fax 13`);
    expect(columns(document)).toEqual([["Item", "Price"]]);
    expect(document.blocks.flatMap(({ cells = [] }) => cells)).toEqual(["Item", "Price", "Bolts", "4", "Nuts", "2"]);
  });

  test("the first line of a log with pipes is no header", async () => {
    const document = await read("run.txt", "Today:\n\n09:00 | INFO | up\n09:05 | WARN | slow\n09:10 | INFO | down");
    expect(columns(document)).toEqual([[]]);
  });

  test("wrapped lines join, and the title, sections and items are told apart", async () => {
    const document = await read("handbook.txt", handbook);
    expect(document.title).toBe("Harbour handbook");
    expect(outline(document)).toEqual([
      "heading1: Harbour handbook",
      "paragraph: Boats longer than twelve metres moor at the outer quay, where the water stays deep enough at low tide. The fee is due on arrival, at the office by Gate 4.",
      "heading3: 2.1 Winter Storage",
      "paragraph: Masts come down before the first of November.",
      "item: Drain the tanks",
      "item: Cover the deck",
    ]);
  });

  test.each(["\r\n", "\r", "\r\r\n"])("line ends %j change nothing", async (end) => {
    expect(await read("a.txt", handbook.replaceAll("\n", end))).toEqual(await read("a.txt", handbook));
  });

  test("a sentence that runs over an empty line stays whole", async () => {
    const document = await read(
      "a.txt",
      "The keys are kept in the office, and anyone who takes\n\nthem signs the book.",
    );
    expect(texts(document)).toHaveLength(1);
  });

  test("without empty lines, a title and a section that leads its clauses still stand out", async () => {
    const clause =
      "The parties agree to keep the harbour clear of nets, ropes and anything else that might foul a propeller. ".repeat(
        2,
      );
    const document = await read("a.txt", `Mooring Agreement\n${clause}\n3 Use of the quay\n3.1 See above.`);
    expect(document.blocks.map((block) => block.level)).toEqual([1, undefined, 2, undefined]);
  });

  test("a log loses its colour codes", async () => {
    expect(texts(await read("a.log", "\x1b[32mok\x1b[0m"))).toEqual(["ok"]);
  });

  test("a letter has no title, and its short lines stay apart", async () => {
    const document = await read("a.txt", "Dear Sam,\n\nThe boat is ready.\n\nAda Lind\nQuay Street 4");
    expect(document.title).toBe("");
    expect(document.blocks.map((block) => block.kind)).toEqual(Array(4).fill("paragraph"));
  });
});

describe("Markdown", () => {
  test.each([
    ["| A | B |\n|---|---|\n| 1 | 2 | 3 |", ["row: A | B", "row: 1 | 2 | 3"]],
    [
      "Rent[^1]\n\n[^1]: Monthly\n[site]: https://example.org",
      ["paragraph: Rent[^1]", expect.stringMatching(/^note: .*Monthly/)],
    ],
    ["<div>\n## Fees\n    **Ten** euros\n</div>", ["heading2: Fees", "paragraph: Ten euros"]],
    ["Pay ~~*ten*~~ <del>nine</del> 8 m<sup>2</sup>", ["paragraph: Pay 8 m²"]],
    ["**Paid** in full.\0 Thanks.", ["paragraph: Paid in full. Thanks."]],
    ["> ```\n> a > b\n> ```", ["code: a > b"]],
    [`${">".repeat(5000)} deep`, [expect.stringMatching(/^paragraph: >+ deep$/)]],
  ])("case %# loses only its marks", async (source, expected) => {
    expect(outline(await read("a.md", source))).toEqual(expected);
  });

  test("keeps structure and drops marks", async () => {
    const document = await read(
      "a.md",
      "---\ntitle: Guide\n---\nSetup\n=====\n\nRun **all** of `a_b*c*`,\nas _[the site](https://example.org)_ says.\n\n<!-- draft -->\n\n1. One\n   more\n- [Two](two.md)\n\n> Quoted\n\n```sh\n# not a heading\n```\n\n| A | B |\n|---|--:|\n| x \\| y | 2 |\n",
    );
    expect(document.title).toBe("Guide");
    expect(columns(document)).toEqual([["A", "B"]]);
    expect(outline(document).slice(1)).toEqual([
      "heading1: Setup",
      "paragraph: Run all of a_b*c*, as the site (https://example.org) says.",
      "item: 1. One more",
      "item: Two",
      "paragraph: Quoted",
      "code: # not a heading",
      "row: A | B",
      "row: x | y | 2",
    ]);
  });
});

test.each(["a.txt", "a.md"])("each block of %s stands in the file, letter for letter", async (name) => {
  const marks = [
    "\n",
    "\n\n",
    " ",
    "*",
    "**",
    "_",
    "`",
    "```",
    "# ",
    "- ",
    "1. ",
    "> ",
    "|",
    "---",
    "[",
    "](",
    ")",
    "!",
  ];
  const piece = fc.constantFrom(
    ...marks,
    "<b>",
    "</b>",
    "<!--",
    "-->",
    "\\",
    "&amp;",
    "    ",
    "word",
    "Other",
    "42",
    "é",
  );
  const property = fc.asyncProperty(fc.array(piece, { maxLength: 40, size: "max" }), async (pieces) => {
    const source = `Start.\n\n${pieces.join("")}`;
    // A comment inside a line is left out.
    fc.pre(!name.endsWith(".md") || !/\S[ \t]*<!--.*-->/s.test(source));
    for (const text of texts(await read(name, source))) expect(squash(source)).toContain(squash(text));
  });
  await fc.assert(property, { seed: 6, numRuns: 1500 });
});

describe("JSON and code", () => {
  test("each record is a block that names its fields, with numbers as written", async () => {
    const json =
      '{"staff": [{"name": "Ada", "id": 12345678901234567890}, // new\n{"name": "Bo", "at": {"city": "Köln"}},]}';
    expect(texts(await read("staff.json", json))).toEqual([
      "staff.name: Ada; staff.id: 12345678901234567890",
      "staff.name: Bo; staff.at.city: Köln",
    ]);
  });

  test("JSON Lines are records, and broken JSON is kept as it stands", async () => {
    expect(texts(await read("a.jsonl", '{"a": 1}\n\n{"a": 2}\n'))).toEqual(["a: 1", "a: 2"]);
    expect(outline(await read("a.json", '{"a": "cut'))).toEqual(['code: {"a": "cut']);
  });

  test("a notebook gives prose, code and results, without its pictures", async () => {
    const outputs = [{ data: { "image/png": "AAAA", "text/plain": ["2"] } }];
    const cells = [
      { cell_type: "markdown", source: ["# Tides"] },
      { cell_type: "code", source: "1 + 1", outputs },
    ];
    const document = await read("a.ipynb", JSON.stringify({ nbformat: 4, cells }));
    expect(outline(document)).toEqual(["heading1: Tides", "code: 1 + 1", "code: 2"]);
  });

  test("code is split between definitions, and keeps its indentation", async () => {
    const document = await read("a.py", "def a():\n    x = 1\n\n    return x\n\ndef b():\n    pass\n");
    expect(texts(document)).toEqual(["def a():\n    x = 1\n\n    return x", "def b():\n    pass"]);
  });
});
