import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { connect } from "@lancedb/lancedb";
import { type Benchmark, type Figure, median, milliseconds } from "./figure.ts";
import { VectorMaker } from "./library/vectors.ts";
import { englishWords, type Questions, writeCorpus } from "./search/corpus.ts";
import { type MadeUpLibrary, openMadeUpLibrary } from "./search/made-up-library.ts";

const PASSAGES = 10_000;
const QUESTIONS = 100;
const WARM_UP = 20;

type Times = Record<keyof Questions, number>;

/** Every item is used once, so that no cache can answer. */
async function medianTime<Item>(items: readonly Item[], work: (item: Item) => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (const item of items) times.push(await milliseconds(() => work(item)));
  return median(times.slice(WARM_UP));
}

export async function timeSearches(library: MadeUpLibrary, { plain, naming }: Questions): Promise<Times> {
  return { plain: await medianTime(plain, library.search), naming: await medianTime(naming, library.search) };
}

/** LanceDB's own search of the library's table of vectors, without its index. */
export async function timeBareScan(home: string): Promise<number> {
  const found = fs
    .readdirSync(home, { recursive: true, encoding: "utf8" })
    .find((entry) => entry.endsWith("vectors.lance"));
  const connection = await connect(path.dirname(path.join(home, found ?? "")));
  const table = await connection.openTable("vectors");
  const time = await medianTime(new VectorMaker().document(QUESTIONS), (vector) =>
    table.vectorSearch(vector).bypassVectorIndex().limit(10).toArray(),
  );
  connection.close();
  return time;
}

async function measure(passages: number, bare?: (home: string) => Promise<number>): Promise<Times & { bare?: number }> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "footnote-bench-"));
  const [home, documents] = [path.join(folder, "home"), path.join(folder, "documents")];
  const library = await openMadeUpLibrary(home);
  try {
    const questions = writeCorpus(documents, englishWords(library.embedderFolder), passages, QUESTIONS);
    await library.add(documents);
    return { ...(await timeSearches(library, questions)), bare: await bare?.(home) };
  } finally {
    await library.close();
    fs.rmSync(folder, { recursive: true });
  }
}

function ratio(what: string, time: number, base: number, atMost: number): Figure {
  return {
    what,
    value: time / base,
    target: { atMost },
    detail: `${time.toFixed(1)} ms against ${base.toFixed(1)} ms`,
  };
}

export const run: Benchmark = async () => {
  const { bare = Number.NaN, ...small } = await measure(PASSAGES, timeBareScan);
  const large = await measure(PASSAGES * 10);
  return [
    ratio("a hybrid search of 10,000 passages, against a bare scan", small.plain, bare, 1.5),
    ratio("the same, for a query that names a file", small.naming, bare, 1.5),
    ratio("ten times the documents", large.plain, small.plain, 3),
    ratio("the same, for a query that names a file", large.naming, small.naming, 3),
  ];
};
