// FOOTNOTE_KILLS=50 runs more rounds, and FOOTNOTE_SEED other ones.
import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../../support/folders.ts";
import { openTestLibraries } from "../../support/libraries.ts";
import type { Finished, Report } from "./kill-victim.ts";

const KILLS = Number(process.env.FOOTNOTE_KILLS ?? 3);

/** Enough files for two writes of passages and three of vectors, with copies among them. */
const folder = scratchFolder({
  ...Object.fromEntries(Array.from({ length: 330 }, (_, at) => [`${at % 7}/${at}.txt`, `Entry ${at % 300}.`])),
  "empty.txt": "",
});

const STAGES = 6;

interface Plan {
  stage: number;
  afterMs: number;
  kill(pid: number): void;
}

/** Indexes in a process of its own. The kill comes so long into a stage, or at its end, whatever the machine's load. */
async function index(home: string, plan?: Plan) {
  const victim = fork(fileURLToPath(new URL("kill-victim.ts", import.meta.url)), [home, folder], { execArgv: [] });
  const stageStarts: number[] = [];
  let finished: Finished = { chats: 0, documents: 0, embedded: 0 };
  let timer: NodeJS.Timeout | undefined;
  let wasKilled = false;
  const kill = () => {
    if (!wasKilled && victim.pid) plan?.kill(victim.pid);
    wasKilled = true;
  };
  victim.on("message", (report: Report) => {
    finished = report.finished;
    while (stageStarts.length <= report.stage) stageStarts.push(performance.now());
    if (plan && report.stage > plan.stage) kill();
    else if (plan?.stage === report.stage) timer ??= setTimeout(kill, plan.afterMs);
  });
  await once(victim, "exit");
  clearTimeout(timer);
  return { finished, wasKilled, stageMs: stageStarts.slice(1).map((end, stage) => end - (stageStarts[stage] ?? end)) };
}

function childrenOf(pid: number) {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" }).trim().split("\n");
  return rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .flatMap(([child, parent]) => (parent === pid && child ? child : []));
}

async function finish(home: string) {
  const shelf = await openTestLibraries({ home });
  const library = shelf.inLibrary(undefined, folder);
  const found = { ...library.view().counts(), ...shelf.database.prepare("SELECT count(*) AS chats FROM chats").get() };
  const halfIndexed = (await library.snapshot()).files.filter(({ rows, passages }) => rows.length !== passages);
  const result = { report: await library.sync(), snapshot: await library.snapshot() };
  const rebuilds = shelf.database.prepare("SELECT count(*) - 1 AS rebuilds FROM indexes").get();
  await shelf.close();
  return { found, result: { ...result, halfIndexed, ...rebuilds }, embeddedAfter: shelf.embedded.length };
}

let clean: { stageMs: number[]; result: Awaited<ReturnType<typeof finish>>["result"] };
beforeAll(async () => {
  const home = scratchFolder();
  const { stageMs } = await index(home);
  clean = { stageMs, result: (await finish(home)).result };
  expect(clean.result).toMatchObject({ report: { documents: 330, passages: 300 }, halfIndexed: [], rebuilds: 0 });
}, 600_000);

const moments = fc.sample(fc.noBias(fc.tuple(fc.nat(STAGES - 1), fc.nat(99))), KILLS);
const rounds = moments.map((moment, round) => [round % 3 === 2 ? "a child" : "the engine", ...moment] as const);

test.skipIf(process.platform === "win32").each(rounds)(
  "killing %s in stage %i, %i hundredths in, ends in the same library",
  async (whom, stage, percent) => {
    const home = scratchFolder();
    const kill = (pid: number) => {
      const children = whom === "a child" ? childrenOf(pid) : [];
      try {
        process.kill(children[percent % children.length] ?? pid, "SIGKILL");
      } catch {
        // It had just ended by itself.
      }
    };
    const { finished, wasKilled } = await index(home, {
      stage,
      afterMs: ((clean.stageMs[stage] ?? 0) * percent) / 100,
      kill,
    });
    expect(wasKilled).toBe(true);
    const { found, result, embeddedAfter } = await finish(home);
    for (const [what, count] of Object.entries(finished))
      expect(found[what as keyof typeof found], what).toBeGreaterThanOrEqual(count);
    expect(embeddedAfter).toBeLessThanOrEqual(300 - finished.embedded);
    expect(result).toEqual(clean.result);
  },
  600_000,
);
