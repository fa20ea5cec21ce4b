import { DatabaseSync } from "@photostructure/sqlite";
import { seededRandom } from "../src-main/engine/support/seeded.ts";
import { openTestEngine } from "../tests/support/engine.ts";
import { scratchFolder } from "../tests/support/folders.ts";
import { type Benchmark, median, milliseconds } from "./figure.ts";

const ROWS = 200_000;
const REPEATS = 9;
const QUESTION = "What is the total amount by category?";

type Row = [day: string, payee: string, category: string, amount: number];

function madeUpRows(length: number): Row[] {
  const random = seededRandom("tables");
  const upTo = (most: number): number => Math.ceil(random() * most);
  return Array.from({ length }, () => [
    new Date(2025, 0, upTo(365)).toLocaleDateString("sv"),
    `Shop ${upTo(500)}`,
    `Kind ${upTo(20)}`,
    upTo(50_000) / 100,
  ]);
}

async function medianTime(work: () => unknown): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < REPEATS; run++) times.push(await milliseconds(work));
  return median(times);
}

/** The whole of `ask`, past the cache of answers. Nothing is embedded meanwhile. */
async function timeAsking(rows: Row[]): Promise<{ first: number; again: number }> {
  const engine = await openTestEngine();
  try {
    const text = ["Date,Payee,Category,Amount", ...rows.map((row) => row.join(","))].join("\n");
    await engine.call("sources.add", { path: scratchFolder({ "ledger.csv": text }) });
    while ((await engine.call("status", {})).documents === 0) await new Promise((resolve) => setTimeout(resolve, 200));
    await engine.call("indexing.pause", { paused: true });
    const ask = async (): Promise<void> => {
      const { computation } = await engine.call("ask", { question: QUESTION, fresh: true });
      if (computation?.matched !== rows.length) throw new Error("The answer was not computed from every row.");
    };
    return { first: await milliseconds(ask), again: await medianTime(ask) };
  } finally {
    await engine.close();
  }
}

async function timeBareSqlite(rows: Row[]): Promise<number> {
  const database = new DatabaseSync(":memory:");
  database.exec("PRAGMA temp_store = MEMORY; CREATE TABLE t (day TEXT, payee TEXT, category TEXT, amount REAL); BEGIN");
  const insert = database.prepare("INSERT INTO t VALUES (?, ?, ?, ?)");
  for (const row of rows) insert.run(...row);
  database.exec("COMMIT");
  const time = await medianTime(() => database.prepare("SELECT category, sum(amount) FROM t GROUP BY category").all());
  database.close();
  return time;
}

export const run: Benchmark = async () => {
  const rows = madeUpRows(ROWS);
  const [small, large, bare] = [
    await timeAsking(rows.slice(0, ROWS / 10)),
    await timeAsking(rows),
    await timeBareSqlite(rows),
  ];
  const ratio = (what: string, own: number, other: number, atMost: number) => ({
    what,
    value: own / other,
    target: { atMost },
    detail: `${own.toFixed(0)} ms against ${other.toFixed(0)} ms`,
  });
  return [
    ratio("a grouped sum over 200,000 rows, asked again, beside bare SQLite", large.again, bare, 3),
    ratio("ten times the rows, asked again", large.again, small.again, 12),
    ratio("ten times the rows, asked for the first time", large.first, small.first, 12),
  ];
};
