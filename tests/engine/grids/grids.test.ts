import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { STARTING_COLUMNS } from "../../../src-shared/starting-columns.ts";
import { addFiles } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { INVOICES, LEASES } from "../../support/invoices.ts";
import { filesHolding } from "../../support/on-disk.ts";
import { citationsOf, useScriptedModel } from "../answer/support.ts";
import { chatWith, engineFor } from "../keeping/support.ts";
import { filled, LAW, picking, RENT, valuesOf } from "./support.ts";

const RENTS = { "elm.md": ["€900"], "mill.md": ["€1,150"], "quay.md": ["€780"] };
const SOON = { timeout: 60_000 };

async function leases() {
  const engine = await engineFor({ watch: true });
  const folder = path.join(await addFiles(engine, LEASES), "Leases");
  return { engine, at: (name: string) => path.join(folder, name) };
}

/** A model that answers only as many cells as the test lets it. */
function held() {
  const waiting: (() => void)[] = [];
  const plan = async (prompt: string) => {
    await new Promise<void>((resume) => waiting.push(resume));
    return picking(/€[\d,]+/)(prompt);
  };
  const asked = (times: number) => expect.poll(() => waiting.length, SOON).toBe(times);
  return { plan, asked, answer: () => waiting.at(-1)?.() };
}

test("a new or changed file costs only its row, and what the user confirmed stands", async () => {
  const { engine, at } = await leases();
  const prompts = await useScriptedModel(engine, { reply: "", plan: picking(/€[\d,]+/) });
  const { id, columns } = await engine.call("grids.create", { name: "Flats", columns: [RENT] });
  expect(valuesOf(await filled(engine, id))).toEqual(RENTS);
  const column = columns[0]?.id ?? 0;
  await engine.call("grids.confirm", { id, column, path: at("elm.md"), value: "€905" });
  await engine.call("grids.confirm", { id, column, path: at("quay.md"), value: "€780" });

  fs.writeFileSync(at("elm.md"), "The rent is €990 a month.");
  fs.writeFileSync(at("mill.md"), "The rent is €1,200 a month.");
  fs.writeFileSync(at("yew.md"), "The rent is €500 a month.");
  fs.renameSync(at("quay.md"), at("wharf.md"));
  await engine.call("sync", {});
  const grid = await filled(engine, id);
  expect(valuesOf(grid)).toEqual({
    "elm.md": ["€905"],
    "mill.md": ["€1,200"],
    "wharf.md": ["€780"],
    "yew.md": ["€500"],
  });
  expect(grid.rows[0]?.cells[0]).toMatchObject({ by: "user", typed: 905, warning: expect.stringContaining("changed") });
  expect((await engine.call("grids.row", { id, path: at("wharf.md") })).cells).toMatchObject([
    { confirmed: true, citations: [{ path: at("wharf.md"), quote: "The rent is €780 a month." }] },
  ]);
  expect(prompts.plans).toHaveLength(5);

  await engine.call("grids.update", {
    id,
    columns: [LAW, { ...RENT, id: column, question: "What is the rent?", keepConfirmed: true }],
  });
  expect(valuesOf(await filled(engine, id))["elm.md"]?.[1]).toBe("€905");
  await engine.call("grids.confirm", { id, column, path: at("elm.md"), value: null });
  expect(valuesOf(await filled(engine, id))["elm.md"]?.[1]).toBe("€990");
});

test("corrections go with their question, and a stale list of columns deletes none", async () => {
  const { engine, at } = await leases();
  const { id, columns: stale } = await engine.call("grids.create", { name: "Flats", columns: [RENT] });
  const [rent] = stale;
  const confirmed = async () =>
    (await engine.call("grids.get", { id })).rows.flatMap(({ cells }) => cells.filter((cell) => cell.confirmed));
  await engine.call("grids.confirm", { id, column: rent.id, path: at("elm.md"), value: "€905" });
  await engine.call("grids.update", { id, columns: [{ ...rent, question: "What is the deposit?" }] });
  expect(await confirmed()).toEqual([]);
  const { columns } = await engine.call("grids.update", { id, columns: [rent, LAW] });
  expect(await confirmed()).toMatchObject([{ value: "€905" }]);

  await expect(engine.call("grids.update", { id, columns: stale })).rejects.toMatchObject({ code: "conflict" });
  expect((await engine.call("grids.get", { id })).columns).toEqual(columns);
  expect((await engine.call("grids.update", { id, removeColumns: [columns[1].id] })).columns).toEqual(stale);
});

