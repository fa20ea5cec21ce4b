import fs from "node:fs";
import { CFB, utils, write } from "@e965/xlsx";
import { KeynoteDocument, NumbersDocument, PagesDocument } from "cupertino-files";
import { unzipSync } from "fflate";
import { makeDocx, makeOpenDocument, makePptx, makeXlsx, makeZip, slideShape } from "../../support/office.ts";

export const SENTENCE = "The quay closes at dusk";

export function makeCompound(streams: Record<string, Uint8Array>) {
  const container = CFB.utils.cfb_new();
  for (const [name, bytes] of Object.entries(streams)) CFB.utils.cfb_add(container, name, bytes);
  return Buffer.from(CFB.write(container, { type: "buffer" }));
}

/** The least that makes a Word 97 file: a header, UTF-16 text, and a table of one piece that points at the text. */
export function makeDoc(text: string, { encrypted = false } = {}) {
  const TEXT_OFFSET = 2048;
  const header = Buffer.alloc(TEXT_OFFSET);
  header.writeUInt16LE(0xa5ec, 0);
  header.writeUInt16LE(encrypted ? 0x100 : 0, 0x0a);
  header.writeUInt32LE(TEXT_OFFSET, 0x18);
  header.writeUInt32LE(text.length, 0x4c);
  header.writeUInt32LE(21, 0x1a6);
  const pieces = Buffer.alloc(64);
  pieces.writeUInt8(2, 0);
  pieces.writeUInt32LE(16, 1);
  pieces.writeUInt32LE(text.length, 9);
  pieces.writeUInt32LE(TEXT_OFFSET, 15);
  return makeCompound({ WordDocument: Buffer.concat([header, Buffer.from(text, "utf16le")]), "0Table": pieces });
}

export function makeOldWorkbook(rows: unknown[][], bookType: "xls" | "xlml" | "xlsb"): Buffer {
  return write(utils.book_new(utils.aoa_to_sheet(rows), "Fees"), { type: "buffer", bookType });
}

/** No free program writes styles into XLSB, so they are put into SheetJS's: a struck font, a raised one, and their uses. */
export function makeStyledXlsb() {
  const shorts = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
  const record = (type: number, ...fields: Buffer[]) => {
    const body = Buffer.concat(fields);
    return Buffer.from([...(type < 128 ? [type] : [128 | (type & 127), type >> 7]), body.length, ...body]);
  };
  const wide = (text: string) => Buffer.concat([shorts(text.length, 0), Buffer.from(text, "utf16le")]);
  const font = (flags: number, script: number) =>
    record(43, shorts(220, flags, 400, script), Buffer.alloc(13), wide("Arial"));
  const format = (fontNumber: number) => record(47, shorts(0, 0, fontNumber, 0, 0, 0, 0x1000, 2));
  const list = (type: number, ...items: Buffer[]) => [
    record(type, shorts(items.length, 0)),
    ...items,
    record(type + 1),
  ];
  const row = (number: number) => record(0, shorts(number, 0, 0, 0, 300), Buffer.alloc(7));
  const workbook = utils.book_new(utils.aoa_to_sheet([["a"]]), "Fees");
  return makeZip({
    ...unzipSync(write(workbook, { type: "buffer", bookType: "xlsb", bookSST: true })),
    "xl/styles.bin": Buffer.concat([
      ...[record(278), ...list(611, font(0, 0), font(8, 0), font(0, 1))],
      ...[...list(626, format(0)), ...list(617, format(0), format(1)), record(279)],
    ]),
    "xl/sharedStrings.bin": Buffer.concat([
      record(159, shorts(1, 0, 1, 0)),
      record(19, Buffer.of(1), wide("Fare 12 3201"), shorts(3, 0, 5, 1, 7, 0, 11, 2)),
      record(160),
    ]),
    "xl/worksheets/sheet1.bin": Buffer.concat([
      ...[record(129), record(145), row(0), record(6, shorts(0, 0, 1, 0), wide("Void"))],
      ...[row(1), record(7, shorts(0, 0, 0, 0, 0, 0)), record(146), record(130)],
    ]),
  });
}

export function makeEpub(chapters: string[], parts: Record<string, string> = {}) {
  const items = chapters.map((_chapter, at) => `<item id="c${at}" href="text/part%20${at}.xhtml"/>`).reverse();
  const spine = chapters.map((_chapter, at) => `<itemref idref="c${at}"/>`);
  const page = (body: string) => `<?xml version="1.0"?><html><head><title/></head><body>${body}</body></html>`;
  return makeZip({
    "META-INF/container.xml": '<container><rootfile full-path="book/package.opf"/></container>',
    "book/package.opf": `<package><dc:title>Tides</dc:title>${items.join("")}${spine.join("")}</package>`,
    ...Object.fromEntries(chapters.map((body, at) => [`book/text/part ${at}.xhtml`, page(body)])),
    ...parts,
  });
}

export function makeMessage(subject: string, body: string, attachments: Record<string, string | Uint8Array> = {}) {
  const parts = Object.entries(attachments).map(
    ([name, content]) =>
      `Content-Type: application/octet-stream\nContent-Disposition: attachment; filename="${name}"\nContent-Transfer-Encoding: base64\n\n${Buffer.from(content).toString("base64")}`,
  );
  return [
    `From: Ada <ada@example.org>\nSubject: ${subject}\nMIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=cut\n`,
    `Content-Type: text/plain; charset=utf-8\n\n${body}`,
    ...parts,
  ]
    .join("\n--cut\n")
    .concat("\n--cut--\n");
}

