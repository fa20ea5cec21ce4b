import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../../src-main/engine/read/base/limits.ts";
import { isPlaceholder } from "../../../src-main/engine/read/base/placeholder.ts";
import { readDocument } from "../../../src-main/engine/read/read-document.ts";
import { Document } from "../../../src-shared/document.ts";
import { FootnoteError, PROBLEM_CODES } from "../../../src-shared/errors.ts";
import { scratchFolder } from "../../support/folders.ts";
import { makeDocx, makeOpenDocument, makeZip } from "../../support/office.ts";
import { makeCompound, makeDoc, makeEpub, SELF_DESCRIBING, SENTENCE, savedFile } from "./fixtures.ts";
import { OPTIONS, read, texts } from "./reading.ts";

const VIDEO = Buffer.from("\0\0\0\x18ftypmp42\0\0\0\0mp42isom\0\0\x01\x02", "latin1");

/** A DOCX whose directory gives this size for the document's text. */
function docxDeclaring(size: number) {
  const docx = makeDocx(["word ".repeat(1000)]);
  docx.writeUInt32LE(size, docx.lastIndexOf("word/document.xml") - 22);
  return docx;
}

test.each(Object.entries(SELF_DESCRIBING))("%s is known by its content, under any name", async (format, content) => {
  for (const name of ["file", "file.txt", "file.pdf", "file.DOC"]) {
    const document = await read(name, content);
    expect(document.format).toBe(format);
    expect(texts(document).join()).toContain(SENTENCE);
  }
});

const drm = { "META-INF/encryption.xml": '<encryption><CipherReference URI="book/text/part%200.xhtml"/></encryption>' };

test.each([
  ["empty", "none.txt", ""],
  ["empty", "blank.md", " \n\n"],
  ["empty", "blank.docx", makeDocx([""])],
  ["locked", "a.xlsx", makeCompound({ EncryptionInfo: Buffer.of(4), EncryptedPackage: Buffer.of(1) })],
  ["locked", "b.docx", makeCompound({ WordDocument: Buffer.alloc(64), EncryptedPackage: Buffer.alloc(64) })],
  ["locked", "a.doc", makeDoc("x", { encrypted: true })],
  ["locked", "a.odt", makeOpenDocument("text", "", "<manifest:encryption-data/>")],
  ["locked", "a.epub", makeEpub(["x"], drm)],
  ["damaged", "cut.docx", SELF_DESCRIBING.docx.subarray(0, 400)],
  ["damaged", "zeros.xlsx", Buffer.alloc(5000)],
  ["damaged", "larger-than-declared.docx", docxDeclaring(100)],
  ["unsupported", "a.jar", makeZip({ "a.class": "x" })],
  ["unsupported", "old.pages", makeZip({ "index.xml": "<a/>" })],
  ["locked", "a.pages", makeZip({ ".iwph": "x" })],
  [
    "too-large",
    "many.zip",
    makeZip(Object.fromEntries(Array.from({ length: LIMITS.members + 1 }, (_, at) => [at, ""]))),
  ],
  ["unsupported", "a.mp4", VIDEO],
  ["damaged", "a.ppt", makeCompound({ "PowerPoint Document": Buffer.of(1) })],
  ["too-large", "bomb.docx", docxDeclaring(100 * 2 ** 20)],
  ["too-large", "deep.html", "<div>".repeat(20_000)],
  ["too-large", "deep.json", `${"[".repeat(1000)}${"]".repeat(1000)}`],
  ["placeholder", "a.gdoc", '{"doc_id": "1"}'],
])("%s: %s, with a cause and a remedy", async (code, name, content) => {
  await expect(read(name, content)).rejects.toMatchObject({ code, message: expect.stringMatching(/\. [A-Z].+\.$/) });
});

test("XML entities are neither expanded nor fetched", async () => {
  const entities = '<!DOCTYPE a [<!ENTITY b "boom"><!ENTITY c "&b;&b;"><!ENTITY d SYSTEM "other.txt">]>';
  expect(texts(await read("a.xml", `<?xml version="1.0"?>${entities}<a>&c; &d;</a>`))).toEqual(["a: &c; &d;"]);
});