test("filling pauses, gives way to a question, and goes on after a restart where it stopped", async () => {
  const { engine } = await leases();
  const model = held();
  const prompts = await useScriptedModel(engine, { reply: "The tenant may keep one cat.", plan: model.plan });
  const { id } = await engine.call("grids.create", { name: "Flats", columns: [RENT] });
  await model.asked(1);
  model.answer();
  await model.asked(2);
  const halfway = { "elm.md": ["€900"], "mill.md": ["Not read yet"], "quay.md": ["Not read yet"] };
  expect(valuesOf(await engine.call("grids.get", { id }))).toEqual(halfway);

  expect((await engine.call("ask", { question: "May the tenant keep a cat?" })).text).toContain("one cat");
  await model.asked(3);
  await engine.call("grids.update", { id, paused: true });
  model.answer();
  await engine.call("ask", { question: "May the tenant keep one cat?" });
  expect(await engine.call("grids.get", { id })).toMatchObject({ paused: true, due: 2 });
  await engine.call("grids.update", { id, paused: false });
  await model.asked(4);

  // A copy of the open data folder is what a kill would leave.
  const home = scratchFolder();
  await engine.call("grids.update", { id, name: "Flats to let" });
  await model.asked(5);
  for (const name of ["libraries", "footnote.sqlite", "footnote.sqlite-wal"])
    fs.cpSync(path.join(engine.home, name), path.join(home, name), { recursive: true });
  prompts.script.plan = picking(/€[\d,]+/);
  expect(valuesOf(await filled(await engineFor({ home, watch: true }), id))).toEqual(RENTS);
  expect(prompts.plans.filter((prompt) => prompt.includes("€900"))).toHaveLength(1);
});

test("another model reads again only when asked, and one that fails stops the grid with its cause", async () => {
  const { engine } = await leases();
  const { id } = await engine.call("grids.create", { name: "Flats", columns: [RENT] });
  await filled(engine, id);
  const prompts = await useScriptedModel(engine, { reply: "", plan: picking(/€[\d,]+/), ending: "break" });
  expect(await engine.call("grids.get", { id })).toMatchObject({ due: 0, outdated: 3 });
  await engine.call("grids.update", { id, readAgain: true });
  await expect.poll(async () => (await engine.call("grids.get", { id })).failure, SOON).toMatch(/server/i);
  expect(valuesOf(await engine.call("grids.get", { id }))).toEqual(RENTS);

  prompts.script.ending = undefined;
  await engine.call("grids.update", { id, paused: false });
  const grid = await filled(engine, id);
  expect([grid.failure, ...grid.rows.map(({ cells }) => cells[0]?.by)]).toEqual([undefined, "model", "model", "model"]);
});

