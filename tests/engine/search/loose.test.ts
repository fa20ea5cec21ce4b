import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { addDays, dayAt, isoOf, weekdayOf } from "../../../src-main/engine/text/facts/days.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { mail, namesCited, useScriptedModel } from "../answer/support.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());

const today = dayAt(Date.now());
const [yesterday, lastWeek] = [addDays(today, -1), addDays(today, -weekdayOf(today) - 5)];
const policy = (from: string, amount: number) =>
  `# Expenses\n\nEffective ${from}\n\nHotels are booked by the office. The mileage rate is ${amount} cents a kilometre.`;
const folder = await addFiles(engine, {
  "pharmacy.txt": "The prescription is collected from Halvard Imsen on Fridays.",
  "terms.md":
    "# Terms\n\nA service level agreement (SLA) is signed with each supplier. Each has a purchase order number (PON).",
  "uptime.txt": "The service level agreement promises 99.9% uptime.",
  "billing.txt": "Every invoice must show the PON in its header.",
  "leave.txt": "Staff get 27 days of paid time off each year.",
  "results.txt": "Sales in fiscal 2023 were $8 million.",
  "visits.csv": "Day,Visitor\n17.04.2021,Surveyor\n02.11.2021,Roofer",
  "minutes.txt":
    "The committee met on 9 February 2020 and chose a treasurer. It closed the library on 3. Oktober 2020.",
  "Diary/2019-06-02.md": "Planted beans along the fence.",
  "Diary/2019-08-21.md": "Cycled to the lighthouse with Tova.",
  [`Diary/${isoOf(lastWeek)}.md`]: "Varnished the canoe.",
  [`Diary/${isoOf(yesterday)}.md`]: "Baked a plum cake.",
  "expenses.md": policy("1 May 2024", 42),
  "expenses v2 old.md": policy("1 May 2022", 36),
  "expenses_2020.md": policy("1 May 2020", 30),
  "lease.txt": "Garage lease\n\nDated 1 March 2021\n\nThe parking fee is 40 euros a month, paid with the rent.",
  "lease amendment 1.txt":
    "First amendment\n\nDated 1 June 2023\n\nClause 4 of the garage lease of 1 March 2021 changes: the parking fee becomes 55 euros.",
  "first.eml": mail("Una", "Mon, 2 Sep 2024", "Piano tuner", "The piano tuner comes on Tuesday."),
  "second.eml": mail("Una", "Wed, 4 Sep 2024", "Re: Piano tuner", "Sorry, he can only come on Friday."),
  "third.eml": mail(
    "Una",
    "Fri, 6 Sep 2024",
    "Re: Keys",
    "Thanks.\n\nAm 05.09.2024 um 10:00 schrieb Odo Brandt:\n> The spare key is under the blue pot.",
  ),
  "wine.txt": "Red wine stains come out with salt. White wine is red in no light.",
  "cellar.txt": "The wine is kept behind the red door.",
});
const search = (query: string, more = {}) => engine.call("search", { query, ...more });
const names = async (query: string, more = {}) =>
  (await search(query, more)).results.map((each) => path.basename(each.path));
const ask = (question: string, more = {}) => engine.call("ask", { question, fresh: true, ...more });

describe("spelling", () => {
  test.each([
    ["perscription", "prescription"],
    ["who has the prescripton?", "who has the prescription?"],
    ["comittee tresurer", "committee treasurer"],
  ])("%s is searched for as %s", async (query, corrected) => {
    const reply = await search(query, { mode: "keyword" });
    expect([reply.corrected, reply.results[0].matches.length > 0]).toEqual([corrected, true]);
    expect((await search(query, { asTyped: true })).corrected).toBeUndefined();
  });

  test.each(["beams", "treasury", '"perscription"', "Wann kommt der Klavierstimmer?", "stained"])(
    "%s is left alone",
    async (query) => {
      expect((await search(query)).corrected).toBeUndefined();
    },
  );

  test("a name is only suggested, and an answer says what it searched for", async () => {
    expect(await search("ask Halverd")).toMatchObject({ suggested: "ask Halvard" });
    expect(await ask("when is the perscription colected")).toMatchObject({
      text: expect.stringContaining("Fridays"),
      notice: expect.stringContaining("Searched for “when is the prescription collected”."),
    });
  });
});

test.each([
  ["SLA uptime", "uptime.txt", "service level agreement"],
  ["sla uptime", "uptime.txt", "service level agreement"],
  ["purchase order number on invoices", "billing.txt", "PON"],
  ["PTO days", "leave.txt", "paid time off"],
  ["fy23", "results.txt", "fiscal 2023"],
])("%s finds its other form", async (query, file, other) => {
  const { results, synonyms } = await search(query, { mode: "keyword" });
  expect(synonyms).toMatchObject([{ other }]);
  const { text, matches } = results.find((each) => each.path.endsWith(file)) ?? { text: "", matches: [] };
  expect(matches.map((range) => text.slice(...range)).join(" ")).toContain(other.split(" ")[0]);
});

