import { describe, expect, test } from "vitest";
import { makeDocx, makeOpenDocument, makePptx, makeXlsx, wordRun } from "../../support/office.ts";
import { makeCompound, makeOldWorkbook } from "./fixtures.ts";
import { outline, read, texts } from "./reading.ts";

const textsOf = async (name: string, content: string | Uint8Array) => texts(await read(name, content));
const words = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const counted = (text: string) => Buffer.concat([words(text.length), Buffer.from(text, "utf16le")]);

/** A DOC whose runs have the given properties. Its second font is Symbol. */
function makeStyledDoc(runs: [text: string, properties?: Buffer][], data = Buffer.alloc(0)) {
  const [PAGE, TEXT] = [1024, 2048];
  const text = runs.map(([each]) => each).join("");
  const main = Buffer.concat([Buffer.alloc(TEXT), Buffer.from(text, "utf16le")]);
  const fonts = ["Arial", "Symbol"].map((name) => {
    const record = Buffer.concat([Buffer.alloc(40), Buffer.from(`${name}\0`, "utf16le")]);
    return record.fill(record.length - 1, 0, 1);
  });
  const fontTable = Buffer.concat([words(2, 0), ...fonts]);
  const pieces = Buffer.concat([Buffer.of(2), words(16, 0, 0, 0, text.length, 0, 0, TEXT, 0, 0)]);
  const table = Buffer.concat([pieces, words(TEXT, 0, main.length, 0, PAGE / 512, 0), fontTable]);
  const header = { 0: 0xa5ec, 76: text.length, 250: 21, 254: 12, 274: 33, 278: fontTable.length, 422: 21 };
  for (const [at, value] of Object.entries(header)) main.writeUInt32LE(value, Number(at));
  let byte = TEXT;
  main.writeUInt32LE(byte, PAGE);
  runs.forEach(([each, properties], at) => {
    byte += 2 * each.length;
    main.writeUInt32LE(byte, PAGE + 4 * (at + 1));
    if (!properties) return;
    main[PAGE + 4 * (runs.length + 1) + at] = 100 + 8 * at;
    main.set([properties.length, ...properties], PAGE + 200 + 16 * at);
  });
  main[PAGE + 511] = runs.length;
  return makeCompound({ WordDocument: main, "0Table": table, Data: Buffer.concat([data, Buffer.alloc(8)]) });
}

describe("a number's format", () => {
  test.each([
    [7300, "[$-10809]#,##0", "7,300"],
    [4812.5, "[$-407]#,##0.00", "4,812.50"],
    [4812.5, "#,##0.00 [$€-407]", "4,812.50 €"],
    [123456789012, "[$-809]General", "123456789012"],
    [-62.4, "0.0;[Red]0.0", "-62.4"],
    [-62.4, "0.0;[Red](0.0)", "(62.4)"],
    [-0.001, "0.0;[Red]0.0", "0.0"],
  ])("%d in %s is %s", async (value, format, shown) => {
    const { blocks } = await read("a.xlsx", makeXlsx({ Yard: [["Bolts", { value, format }]] }));
    expect(blocks.at(-1)?.cells).toEqual(["Bolts", shown]);
  });

  test("a red negative keeps its sign in XLS and ODS", async () => {
    const cell = `<table:table-cell office:value-type="float" office:value="-8.5"><text:p>8.50</text:p></table:table-cell>`;
    const ods = makeOpenDocument(
      "spreadsheet",
      `<table:table table:name="A"><table:table-row>${cell}</table:table-row></table:table>`,
    );
    expect(await textsOf("a.ods", ods)).toContain("-8.50");
    expect(await textsOf("a.xls", makeOldWorkbook([[{ t: "n", v: -8.5, z: "0.00;[Red]0.00" }]], "xls"))).toContain(
      "-8.50",
    );
  });
});