describe("on disk", () => {
  const codeOf = (file: string) => readDocument(file, OPTIONS).catch((error) => error.code);

  test("any file name", async () => {
    const name = "-Zoë's 報告 #1 100% 🌊.TXT";
    expect(texts(await readDocument(path.join(scratchFolder({ [name]: "Hello." }), name), OPTIONS))).toEqual([
      "Hello.",
    ]);
  });

  test("a missing file, a folder and a file left in the cloud", async () => {
    const folder = scratchFolder({ ".a.pdf.icloud": "stub" });
    expect(await codeOf(path.join(folder, "gone.txt"))).toBe("unreadable");
    expect(await codeOf(folder)).toBe("unsupported");
    expect(await codeOf(path.join(folder, ".a.pdf.icloud"))).toBe("placeholder");
    expect(isPlaceholder("a.pdf", { size: 1e6, blocks: 0 }, "win32")).toBe(true);
    expect(isPlaceholder("a.txt", { size: 300, blocks: 0 }, "win32")).toBe(false);
  });

  test.skipIf(process.platform === "win32")("a pipe doesn't block", async () => {
    const pipe = path.join(scratchFolder(), "pipe.txt");
    execFileSync("mkfifo", [pipe]);
    expect(await codeOf(pipe)).toBe("unsupported");
  });

  test("huge files are refused from their first bytes", async () => {
    const folder = scratchFolder({ video: VIDEO, "log.txt": "line\n".repeat(20_000) });
    for (const name of ["video", "log.txt"]) fs.truncateSync(path.join(folder, name), LIMITS.fileBytes + 1);
    expect(await codeOf(path.join(folder, "video"))).toBe("unsupported");
    expect(await codeOf(path.join(folder, "log.txt"))).toBe("too-large");
  });
});

describe("cut or corrupted, a file gives a document or a named problem", () => {
  const harm = fc.record({
    cut: fc.option(fc.nat(), { freq: 2 }),
    changes: fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { maxLength: 8 }),
  });
  function harmed(whole: Uint8Array, { cut, changes }: { cut: number | null; changes: [number, number][] }) {
    const bytes = Buffer.from(whole);
    for (const [at, value] of changes) bytes[at % bytes.length] = value;
    return bytes.subarray(0, cut === null ? undefined : cut % bytes.length);
  }
  async function expectOutcome(name: string, bytes: Uint8Array) {
    const outcome = await read(name, bytes).catch((error: unknown) => error);
    if (outcome instanceof FootnoteError) expect(PROBLEM_CODES).toContain(outcome.code);
    else expect(Document.parse(outcome).blocks.every((block) => block.text !== "")).toBe(true);
  }
  const files = {
    ...SELF_DESCRIBING,
    ...Object.fromEntries(["styled.doc", "styled.xls", "styled.ppt"].map((name) => [name, savedFile(name)])),
    txt: `Rules\n\n${SENTENCE}, é.`,
    md: "# A\n\n|a|b|\n|-|-|\n*c*",
    csv: 'a;b\n"c";1',
    vtt: `WEBVTT\n\n00:01.000 --> 00:03.000\n<v Ada>${SENTENCE}`,
    "chatgpt.json": JSON.stringify([
      { create_time: 1, mapping: { a: { message: { author: { role: "user" }, content: { parts: [SENTENCE] } } } } },
    ]),
    "claude.json": JSON.stringify([{ chat_messages: [{ sender: "human", text: SENTENCE }] }]),
  };

  test.each(Object.entries(files))("%s", async (extension, content) => {
    const property = fc.asyncProperty(harm, (each) =>
      expectOutcome(`a.${extension}`, harmed(Buffer.from(content), each)),
    );
    await fc.assert(property, { seed: 6, numRuns: content.length > 50_000 ? 20 : 150 });
  });

  // A zip's checksums stop most harm before it reaches a parser, so here the parts are harmed and zipped again.
  test.each(["docx", "xlsx", "pptx", "odt", "ods", "odp", "epub", "xlsb", "pages", "numbers", "keynote"] as const)(
    "a part of %s",
    async (extension) => {
      const parts = unzipSync(SELF_DESCRIBING[extension]);
      const property = fc.asyncProperty(fc.constantFrom(...Object.entries(parts)), harm, ([name, part], each) =>
        expectOutcome(`a.${extension}`, makeZip({ ...parts, [name]: harmed(part, each) })),
      );
      await fc.assert(property, { seed: 6, numRuns: parts["Index/Document.iwa"] ? 12 : 60 });
    },
  );
});
