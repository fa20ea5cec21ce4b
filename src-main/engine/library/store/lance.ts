import { createRequire } from "node:module";
import { setImmediate as nextTurn } from "node:timers/promises";

export type Arrow = typeof import("apache-arrow");
export type Lance = typeof import("@lancedb/lancedb");

export interface LanceModules {
  arrow: Arrow;
  lance: Lance;
}

const require = createRequire(import.meta.url);

/**
 * Loading takes a few hundred milliseconds and blocks, so it is done when first needed, and in steps.
 * `require` gives the copy of Arrow that LanceDB itself uses; `import` would load a second one.
 */
export async function loadLance(): Promise<LanceModules> {
  // Its warnings would land in the terminal, and are of no use to the person there.
  if (!process.env.FOOTNOTE_DEBUG) process.env.LANCEDB_LOG ??= "off";
  for (const step of ["/type", "/data", "/ipc/reader", ""]) {
    await nextTurn();
    require(`apache-arrow${step}`);
  }
  await nextTurn();
  return { arrow: require("apache-arrow") as Arrow, lance: require("@lancedb/lancedb") as Lance };
}
