import path from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { Engine } from "../../../src-main/engine/engine.ts";
import type { InputOf } from "../../../src-shared/contract/index.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { FILES } from "./library.ts";

let engine: Engine;
let folder: string;

beforeAll(async () => {
  engine = await openTestEngine();
  folder = await addFiles(engine, FILES);
});
afterAll(() => engine.close());

type Options = Partial<InputOf<"search">>;
const search = (query: string, options: Options = {}) => engine.call("search", { query, ...options });
const names = async (query: string, options?: Options) =>
  (await search(query, options)).results.map((result) => path.basename(result.path));
const top = async (query: string, options?: Options) => (await search(query, options)).results[0];
const asked = (...questions: string[]) => questions.map((text) => ({ role: "user" as const, text }));

describe("matching", () => {
  test.each([
    ["中国的首都", "zh.txt"],
    ["一番高い山", "ja.txt"],
    ["เมืองหลวง", "th.txt"],
    ["длинная река", "ru.txt"],
    ["Wie ist die Kündigungsfrist im Mietvertrag?", "de.txt"],
    ["xk4471", "parts.txt"],
    ["XK-4417", "other-parts.txt"],
    ["ERR_SEAL_09", "parts.txt"],
    ['"red wine"', "stains.txt"],
    ["zeppelin", "zeppelin-plans.txt"],
    ["volc", "volcano.md"],
  ])("%s finds %s", async (query, file) => {
    expect((await names(query))[0]).toBe(file);
    expect((await names(query, { mode: "keyword" }))[0]).toBe(file);
  });

  test("meaning finds what shares no word", async () => {
    expect(await names("vehicle breakdown", { mode: "keyword" })).toEqual([]);
    expect((await names("vehicle breakdown", { mode: "semantic" }))[0]).toBe("car.md");
    expect((await names("vehicle breakdown"))[0]).toBe("car.md");
  });

  test("a minus sign excludes", async () => {
    const found = await names("red wine -carpets");
    expect(found[0]).toBe("red-wine.txt");
    expect(found).not.toContain("stains.txt");
  });

  test("a near-duplicate gives way", async () => {
    expect((await names("bees honey")).slice(0, 2)).toContain("hives.md");
  });

  test("results are the document's own text, with the query's words marked", async () => {
    const result = await top("erupting volcanoes");
    expect(result?.text).toBe(FILES["notes/volcano.md"].slice(result?.start, result?.end));
    expect(result?.matches.map(([start, end]) => result.text.slice(start, end))).toEqual(["volcano", "erupts"]);
  });

  test("no text is shown twice", async () => {
    const { results } = await search("the board reviewed", { limit: 50 });
    for (const a of results) {
      expect(results.filter((b) => a.path === b.path && a.start < b.end && b.start < a.end)).toEqual([a]);
    }
  });

  test("a filter holds, whatever the query names", async () => {
    const found = await names("Acme's revenue in 2020", {
      filter: { paths: [path.join(folder, "notes")], types: ["md"] },
    });
    expect(found.length).toBeGreaterThan(0);
    for (const name of found) expect(name).toMatch(/\.md$/);
    expect(await names("honey", { filter: { types: ["pdf"] } })).toEqual([]);
  });
});

describe("a query that names a file", () => {
  test.each([
    ["What was Acme's 2021 revenue?", "ACME_2021.txt", "57 million"],
    ["acme 2020 revenue", "ACME_2020.txt", "41 million"],
    ["How did revenue at Blue Harbour change from FY2020 to FY2021?", "BLUEHARBOUR_2021.txt", "19 million"],
    ["How long does secrecy last in the NDA with Tamarind?", "scan-018.txt", "three years"],
  ])("%s", async (query, file, text) => {
    const { results, narrowedTo } = await search(query);
    expect(path.basename(narrowedTo?.[0] ?? "")).toBe(file);
    expect(results[0]).toMatchObject({ path: narrowedTo?.[0], text: expect.stringContaining(text) });
  });

  test("a comparison draws on both", async () => {
    const found = await names("Compare the 2021 revenue of Acme and Blue Harbour");
    expect(found.slice(0, 2).sort()).toEqual(["ACME_2021.txt", "BLUEHARBOUR_2021.txt"]);
  });

  test("a row whose label the query says comes before prose about it", async () => {
    expect((await top("What was Fernleigh's germination rate?"))?.text).toContain("Germination rate | 63 | 83");
    expect((await top("What does germination depend on at Fernleigh?"))?.text).toContain("warmth of the soil");
  });

  test("a word that a name happens to hold does not narrow", async () => {
    const { results, narrowedTo } = await search("report on why a volcano erupts with ash and lava");
    expect(narrowedTo).toBeUndefined();
    expect(results[0]?.path).toMatch(/volcano/);
  });
});

