// The search by meaning, through the library's own store and its upkeep. It takes several minutes and 4 GB of disk.
import path from "node:path";
import { passageId } from "../src-main/engine/library/passage-id.ts";
import { ContentRecords } from "../src-main/engine/library/records/content-records.ts";
import { IndexRecords } from "../src-main/engine/library/records/index-records.ts";
import { Ledger } from "../src-main/engine/library/records/ledger.ts";
import { Sql } from "../src-main/engine/library/records/sql.ts";
import { loadLance } from "../src-main/engine/library/store/lance.ts";
import { IndexLocation } from "../src-main/engine/library/store/location.ts";
import { PassageStore } from "../src-main/engine/library/store/passage-store.ts";
import { idsOf, type VectorRow } from "../src-main/engine/library/store/rows.ts";
import { DATABASE_FILE, openDatabase } from "../src-main/engine/storage/database.ts";
import { removeScratchFolders, scratchFolder } from "../tests/support/folders.ts";
import { type Benchmark, median, milliseconds } from "./figure.ts";
import { DIMENSIONS, PASSAGES_PER_DOCUMENT, VectorMaker } from "./library/vectors.ts";

const QUESTIONS = 20;
const TOP = 10;

class GrowingIndex {
  readonly #folder = scratchFolder();
  readonly #database = openDatabase(path.join(this.#folder, DATABASE_FILE));
  readonly #sql = new Sql(this.#database);
  readonly #library = this.#sql.number("INSERT INTO libraries (name) VALUES ('Benchmark') RETURNING id");
  readonly #row = new IndexRecords(this.#sql, this.#library).create("serving", {
    embedder: "",
    tokens: 0,
    splitter: 0,
  });
  readonly #ledger = new Ledger(this.#sql, this.#row.id);
  readonly #location = new IndexLocation(this.#folder, undefined, this.#row.name);
  readonly #store = new PassageStore(this.#location, this.#ledger, () => DIMENSIONS);
  readonly #maker = new VectorMaker();
  #documents = 0;
  #questions: Float32Array[] = [];

  async growTo(passages: number): Promise<void> {
    const added: [number, number][] = [];
    const rows: VectorRow[] = [];
    while (this.#documents * PASSAGES_PER_DOCUMENT < passages) {
      const content = ++this.#documents;
      added.push([content, PASSAGES_PER_DOCUMENT]);
      rows.push(...this.#maker.document().map((vector, at) => ({ id: passageId(content, at), key: 0n, vector })));
    }
    const step = Math.ceil(rows.length / QUESTIONS);
    this.#questions = rows.filter((_, at) => at % step === 0).map(({ vector }) => this.#maker.question(vector));
    const contents = new ContentRecords(this.#sql, this.#library);
    await this.#store.addVectors(rows, () =>
      this.#sql.transaction(() => {
        for (const [id] of added)
          contents.add(id, "", {
            hash: `${id}`,
            bytes: 0,
            title: "",
            format: "",
            awaitsOcr: false,
            tables: [],
            dated: 0,
          });
        this.#ledger.record("embedded", added);
      }),
    );
    await this.#store.tidyVectors();
  }

  async measure(): Promise<{ ms: number; scanMs: number; recall: number }> {
    const connection = await this.#location.connect((await loadLance()).lance);
    const table = await connection.openTable("vectors");
    // Other questions load the index into memory, as a day's use would.
    for (const vector of this.#maker.document(100)) await this.#store.nearest(this.#maker.question(vector), TOP);
    const [times, scanTimes]: [number[], number[]] = [[], []];
    const found: number[][] = [];
    for (const question of this.#questions) {
      times.push(
        await milliseconds(async () => found.push((await this.#store.nearest(question, TOP)).map(({ id }) => id))),
      );
    }
    let hits = 0;
    for (const [at, question] of this.#questions.entries()) {
      const scan = table
        .vectorSearch(question)
        .distanceType("dot")
        .bypassVectorIndex()
        .select(["id", "_distance"])
        .limit(TOP);
      scanTimes.push(
        await milliseconds(async () => {
          hits += idsOf(await scan.toArrow()).filter((id) => found[at]?.includes(id)).length;
        }),
      );
    }
    connection.close();
    return { ms: median(times), scanMs: median(scanTimes), recall: hits / (TOP * this.#questions.length) };
  }

  async close(): Promise<void> {
    await this.#store.close();
    this.#database.close();
  }
}

export const run: Benchmark = async () => {
  const index = new GrowingIndex();
  try {
    await index.growTo(100_000);
    const small = await index.measure();
    // In two steps, so that nearly half the rows join an index that was trained without them, as they do in use.
    await index.growTo(550_000);
    await index.growTo(1_000_000);
    const { ms, scanMs, recall } = await index.measure();
    return [
      {
        what: "how many times as quick as an unindexed scan",
        value: scanMs / ms,
        target: { atLeast: 100 },
        detail: `${ms.toFixed(1)} ms against ${scanMs.toFixed(0)} ms`,
      },
      {
        what: "recall@10 against that scan, on made-up vectors",
        value: recall,
        target: { atLeast: 0.95 },
        detail: `${QUESTIONS} questions; ${small.recall.toFixed(3)} at 100,000`,
      },
      {
        what: "time at 1,000,000 passages against 100,000",
        value: ms / small.ms,
        target: { atMost: 3 },
        detail: `${ms.toFixed(1)} ms against ${small.ms.toFixed(1)} ms`,
      },
    ];
  } finally {
    await index.close();
    removeScratchFolders();
  }
};
