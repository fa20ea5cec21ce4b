import { setTimeout as sleep } from "node:timers/promises";
import type { Engine } from "../src-main/engine/engine.ts";
import { seededRandom } from "../src-main/engine/support/seeded.ts";
import { scratchFolder } from "../tests/support/folders.ts";
import { type Benchmark, type Figure, median, milliseconds } from "./figure.ts";
import { paragraphs } from "./library/prose.ts";
import { until, untilIdle, withEngine } from "./library/scratch-engine.ts";

const ROWS = 200_000;
const LOG_BYTES = 50_000_000;
const random = seededRandom("big files");
const pick = (words: string): string => words.split(",")[Math.floor(random() * words.split(",").length)] ?? "";
const digits = (length: number): string => String(Math.floor(random() * 10 ** length)).padStart(length, "0");
const day = (): string => `2024-${pick("01,04,07,11")}-${10 + Math.floor(random() * 18)}`;

function csv(): string {
  const row = (): string =>
    [
      `ORD-${digits(8)}`,
      day(),
      `C${digits(5)}`,
      pick("Leeds,Porto,Graz,Lille"),
      `SKU-${digits(4)}`,
      digits(2),
      `${digits(3)}.${digits(2)}`,
      pick("paid,open,refunded"),
    ].join();
  return `Order,Date,Customer,City,Item,Quantity,Price,Status\n${Array.from({ length: ROWS }, row).join("\n")}`;
}

function log(): string {
  const line = (): string =>
    `${day()}T1${digits(1)}:2${digits(1)}:3${digits(1)}Z ${pick("INFO,WARN")} worker-${digits(1)} ${pick("request was served from the cache,connection to the database was reset,job finished and its lock was released")} id=${digits(9)} in ${digits(3)} ms`;
  return Array.from({ length: LOG_BYTES / 100 }, line).join("\n");
}

const search = (engine: Engine): Promise<number> =>
  milliseconds(() => engine.call("search", { query: "harbour budget report" }));

/** From adding a one-line note until a search finds it. */
function findNote(engine: Engine): Promise<number> {
  const code = `note${digits(9)}`;
  const folder = scratchFolder({ "note.txt": `The gate code is ${code}.` });
  return milliseconds(async () => {
    await engine.call("sources.add", { path: `${folder}/note.txt` });
    await until(async () => (await engine.call("search", { query: `"${code}"`, mode: "keyword" })).results.length > 0);
  });
}

async function beside(name: string, text: string): Promise<Figure[]> {
  const big = scratchFolder({ [name]: text });
  return withEngine(async (engine) => {
    await engine.call("sources.add", {
      path: scratchFolder(Object.fromEntries(paragraphs(300, random).map((each, at) => [`${at}.txt`, each]))),
    });
    await untilIdle(engine);
    const idle = { searches: [] as number[], notes: [] as number[] };
    for (let round = 0; round < 25; round++) idle.searches.push(await search(engine));
    for (let round = 0; round < 5; round++) idle.notes.push(await findNote(engine).finally(() => untilIdle(engine)));

    const start = performance.now();
    const busy = { searches: [] as number[], notes: [] as number[] };
    const reached: { keyword?: number; ready?: number } = {};
    await engine.call("sources.add", { path: big });
    const watching = until(async () => {
      const state = (await engine.call("files.list", { match: name })).files[0]?.state;
      if (state === "embedding" || state === "ready") reached.keyword ??= performance.now() - start;
      if (state === "ready") reached.ready ??= performance.now() - start;
      return reached.ready !== undefined && (await engine.call("status", {})).idle;
    }, 100);
    const noting = until(async () => reached.ready !== undefined || !busy.notes.push(await findNote(engine)), 2000);
    let isOver = false;
    const searching = until(async () => isOver || !busy.searches.push(await search(engine)), 200);
    await watching;
    await sleep(500);
    isOver = true;
    await Promise.all([noting, searching]);

    const slowest = (what: string, kind: keyof typeof idle): Figure => ({
      what: `${what} while ${name} is indexed, the slowest against the idle time`,
      value: Math.max(...busy[kind]) / median(idle[kind]),
      target: { atMost: 10 },
      detail: `${Math.max(...busy[kind]).toFixed(0)} ms against ${median(idle[kind]).toFixed(0)} ms; median ${median(busy[kind]).toFixed(0)} ms of ${busy[kind].length}`,
    });
    const { keyword = 0, ready = 0 } = reached;
    const detail = `${(ready / 1000).toFixed(1)} s against ${(keyword / 1000).toFixed(1)} s`;
    return [
      slowest("finding a new note", "notes"),
      slowest("a search", "searches"),
      {
        what: `${name} is ready, against its time to keyword search`,
        value: ready / keyword,
        target: { atMost: 2 },
        detail,
      },
    ];
  });
}

function indexingTime(isSearched: boolean): Promise<number> {
  const files = paragraphs(1200, seededRandom("steady")).map((each, at) => [`${at}.txt`, each]);
  const [first, rest] = [files.slice(0, 100), files.slice(100)].map((some) => scratchFolder(Object.fromEntries(some)));
  return withEngine(async (engine) => {
    await engine.call("sources.add", { path: first ?? "" });
    await untilIdle(engine);
    await search(engine);
    let isOver = false;
    const clients = Array.from({ length: isSearched ? 4 : 0 }, () =>
      until(async () => isOver || (await search(engine)) < 0, 0),
    );
    const time = await milliseconds(async () => {
      await engine.call("sources.add", { path: rest ?? "" });
      await untilIdle(engine);
    });
    isOver = true;
    await Promise.all(clients);
    return time;
  });
}

export const run: Benchmark = async () => {
  const figures = [...(await beside("orders.csv", csv())), ...(await beside("server.log", log()))];
  const [alone, searched] = [await indexingTime(false), await indexingTime(true)];
  const detail = `${(searched / 1000).toFixed(1)} s against ${(alone / 1000).toFixed(1)} s`;
  return [
    ...figures,
    {
      what: "the rate of indexing while four clients search without a pause",
      value: alone / searched,
      target: { atLeast: 1 / 3 },
      detail,
    },
  ];
};
