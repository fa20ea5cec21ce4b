// Opens the built engine in a fresh process, as the app does, adds a folder if one is given, and prints the
// milliseconds until it is idle.
import { setTimeout as sleep } from "node:timers/promises";

const built = new URL("../../dist/src-main/engine/engine.js", import.meta.url).href;
const { openEngine } = (await import(built)) as typeof import("../../src-main/engine/engine.ts");

const [home = "", folder] = process.argv.slice(2);
const start = performance.now();
const engine = await openEngine({ folders: { home, models: `${home}/models` }, watch: true });
if (folder) await engine.call("sources.add", { path: folder });
while (!(await engine.call("status", {})).idle) await sleep(folder ? 50 : 10);
console.log(performance.now() - start);
await engine.close();
