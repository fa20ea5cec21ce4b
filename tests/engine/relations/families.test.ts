import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { familyOf } from "../../../src-main/engine/relations/families.ts";
import { openTestLibraries } from "../../support/libraries.ts";

const each = (values: string[], file: (value: string, at: number) => [string, string]) =>
  Object.fromEntries(values.map(file));
const mail = (headers: string, body: string) => `${headers}\nContent-Type: text/plain; charset=utf-8\n\n${body}\n`;
const storage = (fee: number, top = "", foot = "") =>
  `Storage Agreement\n\n${top}This agreement is between Norrby Depot and Quillon Press.\n\nThe depot keeps the pallets dry and locked, and lets the customer in on working days. The storage fee is ${fee} euros a month, paid in advance. Either side may end the agreement with three months' notice in writing. Goods that are left behind may be sold after a reminder.\n\n${foot}`;
const secrecy = (party: string, day: string) =>
  `Confidentiality Undertaking\n\nDated ${day}, given by ${party} to Halden Labs.\n\nThe recipient keeps all that it learns of the work secret, shows it to nobody outside its own staff, and hands back every copy when asked to. This holds for five years.`;
const handbook = (from: string, days: number) =>
  `# Urlaubsordnung\n\nGültig ab ${from}\n\nAlle Beschäftigten haben Anspruch auf ${days} Tage Urlaub im Jahr. Der Antrag ist vier Wochen vorher bei der Leitung zu stellen. Resturlaub verfällt Ende des ersten Quartals.`;
const recipe = (flour: string) =>
  `Our rye loaf\n\nMix the ${flour} flour with warm water and leave it under a cloth overnight. In the morning add salt and caraway, knead it briefly, and bake it in a hot tin until it sounds hollow.`;

