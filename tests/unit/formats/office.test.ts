import { describe, expect, test } from "vitest";
import { makeDocx, makeOpenDocument, makePptx, slideShape, wordParagraph, wordRun } from "../../support/office.ts";
import { makeDoc } from "./fixtures.ts";
import { columns, outline, read, texts } from "./reading.ts";

describe("DOCX", () => {
  const readParagraph = (xml: string, parts = {}) => read("a.docx", makeDocx([{ xml: `<w:p>${xml}</w:p>` }], parts));

  test("headings and tables", async () => {
    const table = [
      ["Year", "Rent"],
      ["2024", "900"],
    ];
    const document = await read("a.docx", makeDocx([{ heading: "Lease" }, { heading: "Rent", level: 2 }, { table }]));
    expect(outline(document)).toEqual(["heading1: Lease", "heading2: Rent", "row: Year | Rent", "row: 2024 | 900"]);
    expect(document).toMatchObject({ title: "Lease", tables: [{ columns: table[0] }] });
  });

  test("tracked changes are accepted", async () => {
    const changes = `<w:del><w:r><w:delText>ten</w:delText></w:r></w:del><w:ins>${wordRun("five")}</w:ins>`;
    const moves = `<w:moveFrom>${wordRun(" old")}</w:moveFrom><w:moveTo>${wordRun(" days")}</w:moveTo>`;
    expect(texts(await readParagraph(wordRun("Within ") + changes + moves))).toEqual(["Within five days"]);
  });

  test("notes and comments follow their paragraph", async () => {
    const document = await readParagraph(
      `${wordRun("Rent.")}<w:r><w:footnoteReference w:id="2"/><w:commentReference w:id="1"/></w:r>`,
      {
        footnotes: `<w:footnote w:id="2">${wordParagraph("Before tax.")}</w:footnote>`,
        comments: `<w:comment w:id="1" w:author="Ada">${wordParagraph("Too high?")}</w:comment>`,
        header: wordParagraph("Contract 17"),
      },
    );
    expect(outline(document)).toEqual([
      "paragraph: Rent.",
      "note: Before tax.",
      "note: Ada: Too high?",
      "note: Contract 17",
    ]);
  });

  test("a text box is read once, with or without a fallback", async () => {
    const box = `<w:txbxContent>${wordParagraph("Boxed.")}</w:txbxContent>`;
    const drawing = `<w:drawing><wp:anchor><a:graphic><a:graphicData><wps:wsp><wps:txbx>${box}</wps:txbx></wps:wsp></a:graphicData></a:graphic></wp:anchor></w:drawing>`;
    const fallback = `<mc:Fallback><w:pict><v:oval><v:textbox>${box}</v:textbox></v:oval></w:pict></mc:Fallback>`;
    const either = (rest: string) =>
      `<mc:AlternateContent><mc:Choice>${drawing}</mc:Choice>${rest}</mc:AlternateContent>`;
    for (const xml of [drawing, either(""), either(fallback)]) {
      expect(texts(await readParagraph(`${wordRun("Body.")}<w:r>${xml}</w:r>`))).toEqual(["Body.", "Boxed."]);
    }
  });

  test("fields and equations keep their text", async () => {
    const half =
      "<m:oMath><m:f><m:num><m:r><m:t>1</m:t></m:r></m:num><m:den><m:r><m:t>2</m:t></m:r></m:den></m:f></m:oMath>";
    expect(
      texts(await readParagraph(`<w:fldSimple w:instr="REF a">${wordRun("Ada pays ")}</w:fldSimple>${half}`)),
    ).toEqual(["Ada pays 1/2"]);
  });

  test("clauses get the numbers that Word shows", async () => {
    const level = (at: number, format: string, pattern: string) =>
      `<w:lvl w:ilvl="${at}"><w:start w:val="1"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${pattern}"/></w:lvl>`;
    const levels = level(0, "decimal", "%1.") + level(1, "decimal", "%1.%2") + level(2, "lowerRoman", "(%3)");
    const numbering = `<w:abstractNum w:abstractNumId="0">${levels}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`;
    const clauses = [0, 1, 2, 2, 0, 1].map((at) => ({
      xml: wordParagraph("x", `<w:numPr><w:ilvl w:val="${at}"/><w:numId w:val="1"/></w:numPr>`),
    }));
    expect(texts(await read("a.docx", makeDocx(clauses, { numbering })))).toEqual([
      "1. x",
      "1.1 x",
      "(i) x",
      "(ii) x",
      "2. x",
      "2.1 x",
    ]);
  });
});

