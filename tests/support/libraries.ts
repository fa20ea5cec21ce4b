import { createHash } from "node:crypto";
import path from "node:path";
import type { Handler } from "../../src-main/engine/handlers.ts";
import { openLibraries } from "../../src-main/engine/library/index.ts";
import { passageId } from "../../src-main/engine/library/passage-id.ts";
import type { Libraries, Library } from "../../src-main/engine/library/types.ts";
import type { Keychain } from "../../src-main/engine/models/endpoint/keychain.ts";
import { openModels } from "../../src-main/engine/models/index.ts";
import type { Embedder, EmbedderSpec, Models } from "../../src-main/engine/models/types.ts";
import { openSearch } from "../../src-main/engine/search/index.ts";
import { SettingsStore } from "../../src-main/engine/settings/settings-store.ts";
import { Copies } from "../../src-main/engine/storage/copies.ts";
import { DATABASE_FILE, openDatabase } from "../../src-main/engine/storage/database.ts";
import { Changes } from "../../src-main/engine/support/changes.ts";
import { Cores } from "../../src-main/engine/support/cores.ts";
import { openLog } from "../../src-main/engine/support/log.ts";
import { contract, type InputOf, type OutputOf } from "../../src-shared/contract/index.ts";
import { TEST_MODELS } from "./assets.ts";
import { scratchFolder } from "./folders.ts";

type Name = keyof Libraries["handlers"] | "search";

/** A second embedder, since only one comes with the app: the first half of that one's vectors. */
export const SHORT_EMBEDDER = "short";
const shortSpec = (spec: EmbedderSpec) => ({ ...spec, id: SHORT_EMBEDDER, dimensions: spec.dimensions / 2 });

function shortened(embedder: Embedder): Embedder {
  const spec = shortSpec(embedder.spec);
  const cut = (vectors: Float32Array[]) =>
    vectors.map((vector) => {
      const half = vector.slice(0, spec.dimensions);
      const length = Math.hypot(...half);
      return half.map((value) => value / length);
    });
  return {
    ...embedder,
    spec,
    embed: (...request) => embedder.embed(...request).then(cut),
    embedInBackground: (...request) => embedder.embedInBackground(...request).then(cut),
  };
}

/** The real libraries, models and search, with what the engine keeps to itself in view. The caller closes it. */
export async function openTestLibraries({
  home = scratchFolder(),
  watch = false,
  keychain = undefined as Keychain | undefined,
} = {}) {
  const database = openDatabase(path.join(home, DATABASE_FILE));
  const changes = new Changes();
  const settings = new SettingsStore(database, changes);
  const log = openLog(path.join(home, "logs"));
  const copies = new Copies(home, database, log);
  const services = {
    folders: { home, models: TEST_MODELS },
    database,
    copies,
    changes,
    settings,
    cores: new Cores(),
    log,
  };
  const real = openModels(services, { keychain });
  /** Every text that indexing has had embedded. */
  const embedded: string[] = [];
  const models: Models = {
    ...real,
    embedderSpec: (id) =>
      id === SHORT_EMBEDDER ? shortSpec(real.embedderSpec(real.defaultEmbedder)) : real.embedderSpec(id),
    embedder: async (id) => {
      const embedder =
        id === SHORT_EMBEDDER ? shortened(await real.embedder(real.defaultEmbedder)) : await real.embedder(id);
      const embedInBackground: typeof embedder.embedInBackground = (texts, signal) => {
        embedded.push(...texts);
        return embedder.embedInBackground(texts, signal);
      };
      return { ...embedder, embedInBackground };
    },
  };
  const libraries = await openLibraries(services, models, { watch });
  const handlers = { ...libraries.handlers, search: openSearch(services, models, libraries).handlers.search };

  async function call<Call extends Name>(name: Call, input: InputOf<Call>): Promise<OutputOf<Call>> {
    const context = { signal: new AbortController().signal, emit: () => {} };
    return (handlers[name] as Handler<Call>)(contract[name].input.parse(input) as never, context);
  }

  let made = 0;
  /** A new library of these files, fully indexed, with its calls. */
  async function libraryOf(files: Record<string, string | Uint8Array>, folder = scratchFolder(files)) {
    const library = inLibrary(`library ${++made} ${path.basename(folder)}`, folder);
    await library.call("sources.add", { path: folder });
    return { ...library, report: await library.sync() };
  }

  function inLibrary(library: string | undefined, folder: string) {
    const own = <Call extends Name>(name: Call, input: Omit<InputOf<Call>, "library">) =>
      call(name, { ...input, library } as InputOf<Call>);
    const nameOf = (file: { path: string }) => path.relative(folder, file.path).split(path.sep).join("/");
    return {
      name: library,
      folder,
      call: own,
      at: (name: string) => path.join(folder, name),
      sync: () => own("sync", {}),
      view: () => libraries.get(library),
      snapshot: () => snapshot(libraries.get(library), folder),
      /** The names of the files that a keyword search finds. */
      find: async (query: string) => [
        ...new Set((await own("search", { query, mode: "keyword" })).results.map(nameOf)),
      ],
      /** Each file's state, or the code of its problem. */
      states: async () => {
        const { files } = await own("files.list", { limit: 1000 });
        return Object.fromEntries(files.map((file) => [nameOf(file), file.problem?.code ?? file.state]));
      },
    };
  }

  async function close() {
    await libraries.close();
    await real.close();
    await copies.close();
    database.close();
  }
  return { home, database, cores: services.cores, embedded, call, libraryOf, inLibrary, close };
}

export type TestLibraries = Awaited<ReturnType<typeof openTestLibraries>>;

/** All that a library holds, in terms that do not depend on the order in which it was indexed. */
async function snapshot(library: Library, folder: string) {
  const index = library.index();
  const files = [];
  for (const { path: file, content, passages, title, version } of await library.allFiles()) {
    const ids = Array.from({ length: passages }, (_, ordinal) => passageId(content, ordinal));
    const vectors = await index.vectors(ids);
    const rows = (await index.passages(ids)).map(({ id, content: _, ...passage }) => {
      const vector = vectors.get(id);
      return { ...passage, vector: vector && createHash("sha1").update(vector).digest("hex") };
    });
    files.push({ name: path.relative(folder, file), title, version, passages, rows });
  }
  const anyDirection = new Float32Array((await library.embedder()).spec.dimensions).fill(0.05);
  return {
    files,
    counts: library.counts(),
    passageRows: await index.withPassageTable(async (table) => (await table?.countRows()) ?? 0),
    vectorRows: (await index.nearest(anyDirection, 10_000)).length,
  };
}
