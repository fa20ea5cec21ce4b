import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { compareDocuments, exportComparison } from "../../../src-main/engine/compare/compare-documents.ts";
import { MOST_CHARACTERS } from "../../../src-main/engine/compare/limits.ts";
import { seededRandom, shuffled } from "../../../src-main/engine/support/seeded.ts";
import { describeChange } from "../../../src-shared/describe-change.ts";
import { makeDocx, makeXlsx, wordParagraph } from "../../support/office.ts";
import { read, texts } from "../formats/reading.ts";
import { brief, compare, type Given, readPair } from "./support.ts";

const SAME = "The parties have read all of these terms, and each keeps a signed copy of them at its own office.";
const listed = async (before: Given, after: Given) => (await compare(before, after)).changes.map(brief);
const among = (text: string) => `${SAME}\n\n${text}`;

describe("what is no change", () => {
  test.each([
    ["quotation marks", `The "Site" is the owner's.`, "The “Site” is the owner’s."],
    ["a paragraph break", "It is due. Pay it at once.", "It is due.\n\nPay it at once."],
    ["a hyphen", "A long-term lease by e-mail.", "A long term lease by email."],
    ["a ligature", "The ﬁnal oﬀer.", "The final offer."],
    ["a heading in capitals", "## Late fees\n\nThey are high.", "## LATE FEES\n\nThey are high."],
    ["numbers for letters", "(a) Pay now.\n\n(b) Leave then.", "1. Pay now.\n2. Leave then."],
    ["clauses that run on", "1. Pay now.\n2. Leave then.", "1\\. Pay now. 2. Leave then."],
  ])("%s", async (_, before, after) => {
    expect(await compare(among(before), among(after))).toMatchObject({ outcome: "same", changes: [] });
  });

  test("renumbering, and the references that follow it", async () => {
    const clauses = (...all: string[]) => all.map((text, at) => `## Artikel ${at + 1} – ${text}`).join("\n\n");
    const before = clauses("Rent\n\nPay within 2 days.", "Keys\n\nReturn them.", "End\n\nSee clause 2 on this.");
    const after = clauses(
      "Pets\n\nNone.",
      "Rent\n\nPay within 3 days.",
      "Keys\n\nReturn them.",
      "End\n\nSee clause 3 on this.",
    );
    expect((await listed(before, after)).join("\n")).toMatch(/^added: [^\n]*Pets[^\n]*\nchanged: 2 days → 3 days$/);
  });
});

describe("what is one", () => {
  test.each([
    ["2.5 Million is the cap.", "3.5 Million is the cap.", "changed: 2.5 Million → 3.5 Million", ["figure"]],
    ["The balance is 40 now.", "The balance is -40 now.", "changed: 40 → -40", ["figure"]],
    ["Pay $40 now.", "Pay €40 now.", "changed: $40 → €40", ["figure"]],
    [
      "Give thirty (30) days of notice.",
      "Give sixty (60) days of notice.",
      "changed: thirty (30) days → sixty (60) days",
      ["figure"],
    ],
    ["Pay within 3 days of it.", "Pay within 3 weeks of it.", "changed: 3 days → 3 weeks", ["figure"]],
    [
      "It ends on 4 May 2024 at noon.",
      "It ends on 4 June 2024 at noon.",
      "changed: 4 May 2024 → 4 June 2024",
      ["date"],
    ],
    ["You can sublet it.", "You can't sublet it.", "changed: can → can't", ["negation"]],
    ["It covers all services here.", "It covers all Services here.", "changed: services → Services", []],
    ["Pay fees, and taxes due.", "Pay fees and taxes due.", "changed: , → ", []],
    ["租金为每月九百元。", "租金为每年九百元。", "changed: 月 → 年", []],
    ["Total\n\n450", "Total\n\n451", "changed: 450 → 451", ["figure"]],
  ])("%s", async (before, after, change, flags) => {
    const { changes } = await compare(among(before), among(after));
    expect(changes.map((each) => [brief(each), each.flags])).toEqual([[change, flags]]);
  });

  test("a last footnote, though it stands where the page's header does", async () => {
    const noted = (note: string, header: string): Given => [
      "a.docx",
      makeDocx([{ xml: `<w:p><w:r><w:t>${SAME}</w:t></w:r><w:r><w:footnoteReference w:id="2"/></w:r></w:p>` }], {
        footnotes: `<w:footnote w:id="2">${wordParagraph(note)}</w:footnote>`,
        header: wordParagraph(header),
      }),
    ];
    expect(await listed(noted("Tax is extra.", "Draft A"), noted("Tax is included.", "Draft B"))).toEqual([
      "changed: extra → included",
    ]);
  });

  test("a paragraph that was moved and edited is both", async () => {
    const [fee, keys] = [
      "The tenant pays a cleaning fee of $40 when the lease comes to its end.",
      "All keys go back to the agent on the last day.",
    ];
    const found = await listed([fee, SAME, keys].join("\n\n"), [SAME, keys, fee.replace("40", "55")].join("\n\n"));
    expect(found).toEqual(["changed: $40 → $55", `moved: ${fee.replace("40", "55")}`]);
  });
});