const FAMILIES: [name: string, kind: string, files: Record<string, string>, current?: string, drafts?: string[]][] = [
  [
    "monthly bills with dates in their names",
    "series",
    each(["January", "February", "March"], (month, at) => [
      `electricity-2025-0${at + 1}.txt`,
      `Electricity bill for ${month} 2025\n\nUsage: ${300 - at * 41} kWh. Amount due: £${90 - at * 12}.40`,
    ]),
  ],
  [
    "two bills with no date in their text",
    "series",
    each(["2024-03", "2025-03"], (month, at) => [
      `water ${month}.txt`,
      `Water and sewage charges\n\nYou used ${9 + at} cubic metres. Please pay ${31 + at} euros.`,
    ]),
  ],
  [
    "invoices for a fixed price, a year apart",
    "series",
    each(["2023", "2024"], (year, at) => [
      `scan ${"ab"[at]}.txt`,
      `Pinecrest Hosting\n\nInvoice ${4100 + at * 377}\n\nDate: 2 May ${year}\n\nOne year of web space and a domain name for your shop: $120. It was charged to your card, and you need do nothing more.`,
    ]),
  ],
  [
    "payslips",
    "series",
    each(["30.04.2025", "31.05.2025"], (day, at) => [
      `paie/${"xy"[at]}.txt`,
      `Bulletin de paie\n\nAtelier Roux, pour Lina Morel\n\nDate : ${day}\n\nSalaire brut 2.400,00\n\nCotisations 528,00\n\nNet à payer 1.872,00`,
    ]),
  ],
  [
    "one form given by two parties",
    "series",
    { "nda.txt": secrecy("Acme", "4 May 2021"), "nda v2.txt": secrecy("Borealis", "9 June 2024") },
  ],
  [
    "notices under one subject",
    "series",
    each(["Mar", "Apr"], (month, at) => [
      `notice ${at}.eml`,
      mail(
        `From: gym@example.org\nTo: me@example.org\nDate: 1 ${month} 2025 09:00 +0000\nSubject: Your membership`,
        `We have taken ${30 + at} pounds from your account.`,
      ),
    ]),
  ],
  [
    "a signed copy and a later draft, in other folders and formats",
    "versions",
    {
      "scans/0042.txt": storage(310, "Dated 2 May 2022\n\n", "/s/ Ida Norrby"),
      "inbox/from depot.md": storage(395, "DRAFT\n\nDated 9 June 2024\n\n"),
    },
    "scans/0042.txt",
    ["inbox/from depot.md"],
  ],
  [
    "rules of which the last has not begun",
    "versions",
    {
      "c.md": handbook("1. Januar 2019", 26),
      "b.md": handbook("1. Januar 2023", 28),
      "a.md": handbook("1. Januar 2099", 30),
    },
    "b.md",
  ],
  [
    "a yearly certificate",
    "versions",
    each(["2023", "2024"], (year, at) => [
      `boat ${"qp"[at]}.txt`,
      `Certificate of Boat Insurance\n\nPeriod: 1 April ${year} to 31 March ${Number(year) + 1}\n\nThe hull is covered up to €18,000 on inland waters, and others' losses up to €2,000,000. The excess is €${250 + at * 150}.`,
    ]),
    "boat p.txt",
  ],
  [
    "two states with nothing to tell the later",
    "versions",
    { "loaf.txt": recipe("dark"), "rye.txt": recipe("coarse") },
  ],
  [
    "a contract and its amendments",
    "versions",
    {
      "k1.txt":
        "Cleaning Contract\n\nDated 3 February 2020\n\nSparkle Crew cleans the offices of Tern Books each Friday for 80 euros.",
      "k3.txt":
        "Addendum\n\nDated 1 July 2021\n\nThe cleaning contract of 3 February 2020 now covers the cellar as well.",
      "k2.txt":
        "Second amendment to the Cleaning Contract\n\nDated 5 May 2023\n\nTern Books and Sparkle Crew agree on a price of 95 euros.",
    },
    "k2.txt",
  ],
  [
    "mails that refer to each other, under any subject",
    "thread",
    {
      "m2.eml": mail(
        "From: una@example.org\nTo: me@example.org\nDate: 2 Sep 2024 09:00 +0000\nMessage-ID: <1@example.org>\nSubject: Fence",
        "Shall we share the cost?",
      ),
      "m1.eml": mail(
        "From: me@example.org\nTo: una@example.org\nDate: 3 Sep 2024 09:00 +0000\nMessage-ID: <2@example.org>\nIn-Reply-To: <1@example.org>\nSubject: Re: Fence",
        "Gladly.",
      ),
      "m0.eml": mail(
        "From: una@example.org\nTo: me@example.org\nDate: 4 Sep 2024 09:00 +0000\nMessage-ID: <3@example.org>\nReferences: <2@example.org>\nSubject: Paint",
        "Green, then.",
      ),
    },
    "m0.eml",
  ],
  [
    "mails with the same subject and people",
    "thread",
    {
      "t1.eml": mail(
        "From: me@example.org\nTo: petra@example.org\nDate: 2 Oct 2024 09:00 +0000\nSubject: Devis",
        "Combien pour le toit ?",
      ),
      "t2.eml": mail(
        "From: petra@example.org\nTo: me@example.org\nDate: 5 Oct 2024 09:00 +0000\nSubject: RE : Devis",
        "Deux mille euros.",
      ),
    },
    "t2.eml",
  ],
];

const LONERS = {
  "t3.eml": mail(
    "From: hugo@example.org\nTo: me@example.org\nDate: 6 Oct 2024 09:00 +0000\nSubject: Re: Devis",
    "Je ne suis pas libre.",
  ),
  "plan v1.txt": "Plant beans along the fence, and net the currants before the birds come.",
  "plan v2.txt": "Take the night train north, then the ferry, and walk the last stretch.",
};

const FOR_OTHERS = {
  "k4.txt":
    "Amendment to the Cleaning Contract\n\nDated 5 May 2023\n\nHeron Foods and Sparkle Crew agree on a price of 140 euros.",
};

const libraries = await openTestLibraries();
afterAll(() => libraries.close());
const library = await libraries.libraryOf(
  Object.assign({}, LONERS, FOR_OTHERS, ...FAMILIES.map(([, , files]) => files)),
);

