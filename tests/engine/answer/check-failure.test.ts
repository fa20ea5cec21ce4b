import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { openEngine } from "../../../src-main/engine/engine.ts";
import { CHECKER_FILES, MULTILINGUAL_CHECKER } from "../../../src-main/engine/models/catalogue.ts";
import { addFiles } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { useScriptedModel } from "./support.ts";

const models = scratchFolder();
const graph = path.join(models, MULTILINGUAL_CHECKER, CHECKER_FILES.graph);
fs.mkdirSync(path.dirname(graph), { recursive: true });
fs.writeFileSync(graph, "damaged");
const engine = await openEngine({ folders: { home: scratchFolder(), models }, watch: false });
afterAll(() => engine.close());

test("a checker that can't be loaded leaves the answer, unchecked and at low confidence, with the remedy", async () => {
  await addFiles(engine, { "miete.txt": "Die Miete ist 900 Euro im Monat." });
  await useScriptedModel(engine, "Die Wohnung kostet 900 Euro, und das ist die Miete.");
  expect(await engine.call("ask", { question: "Wie hoch ist die Miete?" })).toMatchObject({
    method: "model",
    sentences: [{ support: "none", unchecked: true }],
    confidence: { level: "low" },
    notice: expect.stringMatching(/^The check failed for this answer\..*download it again/),
  });
});
