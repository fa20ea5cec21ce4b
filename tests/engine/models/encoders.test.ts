import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import fc from "fast-check";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { AutoTokenizer } from "#transformers";
import { readCatalogue } from "../../../src-main/engine/models/catalogue.ts";
import { GpuTrial } from "../../../src-main/engine/models/encode/gpu-trial.ts";
import { WordTokenizer } from "../../../src-main/engine/models/encode/word-tokenizer.ts";
import { loadTokenCounter } from "../../../src-main/engine/models/token-counter.ts";
import { openTestModels } from "../../support/models.ts";

const opened = openTestModels({ cores: 2 });
const { models, cores, settings } = opened;
const embedder = await models.embedder(models.defaultEmbedder);
const QUERY = "What do cats eat?";
const TEXTS = ["The central bank raised its interest rate.", "Cats eat fish and small birds.", ""];
const dot = (a?: Float32Array, b?: Float32Array) => a?.reduce((sum, value, i) => sum + value * (b?.[i] ?? 0), 0) ?? 0;

const children: ChildProcess[] = [];
subscribe("child_process", (message) => children.push((message as { process: ChildProcess }).process));
afterAll(opened.close);

test("words are tokenized as the model's own tokenizer does whole texts, in any script", async () => {
  const reference = await AutoTokenizer.from_pretrained(embedder.folder, { local_files_only: true });
  const [tokenizer, count] = [await WordTokenizer.load(embedder.folder), await loadTokenCounter(embedder.folder)];
  const tricky = fc.constantFrom(
    " ",
    "\n",
    "\u00a0",
    "\f",
    "\ufeff",
    "\u0301",
    "東京",
    "한국어",
    "ΟΔΟΣ",
    "naïve",
    "1,234.5",
    "[SEP]",
    "ไทย",
  );
  const texts = fc
    .array(fc.oneof(tricky, fc.string(), fc.string({ unit: "binary" })))
    .map((parts) => `a${parts.join("")}`);
  fc.assert(
    fc.property(texts, texts, (text, other) => {
      expect(count(text)).toBe(reference.encode(text).length - 2);
      expect(tokenizer.encode(text, 10_000).ids).toEqual(reference.encode(text));
      const pair = reference(text, { text_pair: other, return_tensor: false });
      expect(tokenizer.encodePair(text, other, 10_000)).toEqual({ ids: pair.input_ids, segments: pair.token_type_ids });
    }),
  );
});

test("a text past the window keeps its closing separator", async () => {
  const tokenizer = await WordTokenizer.load(embedder.folder);
  const long = "word ".repeat(1000);
  const separator = tokenizer.encode("", 8).ids.at(-1);
  for (const { ids } of [tokenizer.encode(long, 64), tokenizer.encodePair(long, long, 64)]) {
    expect([ids.length, ids.at(-1)]).toEqual([64, separator]);
  }
  expect(await embedder.countTokens(["two words", long])).toEqual([4, embedder.spec.windowTokens + 2]);
});

test("vectors have length 1, follow meaning, and do not depend on their company or process", async () => {
  const [query] = await embedder.embed([QUERY], "query");
  const vectors = await embedder.embedInBackground([...TEXTS, "long ".repeat(2000), ...TEXTS]);
  for (const vector of vectors) expect(dot(vector, vector)).toBeCloseTo(1, 4);
  expect(query).toHaveLength(embedder.spec.dimensions);
  expect(dot(query, vectors[0])).toBeLessThan(embedder.spec.similarity.unrelated);
  expect(dot(query, vectors[1])).toBeGreaterThan(embedder.spec.similarity.related);
  expect(vectors.slice(4)).toEqual(await embedder.embed(TEXTS, "passage"));
});

test("the reranker's scores keep their order across processes, and fit its thresholds", async () => {
  const { score, spec } = await models.reranker();
  const scores = await score(QUERY, Array(10).fill(TEXTS).flat());
  expect(scores).toEqual(Array(10).fill(scores.slice(0, 3)).flat());
  expect(scores[0]).toBeLessThan(spec.score.irrelevant);
  expect(scores[1]).toBeGreaterThan(spec.score.relevant);
});

test("indexing waits for an answer and can be stopped meanwhile, while a query does not wait", async () => {
  await cores.foreground(async () => {
    const stop = new AbortController();
    const indexing = embedder.embedInBackground(TEXTS, stop.signal);
    expect(await embedder.embed([QUERY], "query")).toHaveLength(1);
    stop.abort();
    await expect(indexing).rejects.toMatchObject({ code: "cancelled" });
  });
});

test("processes that die cost no work", async () => {
  const expected = await embedder.embed(TEXTS, "passage");
  const again = embedder.embed(TEXTS, "passage");
  for (const child of children) child.kill("SIGKILL");
  expect(await again).toEqual(expected);
});

test("processes that die together, while they load for the same text, cost no work", async () => {
  const texts = Array.from({ length: 4 }, (_, at) => `${at} ${"Cats eat fish. ".repeat(40)}`);
  const expected = await embedder.embed(texts, "passage");
  const cold = openTestModels({ cores: 2 });
  onTestFinished(cold.close);
  const [coldEmbedder, before] = [await cold.models.embedder(embedder.spec.id), children.length];
  const embedding = coldEmbedder.embed(texts, "passage");
  await expect.poll(() => children.length, { interval: 1 }).toBeGreaterThan(before);
  for (const child of children.slice(before)) child.kill("SIGKILL");
  expect(await embedding).toEqual(expected);
});

test("indexing goes back to the processor, for good, when its GPU fails", async () => {
  const entry = readCatalogue().find((candidate) => candidate.id === embedder.spec.id);
  if (entry?.role !== "embedder") throw new Error("The default embedder is missing.");
  const [trial, source] = [new GpuTrial(opened, () => undefined), { entry, folder: embedder.folder }];
  trial.decide(source, "absent" as never);
  expect(await embedder.embedInBackground(TEXTS)).toEqual(await embedder.embed(TEXTS, "passage"));
  expect(trial.device(source)).toBe("cpu");
});

test("an idle process ends", async () => {
  settings.update({ idleMinutes: 0.01 });
  const alive = () => children.filter((child) => child.connected).length;
  await embedder.embed([QUERY], "query");
  const before = alive();
  await expect.poll(alive, { timeout: 60_000 }).toBeLessThan(before);
});
