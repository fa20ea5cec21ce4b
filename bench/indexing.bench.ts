import { Child, workerFile } from "../src-main/engine/support/child.ts";
import { Cores } from "../src-main/engine/support/cores.ts";
import { NO_LOG } from "../src-main/engine/support/log.ts";
import { seededRandom } from "../src-main/engine/support/seeded.ts";
import { removeScratchFolders, scratchFolder, writeFiles } from "../tests/support/folders.ts";
import { openTestLibraries } from "../tests/support/libraries.ts";
import { type Benchmark, type Figure, milliseconds } from "./figure.ts";
import type { BareEmbedder } from "./library/bare-embedder.ts";
import { paragraphs } from "./library/prose.ts";
import { millisecondsToIdle } from "./library/run-engine.ts";

const PARAGRAPHS_PER_FILE = 40;
const FILES_PER_CORE = 100;
const TEXTS_PER_REQUEST = 20;

/** One process a core and one text a call, which is its quickest way. Loading the model is not counted. */
async function timeBareEmbedder(id: string, texts: string[]): Promise<number> {
  const file = workerFile(new URL("library/bare-embedder.ts", import.meta.url).href, "bare-embedder");
  const children = Array.from(
    { length: new Cores().total },
    () => new Child<BareEmbedder>({ name: "The embedder", file, log: NO_LOG }),
  );
  await Promise.all(children.map((child) => child.request("load", id)));
  const left = [...texts];
  const work = async (child: Child<BareEmbedder>): Promise<void> => {
    while (left.length > 0) await child.request("embed", left.splice(0, TEXTS_PER_REQUEST));
  };
  // Two requests at a time, so that no process waits for its next one.
  const ms = await milliseconds(() => Promise.all([...children, ...children].map(work)));
  await Promise.all(children.map((child) => child.stop()));
  return ms;
}

async function rate(): Promise<Figure> {
  const random = seededRandom("1");
  const texts = Array.from({ length: FILES_PER_CORE * new Cores().total }, () =>
    paragraphs(PARAGRAPHS_PER_FILE, random),
  );
  const folder = scratchFolder(Object.fromEntries(texts.map((text, at) => [`${at}.txt`, text.join("\n\n")])));
  const home = scratchFolder();
  const whole = await millisecondsToIdle(home, folder);
  const shelf = await openTestLibraries({ home });
  const library = shelf.inLibrary(undefined, folder).view();
  const rows = await library.index().withPassageTable(async (table) => table?.query().select(["embed_text"]).toArray());
  const passages = [...new Set(rows?.map((row: { embed_text: string }) => row.embed_text))];
  await shelf.close();
  const bare = await timeBareEmbedder(library.info().embedder, passages);
  return {
    what: "the rate of indexing, from a cold start, as a share of the bare embedder's",
    value: bare / whole,
    target: { atLeast: 0.85 },
    detail: `${passages.length} passages in ${(whole / 1000).toFixed(1)} s against ${(bare / 1000).toFixed(1)} s`,
  };
}

async function edits(): Promise<Figure> {
  const random = seededRandom("2");
  const text = paragraphs(400, random);
  const shelf = await openTestLibraries();
  const library = await shelf.libraryOf({ "long.txt": text.join("\n\n") });
  let [again, holding, edited] = [0, 0, 0];
  for (let at = 5; at < text.length; at += 20) {
    const mark = `amendment${at}`;
    text[at] = `${text[at]} The ${mark} was added later.`;
    shelf.embedded.length = 0;
    writeFiles(library.folder, { "long.txt": text.join("\n\n") });
    await library.sync();
    const start = text.slice(0, at).join("\n").length + 1;
    const end = start + (text[at]?.length ?? 0);
    const passages = (await library.snapshot()).files.flatMap(({ rows }) => rows);
    holding += passages.filter((passage) => passage.start < end && passage.end > start).length;
    again += shelf.embedded.length;
    edited++;
  }
  await shelf.close();
  return {
    what: "passages embedded after an edit, for each that holds the edited paragraph",
    value: again / holding,
    target: { atMost: 1 },
    detail: `${again} against ${holding}, over ${edited} edits to ${library.report.passages} passages`,
  };
}

export const run: Benchmark = async () => {
  try {
    return [await rate(), await edits()];
  } finally {
    removeScratchFolders();
  }
};
