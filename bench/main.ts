// `npm run bench -- [name...]` runs `bench/<name>.bench.ts`, or all of them, one after another.
import fs from "node:fs";
import { useTestOcr } from "../scripts/test-setup/ocr-model.ts";
import { type Benchmark, report } from "./figure.ts";

const SUFFIX = ".bench.ts";
const available = fs
  .readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !available.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${available.join(", ")}.`);
  process.exit(2);
}

useTestOcr();
for (const name of asked.length > 0 ? asked : available) {
  const { run } = (await import(`./${name}${SUFFIX}`)) as { run: Benchmark };
  for (const figure of await run()) report(name, figure);
}
