import fs from "node:fs/promises";
import path from "node:path";
import type { FoundModel } from "../../../src-shared/contract/models.ts";
import { requireGguf } from "./chat/gguf-file.ts";

const MAX_DEPTH = 5;
/** Embedders, rerankers, the vision halves of models, and the later parts of a split one. */
const NO_CHAT_MODEL = /embed|rerank|mmproj|minilm|(^|[^a-z])bge-|-(?!00001)\d{5}-of-\d{5}/i;

type ModelFile = Omit<FoundModel, "bytes">;

/** Another app's folder may be absent or closed to us, which only means that it offers nothing. */
async function filesUnder(folder: string, depth: number = MAX_DEPTH): Promise<string[]> {
  const entries = await fs.readdir(folder, { withFileTypes: true }).catch(() => []);
  const files = entries.map(async (entry) => {
    const file = path.join(folder, entry.name);
    if (!entry.isDirectory()) return [file];
    return depth > 0 ? filesUnder(file, depth - 1) : [];
  });
  return (await Promise.all(files)).flat();
}

function readJson<Value>(file: string): Promise<Value | undefined> {
  return fs
    .readFile(file, "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
}

async function ggufFiles(app: string, folders: unknown[]): Promise<ModelFile[]> {
  const files = await Promise.all(folders.map((folder) => (typeof folder === "string" ? filesUnder(folder) : [])));
  return files
    .flat()
    .filter((file) => /\.gguf$/i.test(file))
    .map((file) => ({ app, path: file, name: path.parse(file).name }));
}

/** Ollama names its files by hash. A manifest for each name and tag says which holds the weights. */
async function ollamaFiles(root: string): Promise<ModelFile[]> {
  const found: ModelFile[] = [];
  for (const file of await filesUnder(path.join(root, "manifests"))) {
    const layers = (await readJson<{ layers?: unknown }>(file))?.layers;
    const weights =
      Array.isArray(layers) && layers.find((layer) => layer?.mediaType === "application/vnd.ollama.image.model");
    if (!/^sha256:[0-9a-f]+$/.test(weights?.digest)) continue;
    const name = `${path.basename(path.dirname(file))}:${path.basename(file)}`;
    found.push({ app: "Ollama", name, path: path.join(root, "blobs", weights.digest.replace(":", "-")) });
  }
  return found;
}

/** Looks where LM Studio, Ollama and GPT4All keep their models, on any system. */
export async function discoverModels(home: string, env: NodeJS.ProcessEnv): Promise<FoundModel[]> {
  const lmStudio = await readJson<{ downloadsFolder?: unknown }>(path.join(home, ".lmstudio", "settings.json"));
  const dataFolders = [
    env.XDG_DATA_HOME || path.join(home, ".local", "share"),
    path.join(home, "Library", "Application Support"),
    env.LOCALAPPDATA || path.join(home, "AppData", "Local"),
  ];
  const ollamaRoots = [env.OLLAMA_MODELS || path.join(home, ".ollama", "models"), "/usr/share/ollama/.ollama/models"];
  const candidates = await Promise.all([
    ggufFiles("LM Studio", [
      lmStudio?.downloadsFolder,
      path.join(home, ".lmstudio", "models"),
      path.join(home, ".cache", "lm-studio", "models"),
    ]),
    ...ollamaRoots.map(ollamaFiles),
    ggufFiles(
      "GPT4All",
      dataFolders.map((folder) => path.join(folder, "nomic.ai", "GPT4All")),
    ),
  ]);
  const found = new Map<string, FoundModel>();
  for (const candidate of candidates.flat()) {
    if (NO_CHAT_MODEL.test(candidate.name) || found.has(candidate.path)) continue;
    const bytes = await requireGguf(candidate.path).catch(() => undefined);
    if (bytes !== undefined) found.set(candidate.path, { ...candidate, bytes });
  }
  return [...found.values()];
}
