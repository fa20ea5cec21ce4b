import { afterAll, expect, test } from "vitest";
import { MOST_FILES } from "../../../src-main/engine/answer/tools/each-file/run.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { INVOICES, LEASES } from "../../support/invoices.ts";
import { makePdf, textLines } from "../../support/pdf.ts";
import { askWithEvents, expectExactPlaces, namesCited, namesIn, useScriptedModel } from "../answer/support.ts";
import { chatWith } from "../keeping/support.ts";
import { picking } from "./support.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());
await addFiles(engine, { ...INVOICES, ...LEASES, "Invoices/torn.pdf": "%PDF-1.4 torn" });
await addFiles(engine, LEASES, "Flats");

test("each file gets a cited line, and one that can't be read is counted", async () => {
  const { answer, streamed } = await askWithEvents(engine, { question: "What is the total of each invoice?" });
  expect(answer.text.split("\n")).toEqual([
    "4 of 5 files read.",
    "",
    "- **alder-1041.txt**: £1,200.00",
    "- **alder-1077.txt**: £300.00",
    "- **brook-88.md**: £95.50",
    "- **cove-2.html**: £2,040.00",
    expect.stringMatching(/^- \*\*torn\.pdf\*\*: \*Could not be read\*\. This PDF is damaged/),
  ]);
  expect(answer).toMatchObject({
    coverage: { read: 4, of: 5, unit: "files" },
    notice: expect.stringContaining("3 other files"),
  });
  expect([streamed, namesCited(answer).length]).toEqual([answer.text, 4]);
  await expectExactPlaces(answer);
});

test("a paper goes by its title, authors and year", async () => {
  const paper = (title: string, finding: string) => {
    const body = textLines(["Mira Osei and Li Wen", "", "Abstract", "", finding, "", "Copyright 2023 the authors"]);
    return makePdf([{ texts: [{ ...textLines([title])[0], y: 90, size: 20 }, ...body] }]);
  };
  const files = {
    "2310.0001v2.pdf": paper("Tides in Shallow Lakes", "The sample size is 40."),
    "2310.0002v1.pdf": paper("Ice on Deep Lakes", "The sample size is 75."),
  };
  await addFiles(engine, files, "Papers");
  const { text } = await engine.call("ask", { library: "Papers", question: "What is the sample size of each file?" });
  expect(text).toMatch(/Tides in Shallow Lakes \\?\(Osei and Wen, 2023\\?\)\*\*: .*40/);
});

test("several things make a table, and “which ones” keeps to its files", async () => {
  const {
    answers: [table, lacking],
  } = await chatWith(
    engine,
    "Make me a table of rent and notice period for each lease",
    "which ones dont have a notice period?",
  );
  expect(table?.text).toContain("| File | Rent | Notice period |");
  expect(table?.text).toContain("| elm.md | €900 | sixty (60) days *(a guess)* |");
  expect(table?.text).toContain("| quay.md | €780 | *Not stated* |");
  expect(lacking?.text).toMatch(
    /^Nothing on this was found in 1 of 3 files\. 3 of 3 files read\.\n\n- \*\*quay\.md\*\*: \*Not stated/,
  );
  expect(lacking?.confidence?.level).toBe("low");
  expect(await engine.call("grids.create", table?.grid)).toMatchObject({ columns: [{ name: "Rent" }, {}] });
});

test("a name in the question must be in the sentence", async () => {
  const answer = await engine.call("ask", { question: "How many leases are governed by the law of Scotland?" });
  expect(answer.text).toMatch(/found in 1 of 3 files.*\n\n- \*\*mill\.md\*\*/);
});

test("what is asked by month goes through a series of look-alike files", async () => {
  const bills = ["January", "February", "March", "April"].map((month, at) => [
    `gas ${month}.txt`,
    at === 2 ? "The meter could not be reached." : `Gas bill\n\nYour usage in ${month} was ${310 + at} kWh.`,
  ]);
  await addFiles(engine, { ...Object.fromEntries(bills), ...LEASES }, "Gas");
  const answer = await engine.call("ask", { library: "Gas", question: "Show my usage by month" });
  expect(answer.coverage).toEqual({ read: 4, of: 4, unit: "files" });
  expect(answer.text).toMatch(/313.*311.*310.*March\.txt\*\*: \*Not stated/s);
});