describe("dates", () => {
  test.each([
    ["17 April 2021", "visits.csv"],
    ["April 17th", "visits.csv"],
    ["2021-11-02", "visits.csv"],
    ["in November", "visits.csv"],
    ["2020-02-09", "minutes.txt"],
    ["10/03/2020", "minutes.txt"],
    ["21 Aug 2019", "2019-08-21.md"],
    ["June 2019", "2019-06-02.md"],
    ["last week", `${isoOf(weekdayOf(today) === 0 ? yesterday : lastWeek)}.md`],
    ["yesterday", `${isoOf(yesterday)}.md`],
  ])("%s finds %s", async (query, file) => {
    const { results } = await search(query);
    expect(
      results
        .slice(0, 2)
        .filter(({ related }) => !related)
        .map((each) => path.basename(each.path)),
    ).toContain(file);
  });

  test.each([
    ["What did I do on August 21st, 2019?", "lighthouse"],
    ["what happened yesterday", "plum cake"],
    ["What is in my latest diary entry?", "plum cake"],
    ["What did I plant on 2 June 2019?", "beans"],
    ["Who was the visitor on April 17th, 2021?", "Surveyor"],
  ])("%s is answered", async (question, answer) => {
    expect((await ask(question)).text).toContain(answer);
  });
});

describe("versions", () => {
  test.each([
    ["mileage rate", "expenses.md", "expenses v2 old.md"],
    ["parking fee a month", "lease amendment 1.txt", "lease.txt"],
    ["piano tuner comes", "second.eml", "first.eml"],
  ])("for %s, the newest leads and an older one is labelled", async (query, newest, older) => {
    const { results } = await search(query);
    expect([path.basename(results[0].path), results[0].newer]).toEqual([newest, undefined]);
    expect(results.find((each) => each.path.endsWith(older))?.newer).toBe(path.join(folder, newest));
  });

  test("a query that names a year gets that version", async () => {
    expect((await names("mileage rate 2020"))[0]).toBe("expenses_2020.md");
  });

  test("the answer quotes the current one, and shows the others with their dates", async () => {
    const answer = await ask("What is the current mileage rate?");
    expect([namesCited(answer), answer.text.includes("42 cents")]).toEqual([["expenses.md"], true]);
    expect(answer.disagreement?.map(({ date }) => date.day)).toEqual(["2024-05-01", "2022-05-01", "2020-05-01"]);
  });
});

test("an answer credits quoted words to their writer", async () => {
  expect((await ask("Where is the spare key?")).text).toMatch(/^\*Odo Brandt, 05.09.2024:\* The spare key/);
});

describe("matches", () => {
  test("quotation marks restrict, except in a question", async () => {
    expect(await names('"red wine"')).toEqual(["wine.txt"]);
    expect(await names('"red wine" door')).toEqual(["wine.txt"]);
    expect(await names('"purple elephant parade"')).toEqual([]);
    expect((await search('Where is the "red wine" kept?')).results.slice(0, 2).map(({ related }) => related)).toEqual([
      undefined,
      true,
    ]);
  });

  test("what only the embedder brings up is marked as related", async () => {
    expect((await search("xqzzyv")).results.every(({ related }) => related)).toBe(true);
    const { results } = await search("canoe");
    expect(results.map(({ related }) => related === true).slice(0, 2)).toEqual([false, true]);
  });
});

describe("a library with a second language", async () => {
  const library = "Mixed";
  const filler = Array.from(
    { length: 300 },
    (_, at) => `Shelf ${at} of the archive holds the boxes of the harbour survey, and is dusted by the porter.`,
  );
  await addFiles(
    engine,
    {
      "Vertrag.txt": "Die Kaution beträgt 1.800 Euro und ist vor dem Einzug mit der ersten Miete zu zahlen.",
      "archive.txt": filler.join("\n\n"),
    },
    library,
  );

  test("offers the multilingual embedder in the answer that needed it", async () => {
    const { offers } = await ask("How much is the deposit?", { library });
    expect(offers?.[0]).toMatchObject({ kind: "multilingual", languages: ["German"] });
    expect((await ask("Who dusts shelf 7?", { library })).offers).toBeUndefined();
    expect((await ask("Who won the regatta?")).offers?.map(({ kind }) => kind)).toEqual(["search"]);
  });

  test("is searched in that language too, by a chat model", async () => {
    const plan = (prompt: string) =>
      prompt.startsWith("Reword") ? { English: "Deposit", German: "Wie hoch ist die Kaution?" } : {};
    const prompts = await useScriptedModel(engine, { reply: "Die Kaution beträgt 1.800 Euro.", plan });
    expect((await ask("How much is the deposit?", { library })).steps).toContain(
      "Searching for “Wie hoch ist die Kaution?”",
    );
    expect(prompts[0]).toContain("1.800 Euro");
  });
});