export const makeMailbox = (messages: string[]) =>
  messages.map((message) => `From ada@example.org Mon Jan  1 09:00:00 2024\n${message}\n`).join("");

export const savedFile = (name: string) => fs.readFileSync(new URL(`../../fixtures/formats/${name}`, import.meta.url));

export function makeOutlookMessage(subject: string, body: string, attachments: Record<string, string> = {}) {
  const text = (tag: string, value: string, folder = "") => [
    `${folder}__substg1.0_${tag}001F`,
    Buffer.from(value, "utf16le"),
  ];
  const attached = Object.entries(attachments).flatMap(([name, content], at) => {
    const folder = `__attach_version1.0_#0000000${at}/`;
    return [text("3707", name, folder), [`${folder}__substg1.0_37010102`, Buffer.from(content)]];
  });
  return makeCompound(
    Object.fromEntries([
      ["__properties_version1.0", Buffer.alloc(32)],
      ...[text("0037", subject), text("1000", body), text("0C1A", "Ada Holm"), text("0C1F", "ada@example.org")],
      text("007D", "Date: Mon, 3 Mar 2031 09:30:00 +0100\r\n"),
      text("3001", "Ben Ode", "__recip_version1.0_#00000000/"),
      ...attached,
    ]),
  );
}

function makePages() {
  const document = PagesDocument.blank();
  document.appendParagraph(SENTENCE);
  return Buffer.from(document.save());
}

function makeNumbers() {
  const document = NumbersDocument.blank();
  const [table] = document.tables();
  for (const [row, cells] of TABLE.entries())
    for (const [column, value] of cells.entries()) table.setCell(row, column, value);
  return Buffer.from(document.save());
}

function makeKeynote() {
  const document = KeynoteDocument.blank();
  const [slide] = document.slides();
  slide.title = SENTENCE;
  slide.notes = "Say why.";
  return Buffer.from(document.save());
}

const TABLE = [
  ["Rule", "Fee"],
  [SENTENCE, 12],
];
const odfCell = `<table:table-row><table:table-cell><text:p>${SENTENCE}</text:p></table:table-cell></table:table-row>`;

/** A small file of each format whose content says what it is. Each holds `SENTENCE`. */
export const SELF_DESCRIBING = {
  docx: makeDocx([{ heading: "Rules" }, SENTENCE, { table: [["a", "b"]] }]),
  xlsx: makeXlsx({ Fees: TABLE }),
  pptx: makePptx([{ shapes: slideShape(SENTENCE) }]),
  odt: makeOpenDocument("text", `<text:p>${SENTENCE}</text:p>`),
  ods: makeOpenDocument("spreadsheet", `<table:table table:name="Fees">${odfCell}</table:table>`),
  odp: makeOpenDocument("presentation", `<draw:page><draw:frame><text:p>${SENTENCE}</text:p></draw:frame></draw:page>`),
  doc: makeDoc(`${SENTENCE}\r`),
  xls: makeOldWorkbook(TABLE, "xls"),
  rtf: `{\\rtf1\\ansi{\\fonttbl{\\f0 Arial;}}${SENTENCE} \\'e9\\u8364?\\par}`,
  epub: makeEpub([`<p>${SENTENCE}</p>`]),
  html: `<!doctype html><title>Rules</title><table><tr><td>${SENTENCE}<td colspan=2>12</table>`,
  eml: makeMessage("Rules", SENTENCE, { "a.txt": "More" }),
  mbox: makeMailbox([makeMessage("One", SENTENCE), makeMessage("Two", "More")]),
  json: JSON.stringify({ rules: [{ text: SENTENCE }] }),
  tmx: `<tmx><body><tu><tuv xml:lang="en"><seg>${SENTENCE}</seg></tuv></tu></body></tmx>`,
  xliff: `<xliff><file><trans-unit><source>${SENTENCE}</source></trans-unit></file></xliff>`,
  xml: `<?xml version="1.0"?><rules><rule>${SENTENCE}</rule></rules>`,
  xlsb: makeOldWorkbook(TABLE, "xlsb"),
  ppt: savedFile("rules.ppt"),
  msg: makeOutlookMessage("Rules", SENTENCE, { "a.txt": "More" }),
  pages: makePages(),
  numbers: makeNumbers(),
  keynote: makeKeynote(),
  zip: makeZip({ "rules/quay.txt": SENTENCE, "more.zip": makeZip({ "b.md": "More" }) }),
  subtitles: `1\n00:00:01,000 --> 00:00:03,000\nAda: ${SENTENCE}.\n`,
  ics: `BEGIN:VCALENDAR\nBEGIN:VEVENT\nSUMMARY:${SENTENCE}\nDTSTART:20310303T093000Z\nRRULE:FREQ=WEEKLY;BYDAY=MO\nEND:VEVENT\nEND:VCALENDAR\n`,
  vcf: `BEGIN:VCARD\nFN:Ada\nTEL;TYPE=cell:555\nNOTE;ENCODING=QUOTED-PRINTABLE:${SENTENCE}=2E\nEND:VCARD\n`,
  chat: `23/03/2031, 09:30 - Ada: ${SENTENCE}\n23/03/2031, 09:31 - Ben: Right\n`,
};
