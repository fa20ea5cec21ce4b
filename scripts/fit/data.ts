import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { openServices } from "../../src-main/engine/engine.ts";
import { openModels } from "../../src-main/engine/models/index.ts";
import type { Models } from "../../src-main/engine/models/types.ts";
import type { Services } from "../../src-main/engine/services.ts";

export function readRows<Row>(file: string): Row[] {
  const lines = fs.readFileSync(file, "utf8").split("\n");
  return lines.filter((line) => line.trim() !== "").map((line) => JSON.parse(line) as Row);
}

/** Lends the built-in models, on a data folder that is deleted afterwards. */
export async function withModels(work: (models: Models, services: Services) => Promise<void>): Promise<void> {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "footnote-fit-"));
  const services = openServices({ home, models: path.join(home, "models") });
  const models = openModels(services);
  try {
    await work(models, services);
  } finally {
    await models.close();
    await services.copies.close();
    services.database.close();
    fs.rmSync(home, { recursive: true, force: true });
  }
}