test.each([
  ["What is the colour of each planet?", []],
  ["Which lease allows a cat?", []],
  ["How much is the rent per month at Elm Road?", []],
  [
    "Which of these are paid monthly?",
    [
      { role: "user", text: "What must the tenant pay?" },
      { role: "assistant", text: "Rent." },
    ],
  ],
] as const)("“%s” is no question for every file", async (question, history) => {
  expect((await engine.call("ask", { library: "Flats", question, history })).method).not.toBe("each-file");
});

test("a plural means files only where the library has them, under that word or its like", async () => {
  const topics = ["Tolkien wrote The Hobbit and many other books.", "Spain and Italy border France."];
  const others = Array.from({ length: 12 }, (_, at) => [`${at}.txt`, topics[at % 2]]);
  const files = {
    ...Object.fromEntries(others),
    "growth factor.txt": "Light and water affect growth.",
    "risk factor.txt": "Smoking affects health.",
    "a.txt": "Supply Agreement\n\nThis agreement is governed by the laws of Wales.",
    "b.txt": "Licence Agreement\n\nThe fee is €40.",
  };
  await addFiles(engine, files, "Mixed");
  const filesAsked = async (question: string) => {
    const { method, coverage } = await engine.call("ask", { library: "Mixed", question });
    return method === "each-file" ? coverage?.of : 0;
  };
  for (const question of [
    "Which books did Tolkien write?",
    "Which countries border France?",
    "What factors affect growth?",
    "Which factors affect growth?",
    "Which statements are true of Spain?",
    "Which name was given to the hobbit?",
    "Which states border France?",
    "Which are the main causes of growth?",
    "How many have died of smoking?",
    "What is due every 10 months?",
  ])
    expect([question, await filesAsked(question)]).toEqual([question, 0]);
  expect(await filesAsked("Which contracts are governed by the laws of Wales?")).toBe(2);
  expect(await filesAsked("Which lack a fee?")).toBe(16);
  expect(await filesAsked("Which of my notes have a fee?")).toBe(16);
});

test("a capable model words the question for one file, in any language, and judges each", async () => {
  const call = { tool: "ask_each_file", text: "Does it allow pets?", files: "all" };
  const prompts = await useScriptedModel(engine, { reply: "", call, plan: picking(/one cat/, "Yes") });
  const answer = await engine.call("ask", { library: "Flats", question: "Welche der Verträge erlauben Haustiere?" });
  expect(answer.text).toMatch(
    /^Yes in 1 of 3 files\. 3 of 3 files read\.\n\n- \*\*elm\.md\*\*: Yes: “The tenant may keep one cat\.”\n/,
  );
  expect(answer.sentences[1]?.citations).toMatchObject([{ quote: "The tenant may keep one cat." }]);
  expect(prompts.plans.map((prompt) => prompt.includes("Does it allow pets?"))).toEqual([true, true, true]);
});

test("a server that keeps to no schema is given every file in one prompt", async () => {
  const prompts = await useScriptedModel(engine, "The rent is €900 a month.");
  const answer = await engine.call("ask", { library: "Flats", question: "What rent does each lease set?" });
  expect([answer.method, namesIn(prompts.at(-1)).sort()]).toEqual(["model", ["elm.md", "mill.md", "quay.md"]]);
});

test("past the limit it searches, says so, and offers a grid", async () => {
  const notes = Array.from({ length: MOST_FILES.byModel + 1 }, (_, at) => [`${at}.txt`, `The fee is €${at + 10}.`]);
  await addFiles(engine, { ...Object.fromEntries(notes), "long.txt": "Nothing is owed here. ".repeat(2000) }, "Many");
  const prompts = await useScriptedModel(engine, {
    reply: "The fee is €10.",
    plan: picking(/€\d+/),
    contextTokens: 2048,
  });
  const answer = await engine.call("ask", { library: "Many", question: "What is the fee in each file?" });
  expect(answer).toMatchObject({ grid: { columns: [{ name: "Fee" }] }, confidence: { level: "low" } });
  expect([answer.notice, prompts.plans]).toEqual([expect.stringMatching(/27 files.*at most 25.*grid/), []]);
});
