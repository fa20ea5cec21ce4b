import path from "node:path";
import { expect, test } from "vitest";
import { OCR_FILES, readCatalogue } from "../../../src-main/engine/models/catalogue.ts";
import { discoverModels } from "../../../src-main/engine/models/discover.ts";
import { gpuWins } from "../../../src-main/engine/models/encode/gpu-trial.ts";
import { fits, recommendChatModel } from "../../../src-main/engine/models/recommend.ts";
import { ModelInfo } from "../../../src-shared/contract/models.ts";
import { scratchFolder } from "../../support/folders.ts";
import { modelsForTest } from "../../support/models.ts";

const catalogue = readCatalogue();
const GB = 2 ** 30;

test.each(catalogue)("$id has what its role needs", (entry) => {
  const names = entry.files.map((file) => file.path).join(" ");
  expect(catalogue.filter(({ id }) => id === entry.id)).toHaveLength(1);
  expect(names).toMatch(
    entry.role === "chat"
      ? /^\S+\.gguf$/
      : entry.role === "ocr"
        ? Object.values(OCR_FILES).join(" ")
        : /config.json tokenizer.json tokenizer_config.json (?:onnx\/\w+\.onnx|model\.safetensors)/,
  );
  for (const { sha256 } of entry.files) if (sha256 || entry.bundled) expect(sha256).toMatch(/^[0-9a-f]{64}$/);
  if (entry.role === "embedder") expect(entry.similarity.unrelated).toBeLessThan(entry.similarity.related);
  if (entry.role === "reranker") expect(entry.score.irrelevant).toBeLessThan(entry.score.relevant);
});

test.each([
  [3, undefined, "qwen3.5-0.8b"],
  [3.8, undefined, "qwen3.5-2b"],
  [7.6, undefined, "qwen3.5-4b"],
  [15.5, undefined, "qwen3.5-4b"],
  [15.5, 8, "qwen3.5-9b"],
  [31, undefined, "gemma-4-26b-a4b"],
  [15.5, 24, "gemma-4-26b-a4b"],
])("with %s GB of memory and %s on the GPU, %s is recommended", (memory, gpu, id) => {
  const machine = { memoryBytes: memory * GB, gpuBytes: gpu && gpu * GB };
  expect(recommendChatModel(catalogue, machine)).toBe(id);
  expect(catalogue.some((entry) => entry.id === id && fits(entry, machine))).toBe(true);
});

test("the first list recommends one model and has no chat model in use", async () => {
  const { models } = await modelsForTest().call("models.list", {});
  expect(
    ModelInfo.array()
      .parse(models)
      .filter((model) => model.recommended),
  ).toMatchObject([{ role: "chat" }]);
  expect(models.filter((model) => model.active)).toMatchObject([
    { role: "reranker", bundled: true },
    { role: "checker", bundled: true },
    { role: "ocr", bundled: true },
  ]);
});

test("a model that is unknown, absent or built in is refused with the remedy", async () => {
  const { call, models } = modelsForTest();
  expect(() => models.embedderSpec("qwen3.5-2b")).toThrow(/Choose one of: all-minilm/);
  await expect(models.embedder(models.multilingualEmbedder)).rejects.toThrow(/not installed. Download it/);
  await expect(call("models.use", { id: "qwen3.5-2b" })).rejects.toThrow(/not installed/);
  await expect(call("models.use", { id: "nothing" })).rejects.toMatchObject({ code: "not-found" });
  await expect(call("models.remove", { id: ".." })).rejects.toMatchObject({ code: "not-found" });
  await expect(call("models.remove", { id: models.defaultEmbedder })).rejects.toMatchObject({ code: "invalid" });
});

test("the chat models of other apps are found, and nothing else of theirs", async () => {
  const manifest = (digest: string) =>
    JSON.stringify({ layers: [{ mediaType: "application/vnd.ollama.image.model", digest }] });
  const elsewhere = scratchFolder({ "moved.gguf": "GGUF" });
  const home = scratchFolder({
    ".lmstudio/settings.json": JSON.stringify({ downloadsFolder: elsewhere }),
    ".lmstudio/models/a/b/big-00001-of-00002.gguf": "GGUF",
    ".lmstudio/models/a/b/big-00002-of-00002.gguf": "GGUF",
    ".lmstudio/models/a/b/mmproj-f16.gguf": "GGUF",
    ".lmstudio/models/a/b/failed.gguf": "<html>",
    ".ollama/models/manifests/registry/library/llama3/8b": manifest("sha256:ab"),
    ".ollama/models/manifests/registry/library/gone/latest": manifest("sha256:cd"),
    ".ollama/models/manifests/registry/library/broken/latest": "{",
    ".ollama/models/blobs/sha256-ab": "GGUF....",
    ".local/share/nomic.ai/GPT4All/orca.gguf": "GGUF",
    ".local/share/nomic.ai/GPT4All/nomic-embed-text.gguf": "GGUF",
  });
  const found = (await discoverModels(home, {})).filter((model) => model.path.startsWith(path.dirname(home)));
  expect(found.map(({ app, name, bytes }) => `${app} ${name} ${bytes}`)).toEqual([
    "LM Studio moved 4",
    "LM Studio big-00001-of-00002 4",
    "Ollama llama3:8b 8",
    "GPT4All orca 4",
  ]);
});

test("a GPU embeds only if it is both right and quicker", () => {
  const sample = (vector: number[], milliseconds: number) => ({ vectors: [Float32Array.from(vector)], milliseconds });
  const rivals = [sample([1, 0], 20), sample([1, 0], 95), sample([0, 1], 20), sample([Number.NaN, 0], 20)];
  expect(rivals.map((gpu) => gpuWins(sample([1, 0], 100), gpu))).toEqual([true, false, false, false]);
});