describe("rows", () => {
  test("a sheet against a CSV file, with each cell's column", async () => {
    const sheet = makeXlsx({
      Stock: [
        ["No", "Item", "In", "Out"],
        [1, "Nails", 40, null],
        [2, "Glue", 7, 2],
        [3, "Tape", 9, 1],
        [4, "Wire", 5, 5],
      ],
    });
    const csv = "No,Item,In,Out\n1,Nails,,40\n2,Tape,9,3\n3,Wire,5,5\n4,Rope,8,6";
    const { changes } = await compare(["a.xlsx", sheet], ["b.csv", csv]);
    expect(changes.map(brief)).toEqual([
      "changed: 40 → 40",
      "removed: Glue | 7 | 2",
      "changed: 1 → 3",
      "added: Rope | 8 | 6",
    ]);
    expect(describeChange(changes[0])).toContain("“40” (In) was changed to “40” (Out)");
    expect(changes[2]).toMatchObject({ before: { row: 4, column: "Out" }, after: { row: 3 } });
  });

  test("a table that was sorted anew has only moves, and the one edit", async () => {
    const rows = Array.from({ length: 3000 }, (_, at) => `Part ${at},${at * 7},${at % 13}`);
    const sorted = shuffled(rows, String).map((row) => row.replace("Part 50,350", "Part 50,351"));
    const { changes } = await compare(
      ["a.csv", `Name,Cost,Shelf\n${rows.join("\n")}`],
      ["b.csv", `Name,Cost,Shelf\n${sorted.join("\n")}`],
    );
    expect(changes.filter(({ kind }) => kind !== "moved").map(brief)).toEqual(["changed: 350 → 351"]);
  });
});

describe("limits", () => {
  test("two texts in the same words have little in common", async () => {
    const words = SAME.toLowerCase().match(/\w+/g) ?? [];
    const text = (seed: string, random = seededRandom(seed)) =>
      Array.from(
        { length: 400 },
        () =>
          `Then ${Array.from({ length: 15 }, () => `${words[Math.floor(random() * words.length)]}${"sxyz"[Math.floor(random() * 4)]}`).join(" ")}.`,
      ).join("\n\n");
    expect(await compare(text("one"), text("other"))).toMatchObject({
      outcome: "unrelated",
      summary: expect.stringContaining("little in common"),
      changes: [],
    });
    await expect(exportComparison(await readPair(text("one"), text("other")))).rejects.toMatchObject({
      code: "invalid",
    });
  });

  test("a file past the limit, or with scans still to read, is refused", async () => {
    const [small, { file, document }] = await readPair(SAME, SAME);
    const blocks = [{ kind: "paragraph" as const, text: "a".repeat(MOST_CHARACTERS + 1) }];
    expect(() => compareDocuments([small, { file, document: { ...document, blocks } }])).toThrow(
      /5,000,000 characters/,
    );
    expect(() => compareDocuments([small, { file, document: { ...document, awaitingOcr: [2] } }])).toThrow(
      /still being read/,
    );
  });
});

test("in Word, accepting all changes gives the later text, and rejecting them the earlier", async () => {
  const [start, end] = [
    "The <w:b/> & {PAGE} stay as they were typed here.",
    "Either side may end it by a letter to the other one.",
  ];
  const before = [
    "Old first words stand up here.",
    start,
    "Pay the fee and all tax, by Monday.",
    "No pets may be kept.",
    SAME,
    end,
  ];
  const after = [
    start,
    "Pay the fee, by noon on Monday.",
    SAME,
    "A wholly new paragraph comes in.",
    end,
    "Signed at last.",
  ];
  const { base64 } = await exportComparison(
    await readPair(["a.docx", makeDocx(before)], ["b.txt", after.join("\n\n")]),
  );
  const bytes = Buffer.from(base64, "base64");
  expect(texts(await read("changes.docx", bytes))).toEqual(after);

  const xml = strFromU8(unzipSync(bytes)["word/document.xml"]);
  const rejected = xml
    .replace(/<w:ins [^>]*[^/]>.*?<\/w:ins>/g, "")
    .replace(/<w:p>(.*?)<\/w:p>/g, (_, inner) => `${inner}${inner.includes("<w:ins ") ? "" : "\n"}`)
    .replace(/<[^>]*>/g, "");
  expect(rejected).toBe(`${before.join("\n")}\n`.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
});