test("PPTX: slides in their shown order, with groups, tables and notes", async () => {
  const row = (...cells: string[]) =>
    `<a:tr>${cells.map((cell) => `<a:tc><a:p><a:r><a:t>${cell}</a:t></a:r></a:p></a:tc>`).join("")}</a:tr>`;
  const document = await read(
    "a.pptx",
    makePptx([
      { shapes: `<p:grpSp>${slideShape("Grouped")}</p:grpSp>${slideShape("Plan", "title")}`, notes: "Speak slowly" },
      { shapes: `<p:graphicFrame><a:tbl>${row("Boat", "Fee")}${row("Ada", "12")}</a:tbl></p:graphicFrame>` },
    ]),
  );
  expect(outline(document)).toEqual([
    "heading1: Plan",
    "paragraph: Grouped",
    "note: Speak slowly",
    "row: Boat | Fee",
    "row: Ada | 12",
  ]);
  expect(document.blocks.map((block) => block.slide)).toEqual([1, 1, 1, 2, 2]);
});

test("ODT: notes stand apart, and deleted text is gone", async () => {
  const note =
    "<text:note><text:note-citation>1</text:note-citation><text:note-body><text:p>Net.</text:p></text:note-body></text:note>";
  const body = `<text:tracked-changes><text:p>Old</text:p></text:tracked-changes><text:h text:outline-level="2">Rent</text:h>
    <text:list><text:list-item><text:p>Due${note}<text:s/>on <text:date>1 May</text:date></text:p></text:list-item></text:list>`;
  expect(outline(await read("a.odt", makeOpenDocument("text", body)))).toEqual([
    "heading2: Rent",
    "item: Due on 1 May",
    "note: Net.",
  ]);
});

test("DOC: fields show their result, and typography is kept", async () => {
  expect(texts(await read("a.doc", makeDoc("Don’t miss \x13 PAGE \x147\x15.\rNext\r")))).toEqual([
    "Don’t miss 7.",
    "Next",
  ]);
});

describe("RTF", () => {
  const readRtf = (body: string) =>
    read(
      "a.rtf",
      String.raw`{\rtf1\ansi\ansicpg1252\deff0{\fonttbl{\f0 Arial;}{\f1\fcharset204 B;}{\f2\fcharset128 C;}}${body}}`,
    );

  test("each font's code page, and Unicode escapes", async () => {
    const document = await readRtf(
      String.raw`caf\'e9 {\f1 \'e4\'e0} {\f2 \'95\\\'8e\'86} \u8364\'80{\uc2\u-255 ab}\par`,
    );
    expect(texts(document)).toEqual(["café да 表紙 €！"]);
  });

  test("headings, tables, notes and fields, without deleted text or pictures", async () => {
    const document = await readRtf(
      String.raw`{\header Contract 17\par}\pard\outlinelevel0 Fees\par\pard\intbl Boat\cell Fee\cell\row Ada\cell 12\cell\row\pard See {\deleted not }{\field{\*\fldinst HYPERLINK x}{\fldrslt this}}{\footnote Net.}{\pict\bin2 }{}.\par`,
    );
    expect(outline(document)).toEqual([
      "heading1: Fees",
      "row: Boat | Fee",
      "row: Ada | 12",
      "paragraph: See this.",
      "note: Net.",
      "note: Contract 17",
    ]);
    expect(columns(document)).toEqual([["Boat", "Fee"]]);
  });
});
