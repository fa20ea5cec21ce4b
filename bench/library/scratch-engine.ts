import { setTimeout as sleep } from "node:timers/promises";
import { buildMain } from "../../scripts/build.ts";
import type { Engine } from "../../src-main/engine/engine.ts";
import { removeScratchFolders, scratchFolder } from "../../tests/support/folders.ts";

/** Lends the built engine, on a data folder that is deleted afterwards. */
export async function withEngine<Result>(
  work: (engine: Engine, modelFolder: string) => Promise<Result>,
): Promise<Result> {
  await buildMain();
  const built = new URL("../../dist/src-main/engine/engine.js", import.meta.url).href;
  const { openEngine } = (await import(built)) as typeof import("../../src-main/engine/engine.ts");
  const home = scratchFolder();
  const engine = await openEngine({ folders: { home, models: `${home}/models` }, watch: true });
  try {
    return await work(engine, `${home}/models`);
  } finally {
    await engine.close();
    removeScratchFolders();
  }
}

export async function until(isDone: () => Promise<boolean>, everyMs = 20): Promise<void> {
  while (!(await isDone())) await sleep(everyMs);
}

export function untilIdle(engine: Engine): Promise<void> {
  return until(async () => (await engine.call("status", {})).idle, 50);
}