describe("the Symbol font", () => {
  const wordField = (instruction: string) =>
    `<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText>${instruction}</w:instrText></w:r><w:r><w:fldChar w:fldCharType="end"/></w:r>`;
  const docx = (xml: string) => makeDocx([{ xml: `<w:p>${wordRun("Use 8 k")}${xml}</w:p>` }]);
  const rtf = (body: string) =>
    String.raw`{\rtf1{\fonttbl{\f0 Arial;}{\f1\fcharset2{\*\panose 0505}Symbol;}}Use 8 k${body}\par}`;
  const slide = (run: string) =>
    makePptx([
      { shapes: `<p:sp><p:txBody><a:p><a:r><a:t>Use 8 k</a:t></a:r><a:r>${run}</a:r></a:p></p:txBody></p:sp>` },
    ]);
  const odt = `<style:style style:name="S"><style:text-properties style:font-name="Symbol1"/></style:style><text:p>Use 8 k<text:span text:style-name="S">W</text:span></text:p>`;

  test.each([
    ["font.rtf", rtf(String.raw`{\f1 W}`)],
    ["private.rtf", rtf(String.raw`{\f1\u-4009?}`)],
    ["field.rtf", rtf(String.raw`{\field{\*\fldinst SYMBOL 87 \\f "Symbol"}{\fldrslt\f1 W}}`)],
    ["font.docx", docx(`<w:r><w:rPr><w:rFonts w:ascii="Symbol"/></w:rPr><w:t>W</w:t></w:r>`)],
    ["field.docx", docx(wordField(String.raw`SYMBOL 87 \f &quot;Symbol&quot;`))],
    ["font.doc", makeStyledDoc([["Use 8 k"], ["W", words(0x4a4f, 1)], ["\r"]])],
    ["inserted.doc", makeStyledDoc([["Use 8 k"], ["(", words(0x6a09, 1, 0xf057)], ["\r"]])],
    ["field.doc", makeStyledDoc([['Use 8 k\x13SYMBOL 87 \\f "Symbol"\x15\r']])],
    ["font.pptx", slide(`<a:rPr><a:latin typeface="Symbol"/></a:rPr><a:t>W</a:t>`)],
    ["inserted.pptx", slide(`<a:rPr><a:sym typeface="Symbol"/></a:rPr><a:t>\uf057</a:t>`)],
    ["font.odt", makeOpenDocument("text", odt)],
    ["font.html", `<p>Use 8 k<span style="font-family:Symbol">W</span></p>`],
  ])("gives its own sign in %s", async (name, content) => {
    expect(await textsOf(name, content)).toEqual(["Use 8 kΩ"]);
  });

  test("a Western font in a Greek RTF keeps its own letters", async () => {
    const source = String.raw`{\rtf1\ansicpg1253{\fonttbl{\f0\fcharset161 A;}{\f1\fcharset0 B;}}\f0\'e1 \f1 Se\'f1or\par}`;
    expect(await textsOf("a.rtf", source)).toEqual(["α Señor"]);
  });
});

describe("a form's drop-down", () => {
  const SHIFTS = ["Early", "Late", "Night"];
  const docx = (choice: string, result = "") => {
    const entries = SHIFTS.map((shift) => `<w:listEntry w:val="${shift}"/>`).join("");
    const field = `<w:r><w:fldChar w:fldCharType="begin"><w:ffData><w:ddList>${choice}${entries}</w:ddList></w:ffData></w:fldChar></w:r><w:r><w:instrText>FORMDROPDOWN</w:instrText></w:r>${result}<w:r><w:fldChar w:fldCharType="end"/></w:r>`;
    return makeDocx([{ xml: `<w:p>${wordRun("Shift: ")}${field}</w:p>` }]);
  };
  const rtf = String.raw`{\rtf1 Shift: {\field{\*\fldinst FORMDROPDOWN {\*\formfield{\fftype2\ffres2{\*\ffname S}\ffdefres0${SHIFTS.map((shift) => `{\\*\\ffl ${shift}}`).join("")}}}}{\fldrslt}}\par}`;
  const data = Buffer.concat([
    ...[Buffer.alloc(68), words(0xffff, 0xffff, 2 + (2 << 2), 0, 0), counted("S"), words(0, 0), Buffer.alloc(20)],
    ...[words(0xffff, 3, 0), ...SHIFTS.map(counted)],
  ]);
  const params = [...SHIFTS.map((shift) => ["ListEntry", shift]), ["Selected", "2"]]
    .map(([name, value]) => `<field:param field:name="Dropdown_${name}" field:value="${value}"/>`)
    .join("");

  test.each([
    ["chosen.docx", docx(`<w:result w:val="2"/><w:default w:val="1"/>`)],
    ["preset.docx", docx(`<w:default w:val="2"/>`)],
    [
      "saved.docx",
      docx(`<w:result w:val="2"/>`, `<w:r><w:fldChar w:fldCharType="separate"/></w:r>${wordRun("Night")}`),
    ],
    ["a.rtf", rtf],
    ["a.doc", makeStyledDoc([["Shift: \x13 FORMDROPDOWN "], ["\x01", words(0x6a03, 0, 0)], ["\x15\r"]], data)],
    ["a.odt", makeOpenDocument("text", `<text:p>Shift: <field:fieldmark>${params}</field:fieldmark></text:p>`)],
  ])("gives its choice alone in %s", async (name, content) => {
    expect(await textsOf(name, content)).toEqual(["Shift: Night"]);
  });
});

describe("a transcript's speakers", () => {
  const vtt = (cues: string[]) =>
    textsOf("a.vtt", `WEBVTT\n\n${cues.map((cue, at) => `00:0${at}.000 --> 00:0${at}.900\n${cue}\n`).join("\n")}`);

  test("may be called anything", async () => {
    const cues = [
      "Lena Berg: Shall we start?",
      "Joris van der Meer: Not yet.",
      "kim's iPad: I agree.",
      "王芳: Me too.",
    ];
    expect(await vtt(cues)).toEqual(cues);
  });

  test("are not credited with what follows another name, nor taken from words before a colon", async () => {
    expect(await vtt(["Lena: Hello.", "We need two things: tea and milk.", "Okafor, Ben: No.", "Never."])).toEqual([
      "Lena: Hello.",
      "Lena: We need two things: tea and milk.",
      "Okafor, Ben: No.",
      "Never.",
    ]);
    expect(await vtt(["<v Lena>Warning: it is hot."])).toEqual(["Lena: Warning: it is hot."]);
  });
});