function family(name: string, filter?) {
  const nameOf = (file) => file && path.relative(library.folder, file.path).replaceAll(path.sep, "/");
  const [file] = library.view().files({ paths: [library.at(name)] });
  const found = familyOf(library.view(), file, filter);
  return (
    found && {
      kind: found.kind,
      files: found.files.map(nameOf),
      current: nameOf(found.current),
      drafts: found.drafts.map(nameOf),
    }
  );
}
const search = async (query: string) =>
  (await library.call("search", { query })).results.map(({ path: file, newer, draft }) => ({
    name: path.basename(file),
    newer: newer && path.basename(newer),
    draft,
  }));

test.each(FAMILIES)("%s: %s, from whichever member", (...[, kind, files, current, drafts = []]) => {
  for (const name of Object.keys(files))
    expect(family(name), name).toEqual({ kind, files: Object.keys(files), current, drafts });
});

test.each(Object.keys(LONERS))("%s has no family", (name) => {
  expect(family(name)).toBeUndefined();
});

test("an amendment between other parties amends nothing here", () => {
  expect(family("k4.txt")).toMatchObject({ kind: "series", files: ["k2.txt", "k4.txt"] });
});

test("members outside the filter are left out, and no other takes the place of the one in force", () => {
  const only = (...names: string[]) => ({ paths: names.map(library.at) });
  expect(family("c.md", only("c.md", "a.md"))).toMatchObject({ files: ["c.md", "a.md"], current: undefined });
  expect(family("c.md", only("c.md"))).toBeUndefined();
});

test("the signed copy leads a draft that fits the query better, unless the draft is asked for", async () => {
  expect((await search("storage fee 395 euros in 2024")).slice(0, 2)).toEqual([
    { name: "0042.txt" },
    { name: "from depot.md", newer: "0042.txt", draft: true },
  ]);
  expect((await search("storage fee in the draft"))[0].name).toBe("from depot.md");
});

test("no bill is older than another, nor the rules in force than those to come", async () => {
  const bills = (await search("electricity amount due")).filter(({ name }) => name.startsWith("electricity"));
  expect(bills.map(({ newer }) => newer)).toEqual([undefined, undefined, undefined]);
  const rules = (await search("Anspruch auf Urlaub")).slice(0, 3);
  expect(rules.filter(({ newer }) => newer)).toEqual([{ name: "c.md", newer: "b.md" }]);
  expect(rules[0].name).toBe("b.md");
});

test("quoted words are found under their writer, with the reply behind them", async () => {
  const body = "No, sorry.\n\nOn 3 March 2025, Ben Ode wrote:\n> May I borrow the trombone?";
  const own = await libraries.libraryOf({ "a.eml": mail("From: Ada <ada@example.org>\nSubject: Re: Hello", body) });
  const { results } = await own.call("search", { query: "borrow trombone", mode: "keyword" });
  expect(results.map(({ text, part }) => [text.split("\n").at(-1), part])).toEqual([
    ["May I borrow the trombone?", "quoted earlier mail"],
    ["No, sorry.", undefined],
  ]);
});

test("a document that was stored without a sketch gets one, which is erased with its content", async () => {
  const own = await libraries.libraryOf({ "a.txt": recipe("spelt"), "b.txt": "Kept." });
  const rows = (content: number) =>
    ["sketches", "sketch_keys"].map(
      (table) => libraries.database.prepare(`SELECT 1 FROM ${table} WHERE content = ?`).all(content).length > 0,
    );
  const [{ content }] = own.view().files();
  expect(rows(content)).toEqual([true, true]);
  libraries.database.exec(
    `DELETE FROM sketches WHERE content = ${content}; UPDATE contents SET dated = NULL WHERE id = ${content}`,
  );
  expect(rows(content)).toEqual([false, false]);
  await own.sync();
  expect(rows(content)).toEqual([true, true]);
  fs.rmSync(own.at("a.txt"));
  await own.sync();
  expect(rows(content)).toEqual([false, false]);
});
