import { createHash } from "node:crypto";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { readContent } from "../../../src-main/engine/read/read-document.ts";
import { makeDocx, makeOpenDocument, makePptx, makeXlsx, makeZip, wordRun } from "../../support/office.ts";
import { makeScan, textLines } from "../../support/pdf.ts";
import { makeOldWorkbook, makeStyledXlsb, SELF_DESCRIBING, SENTENCE, savedFile } from "./fixtures.ts";
import { OPTIONS, outline, read, texts } from "./reading.ts";

const wordStyled = (text: string, style: string) => `<w:r><w:rPr>${style}</w:rPr><w:t>${text}</w:t></w:r>`;
const slideRun = (text: string, style = "") => `<a:r><a:rPr ${style}/><a:t>${text}</a:t></a:r>`;
const cellRun = (text: string, style = "") => `<r><rPr>${style}</rPr><t xml:space="preserve">${text}</t></r>`;
const odfStyles =
  '<style:style style:name="s"><style:text-properties style:text-line-through-style="solid"/></style:style><style:style style:name="r"><style:text-properties style:text-position="super 58%"/></style:style>';

test.each(
  Object.entries({
    docx: makeDocx([
      {
        xml: `<w:p>${wordRun("Fare ")}${wordStyled("12", "<w:strike/>")}${wordRun(" 320")}${wordStyled("1", '<w:vertAlign w:val="superscript"/>')}</w:p>`,
      },
    ]),
    pptx: makePptx([
      {
        shapes: `<p:sp><a:p>${slideRun("Fare ")}${slideRun("12", 'strike="sngStrike"')}${slideRun(" 320")}${slideRun("1", 'baseline="30000"')}</a:p></p:sp>`,
      },
    ]),
    xlsx: makeXlsx({
      Fares: `<row><c t="inlineStr"><is>${cellRun("Fare ")}${cellRun("12", "<strike/>")}${cellRun(" 320")}${cellRun("1", '<vertAlign val="superscript"/>')}</is></c></row>`,
    }),
    odt: makeOpenDocument(
      "text",
      `${odfStyles}<text:p>Fare <text:span text:style-name="s">12</text:span> 320<text:span text:style-name="r">1</text:span></text:p>`,
    ),
    xls: savedFile("styled.xls"),
    xlsb: makeStyledXlsb(),
    rtf: "{\\rtf1 Fare {\\strike 12} 320{\\super 1}\\par}",
    html: "<p>Fare <del>12</del> 320<sup>1</sup></p>",
    md: "Fare ~~12~~ 320<sup>1</sup>",
  }),
)(
  "in %s, what is struck through is left out, and a note's mark stays out of its figure",
  async (extension, content) => {
    const document = await read(`a.${extension}`, content);
    expect(texts(document).at(-1)).toBe("Fare 320¹");
    expect(document.warnings).toEqual(["Struck-through text was left out."]);
  },
);

test.each(["doc", "docx"])(
  "%s shows what Word shows, whether the text or its style says how it is set",
  async (kind) => {
    const { blocks, warnings } = await read(`a.${kind}`, savedFile(`styled.${kind}`));
    expect(blocks.filter((block) => block.kind !== "note").map((block) => `${block.kind}: ${block.text}`)).toEqual([
      "heading: Ferry rules",
      // "only" is spaced out, "cardeck" has an optional hyphen, and hidden words follow it.
      "paragraph: Dogs travel only on the cardeck.",
      "paragraph: Book at the quay.",
      // The one run that is shown in a paragraph of a hidden style.
      "paragraph: Bikes cost 4",
      "paragraph: Cars cost 20²",
      "row: Route | Out | Back",
      "row: North Isle | | 8",
      "row: South | | 9",
      "paragraph: Fare 320¹",
    ]);
    expect(blocks.filter((block) => block.kind === "note").map(({ text }) => text)).toEqual([
      "Guide dogs go anywhere.",
      expect.stringContaining("Which quay?"),
      "Harbour office",
    ]);
    expect(warnings).toEqual(["Hidden text was left out.", "Struck-through text was left out."]);
  },
);

test.each(
  Object.entries({
    odt: makeOpenDocument(
      "text",
      '<style:style style:name="h"><style:text-properties text:display="none"/></style:style><text:p>Fare <text:span text:style-name="h">12 </text:span>320</text:p>',
    ),
    rtf: "{\\rtf1 Fare {\\v 12 }320\\par}",
  }),
)("in %s, hidden text is left out", async (extension, content) => {
  expect(await read(`a.${extension}`, content)).toMatchObject({
    blocks: [{ text: "Fare 320" }],
    warnings: ["Hidden text was left out."],
  });
});

test("a struck cell of a binary workbook is empty, and a string keeps its styles from one record into the next", async () => {
  expect(texts(await read("a.xls", savedFile("styled.xls"))).slice(2, -1)).toEqual([
    "North | | 8",
    "| 7 |",
    "Notes",
    `${"Tide ".repeat(1700)}→`,
  ]);
  expect(texts(await read("a.xlsb", makeStyledXlsb()))).toEqual(["Fees", "Fare 320¹"]);
});

