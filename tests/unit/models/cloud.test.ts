import { expect, test } from "vitest";
import { modelsForTest, question, serveLocally } from "../../support/models.ts";
import { imitateOllama, OLLAMA_CLOUD } from "../../support/ollama.ts";

async function setUp(owner?: string) {
  const ollama = imitateOllama(
    { "big:120b-cloud": OLLAMA_CLOUD, "writer:latest": OLLAMA_CLOUD, "small:latest": undefined },
    owner,
  );
  const [url, opened] = [`${await serveLocally(ollama.listener)}/v1`, modelsForTest()];
  return {
    ...opened,
    ollama,
    url,
    connect: (model: string) => opened.call("models.connect", { endpoint: { url, model } }),
    ask: () => opened.chat().generate(question("When?")),
    runtime: () => opened.call("models.runtime", {}),
  };
}

test.each(["library", "someone"])("a list of models owned by '%s' says which of them run elsewhere", async (owner) => {
  const { call, url } = await setUp(owner);
  expect((await call("models.probe", { url })).models).toEqual([
    { id: "big:120b-cloud", remoteHost: "ollama.com" },
    { id: "writer:latest", remoteHost: "ollama.com" },
    { id: "small:latest" },
  ]);
});

test.each([
  "big:120b-cloud",
  "writer:latest",
  "writer",
  "Writer",
  "library/writer",
  "registry.ollama.ai/library/writer:latest",
  "unlisted:cloud",
  "unlisted:1T-Cloud",
])("%s leaves the machine, and answers once it is chosen", async (model) => {
  const { connect, ask, home } = await setUp();
  const remote = { state: "ready", endpoint: { leavesMachine: true, remoteHost: "ollama.com" } };
  expect(await connect(model)).toMatchObject(remote);
  expect((await ask()).text).toBe("In 1887.");
  expect(await modelsForTest({ home }).call("models.runtime", {})).toMatchObject(remote);
});

test("each model of a server is judged by itself", async () => {
  const { connect } = await setUp();
  const leaves = [];
  for (const model of ["small", "writer", "small", "cloud", "cloud-atlas:7b"])
    leaves.push((await connect(model)).endpoint?.leavesMachine);
  expect(leaves).toEqual([false, true, false, false, false]);
});

test.each(["big:120b-cloud", "writer"])(
  "%s, saved as a local model, gets nothing until it is chosen",
  async (model) => {
    const { settings, models, url, ask, runtime, connect, ollama } = await setUp();
    settings.remember("models.endpoint", { endpoint: { url, model }, keyInKeychain: false });
    await models.reopen();
    await expect(ask()).rejects.toMatchObject({ code: "model", message: expect.stringContaining("ollama.com") });
    expect(ollama.asked).toEqual([]);
    expect(await runtime()).toMatchObject({ state: "failed", endpoint: { leavesMachine: true, awaitsConsent: true } });
    await connect(model);
    await ask();
    expect(ollama.asked).toEqual([model]);
  },
);

test("a name that comes to stand for a cloud model gets nothing, until it is local again", async () => {
  const { connect, ask, ollama, runtime } = await setUp();
  await connect("small");
  await ask();
  ollama.models["small:latest"] = OLLAMA_CLOUD;
  await expect(ask()).rejects.toMatchObject({ code: "model" });
  expect(ollama.asked).toHaveLength(1);
  ollama.models["small:latest"] = undefined;
  await ask();
  expect(await runtime()).toMatchObject({ state: "ready", endpoint: { leavesMachine: false } });
});

test("while Ollama fails to say where a model runs, nothing is sent, and choosing it allows nothing", async () => {
  const { connect, ask, ollama } = await setUp();
  ollama.tagsStatus = 500;
  await connect("writer");
  await expect(ask()).rejects.toMatchObject({ code: "network" });
  ollama.tagsStatus = 200;
  await expect(ask()).rejects.toMatchObject({ code: "model" });
  expect(ollama.asked).toEqual([]);
});
