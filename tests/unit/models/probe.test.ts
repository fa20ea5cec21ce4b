import { expect, test } from "vitest";
import { findServers } from "../../../src-main/engine/models/endpoint/probe.ts";
import { modelsForTest, serveLocally } from "../../support/models.ts";

const serving = (routes: Record<string, object>) =>
  serveLocally(({ url = "" }, reply) =>
    reply.writeHead(routes[url] ? 200 : 404).end(JSON.stringify(routes[url] ?? {})),
  );
const listing = (owned_by: string, more = {}) => ({
  data: [
    { id: "big", owned_by, ...more },
    { id: "nomic-embed-text", owned_by },
  ],
});
const dead = () => serveLocally((request) => request.destroy());

test.each([
  ["Ollama", { "/v1/models": listing("library"), "/api/ps": { models: [{ name: "big", context_length: 2048 }] } }],
  [
    "LM Studio",
    { "/v1/models": listing("organization_owner"), "/api/v0/models": listing("", { loaded_context_length: 2048 }) },
  ],
  ["llama.cpp", { "/v1/models": listing("llamacpp"), "/props": { default_generation_settings: { n_ctx: 2048 } } }],
  ["vLLM", { "/v1/models": listing("vllm", { max_model_len: 2048 }) }],
])("%s lists its chat models, and its real context outweighs what was entered", async (app, routes) => {
  const [url, { call, chat }] = [await serving(routes), modelsForTest()];
  expect(await call("models.probe", { url })).toEqual({ url, app, models: [{ id: "big", contextTokens: 2048 }] });
  expect(await call("models.runtime", {})).toEqual({ state: "none" });
  await call("models.connect", { endpoint: { url, model: "big", contextTokens: 32_768 } });
  expect((await chat().capacity("")).contextTokens).toBeLessThan(2048);
});

test("a dead address does not show as connected", async () => {
  const [url, { call }] = [await dead(), modelsForTest()];
  await expect(call("models.probe", { url })).rejects.toThrow(/could not be reached/);
  expect(await call("models.connect", { endpoint: { url, model: "big" } })).toMatchObject({
    state: "failed",
    notice: expect.stringContaining("could not be reached"),
  });
});

test("of the usual ports, only those that hold a model server are offered", async () => {
  const addresses = [await dead(), await serving({}), await serving({ "/v1/models": listing("library") })];
  expect(await findServers(new AbortController().signal, addresses)).toMatchObject([
    { url: addresses[2], app: "Ollama" },
  ]);
});