describe("calendars and contacts", () => {
  const event = async (lines: string, zone = "") =>
    (
      await textsOf(
        "a.ics",
        `BEGIN:VCALENDAR\nX-WR-TIMEZONE:${zone}\nBEGIN:VEVENT\n${lines}\nEND:VEVENT\nEND:VCALENDAR`,
      )
    )[0];

  test.each([
    ["Pacific/Auckland", "Thursday 1 January 2026, 09:30 (Pacific/Auckland)"],
    ["Nowhere", "Wednesday 31 December 2025, 20:30 (UTC)"],
  ])("a time is shown in the calendar's zone, %s", async (zone, shown) => {
    expect(await event("DTSTART:20251231T203000Z", zone)).toBe(`When: ${shown}`);
  });

  test.each([
    ["BYDAY=FR;BYSETPOS=3", "on the third Friday"],
    ["BYDAY=SA,SU;BYSETPOS=-2", "on the second to last Saturday or Sunday"],
  ])("%s is put in words", async (rule, shown) => {
    expect(await event(`RRULE:FREQ=MONTHLY;${rule}`)).toBe(`Repeats: every month, ${shown}`);
  });

  test.each(["BDAY;X-APPLE-OMIT-YEAR=1604:1604-02-29", "BDAY:--0229"])("%s has no year", async (line) => {
    expect(await textsOf("a.vcf", `BEGIN:VCARD\n${line}\nEND:VCARD`)).toEqual(["Birthday: 29 February"]);
  });
});

test.each(["\n", "\r\n"])("a bare From line parts two mails", async (end) => {
  const mail = (name: string) => `From \nFrom: ${name}@example.org\nSubject: Keys\n\nFrom \nhere on, ask ${name}.\n\n`;
  const { blocks } = await read("Sent", (mail("ines") + mail("olu")).replaceAll("\n", end));
  expect(blocks.flatMap(({ mail, message }) => (mail ? `${message} ${mail.address}` : []))).toEqual([
    "1 ines@example.org",
    "2 olu@example.org",
  ]);
});

describe("what is commented out", () => {
  test("is left out of Markdown, but not of its code", async () => {
    const note =
      "Rent is %%700%% 750<!-- ask -->.\n\n%%\nOld.\n\n# Older\n%%\n\nUse `a %% b` or `c %% d`.\n\n```\n%%time\n%%\n```\n\nUp 5%% now.\n\nUp 6%% then.";
    const document = await read("a.md", note);
    expect(texts(document)).toEqual([
      "Rent is 750.",
      "Use a %% b or c %% d.",
      "%%time\n%%",
      "Up 5%% now.",
      "Up 6%% then.",
    ]);
    expect(document.warnings).toEqual(["Comments between %% marks were left out."]);
  });

  test("is left out of LaTeX, whose macros, accents and tables are read", async () => {
    const source = String.raw`\documentclass[a4paper]{report}
\def\boats{17}\newcommand{\knots}[1]{#1~kn}
\begin{document}
\section*{Fleet}\label{fleet}
Of \boats{} boats, 40\% % or was it 55?
% Nobody sank.
made \emph{\knots{9}} off Troms\o{} with Fran\c{c}ois.
\iffalse All were late. \fi

\begin{tabular}{l|r} Boat & Crew \\ \hline Tern & 4 \\ \end{tabular}
\begin{verbatim}
7 % 2
\end{verbatim}
\begin{itemize}\item Speed is $\frac{d}{t}$. \end{itemize}
\end{document}
A draft.`;
    expect(outline(await read("a.tex", source))).toEqual([
      "heading3: Fleet",
      "paragraph: Of 17 boats, 40% made 9 kn off Tromsø with François.",
      "row: Boat | Crew",
      "row: Tern | 4",
      "code: 7 % 2",
      String.raw`item: Speed is $\frac{d}{t}$.`,
    ]);
  });

  test("a macro that multiplies itself is refused", async () => {
    const source = String.raw`\def\a{${String.raw`\a `.repeat(200)}}\a`;
    await expect(read("a.tex", source)).rejects.toMatchObject({ code: "too-large" });
  });
});

test("a page warns of a paywall only if its own data says so", async () => {
  const page = (free: boolean) =>
    read("a.html", `<script type="application/ld+json">{"isAccessibleForFree": ${free}}</script><p>Subscribe now.</p>`);
  expect((await page(false)).warnings).toEqual([expect.stringContaining("for subscribers")]);
  expect((await page(true)).warnings).toBeUndefined();
});

test("an MP3 that does not begin like one is a damaged recording", async () => {
  await expect(read("talk.mp3", Buffer.alloc(500, Buffer.of(0, 0, 0, 1, 200)))).rejects.toThrow(/recording is damaged/);
});