describe("follow-ups", () => {
  const history = asked("What was Acme's revenue in 2020?");

  test.each([
    ["and for 2021?", "57 million"],
    ["What about Blue Harbour?", "12 million"],
    ["How many employees did they have?", "was 410"],
  ])("%s keeps the subject", async (query, text) => {
    expect((await top(query, { history }))?.text).toContain(text);
  });

  test("a pronoun takes its meaning from the turn before", async () => {
    expect((await names("Why is it dangerous?", { history: asked("How does a volcano erupt?") }))[0]).toBe(
      "volcano.md",
    );
    expect((await names("Why is it dangerous?", { history: asked("Where does a shark hunt?") }))[0]).toBe("sharks.md");
  });

  test("a name that it brings in outweighs the turn before", async () => {
    const found = await names("What did they agree with Tamarind?", {
      history: asked("What did Northwind agree with Quillfeather?"),
    });
    expect(found[0]).toBe("scan-018.txt");
  });

  test.each(["How do bees make honey?", "How do bees store their honey?", "honey"])("%s drops it", async (query) => {
    expect((await names(query, { history })).slice(0, 2).join()).toMatch(/^((bees|hives)[^,]*,?){2}$/);
  });
});

describe("any text is a query", () => {
  test.each([
    "",
    "  \n",
    "?",
    "the",
    '"',
    '""',
    "'; DROP TABLE passages; --",
    "content IN (1) OR 1=1",
    "🐝🍯",
    "\0",
    "\ud800",
    "-",
    "^acme",
    "a".repeat(10_000),
    "Acme 2020 中 ".repeat(1500),
  ])("%#", async (query) => {
    const { results } = await search(query, { history: asked(query) });
    for (const { score } of results) expect(Number.isFinite(score)).toBe(true);
  });

  test("results come best first, within the limit", async () => {
    const query = fc.array(
      fc.oneof(fc.constantFrom("Acme", "2020", '"', "-honey", "revenue", "and"), fc.string({ unit: "binary" })),
    );
    await fc.assert(
      fc.asyncProperty(query, fc.integer({ min: 1, max: 12 }), async (parts, limit) => {
        const scores = (await search(parts.join(" "), { limit })).results.map(({ score }) => score);
        expect(scores.length).toBeLessThanOrEqual(limit);
        expect(scores).toEqual(scores.toSorted((a, b) => b - a));
      }),
      { numRuns: 20 },
    );
  });
});

test("the reranker scores results, and texts", async () => {
  expect((await top("Why would a car not start?", { rerank: true }))?.scores.rerank).toBeTypeOf("number");
  const { results } = await engine.call("rerank", {
    query: "What do bees make?",
    texts: ["Cars need fuel.", "Bees make honey."],
  });
  expect(results.map(({ index }) => index)).toEqual([1, 0]);
});

test("texts are embedded with the library's embedder", async () => {
  const { vectors, tokens } = await engine.call("embed", { texts: ["honey", "a flat battery"] });
  expect(vectors.map((vector) => Math.hypot(...vector))).toEqual([expect.closeTo(1), expect.closeTo(1)]);
  // Four words, and a mark at either end of each text.
  expect(tokens).toBe(8);
});

test("a library in another language is offered the multilingual embedder", async () => {
  await engine.call("libraries.create", { name: "Miete" });
  await addFiles(engine, { "de.txt": FILES["world/de.txt"] }, "Miete");
  expect((await search("Frist", { library: "Miete" })).suggestedEmbedder).toBeTypeOf("string");
  expect((await search("Frist")).suggestedEmbedder).toBeUndefined();
});
