import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { PACKAGE_ROOT } from "../src-main/engine/support/folders.ts";
import type { Client } from "../src-shared/contract/index.ts";
import { createHttpClient } from "../src-shared/http-client.ts";
import { type Benchmark, type Figure, median } from "./figure.ts";

const CLIENTS = 20;
const SECONDS = 60;
/** More arrive whenever the work runs low, so that indexing lasts the whole minute on any machine. */
const FILES_AT_A_TIME = 40;
const WORDS = `harbour pilot cargo tariff invoice tenant lease notice audit ledger budget forecast turbine valve sensor
   orchard harvest frost vaccine dosage clinic verdict appeal witness glacier delta survey bridge cable tunnel`.split(
  /\s+/,
);

/** The same words for the same seed. */
function phrase(seed: number, length: number): string {
  let state = seed + 1;
  const next = (): string => {
    state = (state * 48_271) % 2_147_483_647;
    return WORDS[state % WORDS.length] ?? "";
  };
  return Array.from({ length }, next).join(" ");
}

function writeBatch(folder: string, batch: number): string {
  const target = path.join(folder, `batch-${batch}`);
  fs.mkdirSync(target);
  for (let file = batch * FILES_AT_A_TIME; file < (batch + 1) * FILES_AT_A_TIME; file++) {
    const paragraphs = Array.from({ length: 10 }, (_, at) => `Item ${file}-${at}: ${phrase(file * 10 + at, 120)}.`);
    fs.writeFileSync(path.join(target, `report-${file}.txt`), paragraphs.join("\n\n"));
  }
  return target;
}

function residentMegabytes(pid: number | undefined): number {
  return Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" })) / 1024;
}

async function measure(owner: Client, url: string, pid: number | undefined, folder: string): Promise<Figure[]> {
  let batches = 0;
  const addBatch = (): Promise<unknown> => owner.call("sources.add", { path: writeBatch(folder, batches++) });
  await addBatch();
  while ((await owner.call("status", {})).embedded === 0) await sleep(100);

  const end = performance.now() + SECONDS * 1000;
  const latencies: number[] = [];
  const errors: string[] = [];
  const searchOn = async (name: string): Promise<void> => {
    const { token } = await owner.call("tokens.create", { name, readOnly: true });
    const client = createHttpClient({ url, token });
    for (let start = performance.now(); start < end; start = performance.now()) {
      try {
        const { results } = await client.call("search", { query: phrase(Math.round(start * 1000), 4) });
        if (results.length === 0) errors.push("no results");
      } catch (error) {
        errors.push(String(error));
      }
      latencies.push(performance.now() - start);
    }
  };
  const searching = Promise.all(Array.from({ length: CLIENTS }, (_, at) => searchOn(`client ${at}`)));

  const memory: number[] = [];
  let indexing = 0;
  while (performance.now() < end) {
    await sleep(500);
    memory.push(residentMegabytes(pid));
    const { idle, waiting, passages, embedded } = await owner.call("status", {});
    if (!idle) indexing++;
    if (waiting === 0 && passages - embedded < FILES_AT_A_TIME * 10) await addBatch();
  }
  await searching;

  const quarter = (at: number): number =>
    median(memory.slice((memory.length * at) / 4, (memory.length * (at + 1)) / 4));
  const { embedded } = await owner.call("status", {});
  return [
    {
      what: `errors while ${CLIENTS} clients search for ${SECONDS} s`,
      value: errors.length,
      target: { atMost: 0 },
      detail: errors[0] ?? `${latencies.length} searches, median ${median(latencies).toFixed(0)} ms`,
    },
    {
      what: "share of that time spent indexing",
      value: indexing / memory.length,
      target: { atLeast: 0.95 },
      detail: `${embedded} passages embedded`,
    },
    {
      // The first quarter is the heap and the caches growing to their working size.
      what: "the server's memory in the last quarter against the second",
      value: quarter(3) / quarter(1),
      target: { atMost: 1.1 },
      detail: `${[0, 1, 2, 3].map((at) => quarter(at).toFixed(0)).join(", ")} MB by quarter`,
    },
  ];
}

/** Clients against `footnote serve`, in a process of its own so that their memory is not counted as its. */
export const run: Benchmark = async () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "footnote-load-"));
  const command = [path.join(PACKAGE_ROOT, "src-main/cli/main.ts"), "serve", "--port", "0", "--json"];
  const env = { ...process.env, FOOTNOTE_HOME: path.join(folder, "home") };
  const server = spawn(process.execPath, command, { env, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  try {
    for await (const line of readline.createInterface(server.stdout)) {
      const { url, token } = JSON.parse(line);
      return await measure(createHttpClient({ url, token }), url, server.pid, folder);
    }
    throw new Error("The server did not start.");
  } finally {
    server.kill();
    await ended;
    fs.rmSync(folder, { recursive: true, force: true });
  }
};