test("an ODS cell without a style has its column's", async () => {
  const cell = (text: string, style = "") => `<table:table-cell ${style}><text:p>${text}</text:p></table:table-cell>`;
  const columns =
    '<table:table-column table:number-columns-repeated="2"/><table:table-column table:default-cell-style-name="s"/>';
  const rows = [
    cell("9", 'table:number-columns-repeated="2"') + cell("12"),
    cell("7") + cell("8") + cell("5", 'table:style-name="plain"'),
  ];
  const table = `<table:table table:name="Fees">${columns}${rows.map((row) => `<table:table-row>${row}</table:table-row>`).join("")}</table:table>`;
  const lines = texts(await read("a.ods", makeOpenDocument("spreadsheet", odfStyles + table)));
  expect(lines.slice(1)).toEqual(["9 | 9", "7 | 8 | 5"]);
});

test("a note's mark in PPT stays out of its figure", async () => {
  expect(texts(await read("a.ppt", savedFile("styled.ppt"))).at(-1)).toMatch(/ 320¹$/);
});

test("Excel 2003's XML, whose styles are not read, warns where they matter", async () => {
  const plain = makeOldWorkbook([["Fare"]], "xlml").toString();
  expect((await read("a.xml", plain)).warnings).toBeUndefined();
  expect((await read("a.xml", plain.replace("Fare", "<S>Fare</S>"))).warnings).toEqual([
    expect.stringContaining("Save it as XLSX"),
  ]);
});

test("an equation keeps its fractions, powers and roots", async () => {
  const run = (text: string) => `<m:r><m:t>${text}</m:t></m:r>`;
  const power = `<m:sSup><m:e>${run("b")}</m:e><m:sup>${run("2")}</m:sup></m:sSup>`;
  const fraction = `<m:f><m:num><m:rad><m:e>${power}</m:e></m:rad></m:num><m:den>${run("2a")}</m:den></m:f>`;
  expect(
    texts(await read("a.docx", makeDocx([{ xml: `<w:p><m:oMath>${run("x=")}${fraction}</m:oMath></w:p>` }]))),
  ).toEqual(["x=(√(b^2))/(2a)"]);
});

test("encoded data and a drawing's coordinates are left out, and a hash is kept", async () => {
  const hash = createHash("sha256").update("a").digest("hex");
  const data = Buffer.concat(["a", "b", "c", "d"].map((seed) => createHash("sha512").update(seed).digest())).toString(
    "base64",
  );
  const drawing = JSON.stringify({ type: "excalidraw", elements: [{ x: 12.5, text: "Gate" }] });
  expect(
    texts(await read("a.md", `Key ${hash}\n\nPhoto: data:image/png;base64,${data}\n\n\`\`\`json\n${drawing}\n\`\`\``)),
  ).toEqual([`Key ${hash}`, "Photo:"]);
  expect(texts(await read("a.excalidraw", drawing))).toEqual(["Gate"]);
});

test("the text in a picture of a Word file waits for OCR, and is read where it stands", async () => {
  const { png } = await makeScan({ texts: textLines(["The gate code is 4471 until May."], { size: 20 }) });
  const picture =
    '<w:p><w:r><w:drawing><wp:inline><a:graphic><a:blip r:embed="p"/></a:graphic></wp:inline></w:drawing></w:r></w:p>';
  const bytes = makeZip({
    ...unzipSync(makeDocx(["Before.", { xml: picture }, "After."])),
    "word/_rels/document.xml.rels": '<Relationships><Relationship Id="p" Type="image" Target="a.png"/></Relationships>',
    "word/a.png": png,
  });
  expect(await read("a.docx", bytes)).toMatchObject({ awaitingOcr: [1] });
  const document = await readContent({ name: "a.docx", bytes }, { ...OPTIONS, ocr: true });
  expect(texts(document)).toEqual(["Before.", "The gate code is 4471 until May.", "After."]);
});

test("a PPT file has its slides, their titles and their notes", async () => {
  const { blocks } = await read("a.ppt", SELF_DESCRIBING.ppt);
  expect(blocks.map(({ slide, kind, text }) => `${slide} ${kind}: ${text}`)).toEqual([
    "1 heading: Rules",
    `1 paragraph: ${SENTENCE}`,
    "1 note: Say why.",
    "2 paragraph: Fees",
    "2 paragraph: Twelve € a night",
  ]);
});

test("an XLS file's text boxes are read", async () => {
  expect(outline(await read("a.xls", savedFile("text-box.xls"))).at(-1)).toBe("note: Fees rise in May.");
});

test.each(["xlsb", "numbers"] as const)("%s keeps its header and its rows' numbers", async (format) => {
  const { blocks, tables } = await read("a", SELF_DESCRIBING[format]);
  expect(tables).toEqual([{ columns: ["Rule", "Fee"] }]);
  expect(blocks.at(-1)).toMatchObject({ row: 2, cells: [SENTENCE, "12"] });
});
