import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { serveLocally } from "../../support/models.ts";
import { imitateOllama, OLLAMA_CLOUD } from "../../support/ollama.ts";

test("a backup's cloud model is held back unless it is allowed, though its server is the one in use", async () => {
  const ollama = imitateOllama({ "writer:latest": OLLAMA_CLOUD, "small:latest": undefined });
  const [url, engine] = [await serveLocally(ollama.listener), await openTestEngine()];
  onTestFinished(() => engine.close());
  const backup = path.join(scratchFolder(), "backup");
  await engine.call("models.connect", { endpoint: { url, model: "writer" } });
  await engine.call("backup.create", { path: backup });
  expect(await engine.call("backup.inspect", { path: backup })).toMatchObject({ destinations: [] });

  await engine.call("models.connect", { endpoint: { url, model: "small" } });
  expect(await engine.call("backup.restore", { path: backup })).toMatchObject({ destinations: ["ollama.com"] });
  expect(await engine.call("models.runtime", {})).toEqual({ state: "none", savedEndpoint: { url, model: "writer" } });
  await engine.call("backup.restore", { path: backup, allowRemote: true });
  expect(await engine.call("models.runtime", {})).toMatchObject({ state: "ready", endpoint: { leavesMachine: true } });
});

test("where the chosen model has become a cloud model, an answer is quotes, and says why", async () => {
  const ollama = imitateOllama({ "small:latest": undefined });
  const [url, engine] = [await serveLocally(ollama.listener), await openTestEngine()];
  onTestFinished(() => engine.close());
  await addFiles(engine, { "mill.md": "The mill was built in 1887." });
  await engine.call("models.connect", { endpoint: { url, model: "small" } });
  ollama.models["small:latest"] = OLLAMA_CLOUD;
  expect(await engine.call("ask", { question: "When was the mill built?" })).toMatchObject({
    method: "quotes",
    text: expect.stringContaining("1887"),
    notice: expect.stringContaining("runs at ollama.com"),
  });
  expect(ollama.asked).toEqual([]);
});
