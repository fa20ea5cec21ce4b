import { afterAll, expect, test } from "vitest";
import { type Engine, openServices } from "../../../src-main/engine/engine.ts";
import { openLibraries } from "../../../src-main/engine/library/index.ts";
import { openModels } from "../../../src-main/engine/models/index.ts";
import type { ChatModel } from "../../../src-main/engine/models/types.ts";
import { CategoryStore } from "../../../src-main/engine/relations/ledger/category-store.ts";
import { sortIntoCategories } from "../../../src-main/engine/relations/ledger/sort-into-categories.ts";
import { Tables } from "../../../src-main/engine/tables/tables.ts";
import { TEST_MODELS } from "../../support/assets.ts";
import { scratchFolder } from "../../support/folders.ts";
import { useScriptedModel } from "./support.ts";

const services = openServices({ home: scratchFolder(), models: TEST_MODELS });
const models = openModels(services);
const libraries = await openLibraries(services, models, { watch: false });
const store = new CategoryStore(services.database, services.changes);
const tables = new Tables(services.log, () => [], store);
afterAll(async () => {
  for (const part of [tables, libraries, models, services.copies, services.database]) await part.close();
});
const context = { signal: new AbortController().signal, emit: () => {} };
const { signal } = context;
const shops = Array.from(
  { length: 24 },
  (_, at) => `${String.fromCharCode(65 + at)}lder ${at % 2 ? "Garage" : "Bakery"}`,
);
const rows = [...shops, ...shops, "To savings"].map(
  (shop, at) => `2025-01-${13 + (at % 15)},${shop} ${1000 + at},-10.00`,
);
const folder = scratchFolder({ "bank.csv": ["Date,Description,Amount", ...rows].join("\n") });
await libraries.handlers["sources.add"]({ path: folder }, context);
await libraries.handlers.sync({}, context);
const library = libraries.get();
const ledger = await tables.within(library);

async function scripted(choose: (line: string) => string) {
  const engine = { call: (_: string, input: never) => models.handlers["models.connect"](input, context) } as Engine;
  const plan = (prompt: string) =>
    Object.fromEntries([...prompt.matchAll(/^(\d+)\. (.*)$/gm)].map(([, number, line = ""]) => [number, choose(line)]));
  const { plans } = await useScriptedModel(engine, { reply: "", plan });
  return {
    plans,
    sort: (names: string[]) => sortIntoCategories(ledger, names, models.chatModel() as ChatModel, signal),
  };
}

async function byCategory() {
  const query = {
    tables: [],
    where: [{ column: "Kind", test: "is" as const, values: ["payment"] }],
    measure: { of: "sum" as const, column: "Money out" },
    groupBy: [{ column: "Category" }],
  };
  const { rows, caveats } = (await tables.request("compute", ledger, { query }, signal)).computation;
  return { sums: Object.fromEntries(rows), caveats };
}

test("a chat model sorts each counterparty once, and leaves the user's word alone", async () => {
  const party = (await tables.request("counterparties", ledger, {}, signal)).find(
    ({ name }) => name === "Alder Bakery",
  );
  store.correct(library.id, party ?? { key: "", paths: [] }, "Gifts");
  const { plans, sort } = await scripted((line) => (line.includes("Garage") ? "Car" : "Other"));
  expect(await sort(["Car"])).toEqual({ sorted: 23, left: 0 });
  expect(plans).toHaveLength(2);
  expect(plans.join()).not.toMatch(/Alder Bakery|savings/);
  expect(await byCategory()).toEqual({
    sums: { Car: 240, Other: 220, Gifts: 20 },
    caveats: [expect.stringContaining("A chat model chose")],
  });
  expect(await sort(["car"])).toEqual({ sorted: 0, left: 0 });
  expect(plans).toHaveLength(2);
});

test("other categories replace its earlier choices, and one that it makes up is not kept", async () => {
  const { sort } = await scripted(() => "Boats");
  expect(await sort(["Food"])).toEqual({ sorted: 0, left: 23 });
  expect(await byCategory()).toEqual({ sums: { null: 460, Gifts: 20 }, caveats: ["46 rows have no category."] });
});