test("chat computes over a grid, cites the files, and follows a correction", async () => {
  const engine = await engineFor({ watch: true });
  const folder = await addFiles(engine, { ...INVOICES, ...LEASES });
  const filter = { paths: [path.join(folder, "Invoices")] };
  const question = "total of these invoices by supplier";
  // This answer is cached, and must not outlast the grid's coming.
  expect((await engine.call("ask", { question })).computation).toBeUndefined();
  const { id, columns } = await engine.call("grids.create", {
    name: "Bills",
    columns: STARTING_COLUMNS.Invoices ?? [],
    filter,
  });
  await filled(engine, id);
  const brook = { id, path: path.join(folder, "Invoices", "brook-88.md") };
  const idOf = (name: string) => columns.find((column) => column.name === name)?.id ?? 0;
  await engine.call("grids.confirm", { ...brook, column: columns[0]?.id ?? 0, value: "Brook Plumbing" });
  await engine.call("grids.confirm", { ...brook, column: idOf("Number"), value: "Invoice" });

  const { answers, exchanges } = await chatWith(engine, question, "And only in March?");
  const totals = [
    ["Cove Glass", 2040],
    ["Alder Timber Ltd", 1500],
    ["Brook Plumbing", 95.5],
  ];
  expect(answers[0]).toMatchObject({ computation: { rows: totals }, confidence: { level: "medium" } });
  expect(answers[0]?.text).toContain("Of the 8 cells in the columns used: 7 not confirmed by you.");
  expect(citationsOf(answers[0]).map(({ quote }) => quote)).toContain("Total: £300.00");
  expect(answers[1]?.computation?.rows).toEqual([["Alder Timber Ltd", 1200]]);

  const ofEach = await engine.call("ask", { question: "Make a table of the total and the date of each invoice" });
  expect(ofEach.text).toContain("| alder-1077.txt | £300.00 | 19 May 2025 |");

  await engine.call("grids.confirm", { ...brook, column: idOf("Total"), value: "$100" });
  const { computation } = await engine.call("ask", { question: "What is the total of these invoices?", filter });
  expect(computation?.rows).toEqual([
    ["£", 3540],
    ["$", 100],
  ]);
  const elsewhere = { paths: [path.join(folder, "Leases")] };
  expect((await engine.call("ask", { question, filter: elsewhere })).computation).toBeUndefined();

  await engine.call("files.forget", { paths: [brook.path] });
  expect(JSON.stringify(await exchanges())).not.toContain("Brook Plumbing");
  expect(filesHolding(engine.home, "Brook Plumbing")).toEqual([]);
});

test("a removed file's quotes, and a deleted grid's cells, leave the database and its copies", async () => {
  const { engine: first, at } = await leases();
  const { id, columns } = await first.call("grids.create", { name: "Flats", columns: [RENT] });
  await filled(first, id);
  await first.call("grids.confirm", { id, column: columns[0]?.id ?? 0, path: at("elm.md"), value: "€905" });
  await first.close();
  const inDatabase = (text: string) => filesHolding(first.home, text).filter((file) => file.includes("sqlite"));
  expect(inDatabase("rent is €900").join()).toContain("copies");

  const engine = await engineFor({ home: first.home });
  await engine.call("files.remove", { paths: [at("elm.md")] });
  expect(inDatabase("rent is €900")).toEqual([]);
  expect(inDatabase("rent is €780")).not.toEqual([]);
  await engine.call("grids.remove", { id });
  expect([...inDatabase("rent is €780"), ...inDatabase("€905")]).toEqual([]);
});

test("a grid is in a backup with its cells, and belongs to its library", async () => {
  const { engine } = await leases();
  const { id } = await engine.call("grids.create", { name: "Flats", columns: [RENT] });
  await filled(engine, id);
  await engine.call("grids.update", { id, paused: true });
  const backup = path.join(scratchFolder(), "backup.fnb");
  await engine.call("backup.create", { path: backup });
  const other = await engineFor();
  await other.call("backup.restore", { path: backup });
  await other.call("sync", {});
  expect(valuesOf(await other.call("grids.get", { id }))).toEqual(RENTS);
  await other.call("libraries.create", { name: "Other" });
  await expect(other.call("grids.get", { library: "Other", id })).rejects.toMatchObject({ code: "not-found" });
});

test("forgetting a row's file erases a figure from its grid, even one that came from the cache", async () => {
  const { engine, at } = await leases();
  const { id } = await engine.call("grids.create", { name: "Flats", columns: [RENT] });
  await filled(engine, id);
  await engine.call("grids.update", { id, paused: true });
  const question = "What is the highest rent?";
  await engine.call("ask", { question });
  const { answers, exchanges } = await chatWith(engine, question);
  expect(answers[0]).toMatchObject({ cached: true, computation: { value: 1150 } });
  expect(answers[0]?.sources.map((source) => source.path)).toEqual([at("mill.md")]);
  await engine.call("files.forget", { paths: [at("quay.md")] });
  const [exchange] = await exchanges();
  expect([exchange?.answer.text, exchange?.answer.computation]).toEqual(["*(Forgotten.)*", undefined]);
});
