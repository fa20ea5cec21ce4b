import { describe, expect, test } from "vitest";
import { LIMITS } from "../../../src-main/engine/read/base/limits.ts";
import { makeXlsx } from "../../support/office.ts";
import { makeEpub, makeMailbox, makeMessage } from "./fixtures.ts";
import { columns, outline, read, texts } from "./reading.ts";

describe("HTML", () => {
  test("menus, scripts and hidden parts go; content with a menu's name stays", async () => {
    const document = await read(
      "a.html",
      `<title>Harbour &amp; quay</title><script>var a = "<p>no</p>"</script><nav>Home</nav>
       <div class="top-menu"><a href="/a">About</a> <a href="/b">Blog</a></div><div id="cookie-banner">We use cookies</div>
       <div class="with-sidebar"><h1>Fees</h1><p>Pay <b>on</b> arrival<sup><a href="#n">[1]</a></sup>.<p hidden>Draft</p>
       <ol start=3><li><p>Moor<li>Pay</ol><pre>a\n  b</pre><div class="menu">Fish soup, 9 euros</div></div>`,
    );
    expect(document.title).toBe("Harbour & quay");
    expect(outline(document)).toEqual([
      "heading1: Fees",
      "paragraph: Pay on arrival.",
      "item: 3. Moor",
      "item: 4. Pay",
      "code: a\n  b",
      "paragraph: Fish soup, 9 euros",
    ]);
  });

  test("cells stay under their columns, and a layout table is just text", async () => {
    const data = "<table><tr><th>Quay<th>Boat<th>Fee<tr><td rowspan=2>North<td>Ada<td>1<tr><td>Bo<td>2</table>";
    const document = await read("a.html", `<table><tr><td>Hello<br><br>there<td>${data}</table>`);
    expect(texts(document).slice(0, 2)).toEqual(["Hello", "there"]);
    expect(columns(document)).toEqual([["Quay", "Boat", "Fee"]]);
    expect(document.blocks.at(-1)?.cells).toEqual(["North", "Bo", "2"]);
  });

  test("a page that never closes its tags is read to its end", async () => {
    const document = await read("a.html", `<html><head><title>Old</title><body>${"<font>word ".repeat(2000)}end`);
    expect(texts(document).join(" ")).toBe(`${"word ".repeat(2000)}end`);
  });
});

test("EPUB: chapters in reading order, each named", async () => {
  const document = await read("a.epub", makeEpub(["<h2>Ebb</h2><p>Out.</p>", "<h2>Flood</h2><p>In.</p>"]));
  expect(document.title).toBe("Tides");
  expect(document.blocks.map(({ part, text }) => `${part}: ${text}`)).toEqual([
    "Ebb: Ebb",
    "Ebb: Out.",
    "Flood: Flood",
    "Flood: In.",
  ]);
});

test.each([
  [
    "a.tmx",
    '<tmx><body><tu><tuv xml:lang="en"><seg><bpt>&lt;b></bpt>Quay</seg></tuv><tuv lang="fr"><seg>Quai</seg></tuv></tu></body></tmx>',
  ],
  [
    "a.xlf",
    '<xliff><file source-language="en" target-language="fr"><trans-unit><source>Quay</source><target><g>Quai</g></target><alt-trans><target>Port</target></alt-trans></trans-unit></file></xliff>',
  ],
  [
    "b.xlf",
    '<xliff srcLang="en" trgLang="fr"><file><unit><segment><source>Quay</source><target>Quai</target></segment></unit></file></xliff>',
  ],
])("%s keeps each pair in one block", async (name, xml) => {
  const document = await read(name, xml);
  expect(texts(document)).toEqual(["Quay | Quai"]);
  expect(columns(document)).toEqual([["en", "fr"]]);
});

describe("mail", () => {
  test("encoded headers and bodies", async () => {
    const document = await read(
      "a.eml",
      "From: ada@example.org\r\nSubject: =?utf-8?B?S8O2bG4=?=\r\nContent-Type: text/html; charset=windows-1252\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n<p>It=92s 5 =80 a ni=\r\nght</p>",
    );
    expect(outline(document)).toEqual([
      "heading1: Köln",
      "paragraph: From: ada@example.org",
      "paragraph: It’s 5 € a night",
    ]);
  });

  test("attachments are read in their place, and one that can't be is named", async () => {
    const attachments = {
      "fees.xlsx": makeXlsx({
        Fees: [
          ["Boat", "Fee"],
          ["Ada", 12],
        ],
      }),
      "broken.docx": "PK\x03\x04cut",
    };
    const document = await read("a.eml", makeMessage("Fees", "See attached.", attachments));
    expect(document.blocks.at(-1)).toMatchObject({
      text: "Ada | 12",
      part: "fees.xlsx",
      sheet: "Fees",
      row: 2,
      table: 0,
    });
    expect(document.warnings).toEqual([expect.stringMatching(/"broken.docx" was left out.*damaged/)]);
  });

  test("a mailbox numbers its messages, and a line that starts with From parts none", async () => {
    const mailbox = makeMailbox([
      makeMessage("One", "Hello.\n\nFrom here on, 10:30.\n\n>From me."),
      makeMessage("Two", "Bye."),
    ]);
    const { blocks } = await read("Inbox", mailbox);
    expect(blocks.filter((block) => block.message === 1).at(-1)?.text).toBe("From me.");
    expect(blocks.at(-1)).toMatchObject({ text: "Bye.", message: 2 });
  });

  test("messages inside messages stop at the limit, with a warning", async () => {
    let message = makeMessage("Innermost", "Too deep.");
    for (let depth = LIMITS.nesting; depth >= 0; depth--)
      message = makeMessage("Fwd", `Depth ${depth}.`, { "inner.eml": message });
    const document = await read("a.eml", message);
    expect(texts(document).at(-1)).toBe(`Depth ${LIMITS.nesting}.`);
    expect(document.warnings).toEqual([expect.stringContaining("files deep")]);
  });
});
