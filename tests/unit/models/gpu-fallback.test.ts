import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { scratchFolder } from "../../support/folders.ts";
import { modelsForTest, question } from "../../support/models.ts";
import type { Faults } from "./faulty-gpu-worker.ts";

const chatWorker = fileURLToPath(new URL("faulty-gpu-worker.ts", import.meta.url));
const PATIENT = { timeout: 60_000 };

function setUp(faults: Faults) {
  const file = path.join(scratchFolder({ "m.gguf.loads": "" }), "m.gguf");
  const setFaults = (next: Faults) => fs.writeFileSync(file, `GGUF${JSON.stringify(next)}`);
  setFaults(faults);
  const opened = modelsForTest({ chatWorker });
  return {
    ...opened,
    file,
    setFaults,
    load: () => opened.call("models.import", { path: file }),
    loads: () => fs.readFileSync(`${file}.loads`, "utf8").trim(),
    runtime: () => opened.call("models.runtime", {}),
    relaunch: () => modelsForTest({ chatWorker, home: opened.home }),
  };
}

test("a GPU that runs out of memory gets fewer layers, and the user is told", async () => {
  const { load, runtime } = setUp({ bears: 0.5, how: "out of memory" });
  await load();
  expect(await runtime()).toMatchObject({
    state: "ready",
    device: "Vulkan: Test (15 of 30 layers)",
    notice: expect.stringContaining("part of the model now runs on the processor"),
  });
});

test("a GPU that crashes is left out, also at the next launch, until the model is chosen again", async () => {
  const { load, loads, relaunch, setFaults } = setUp({ bears: 0, how: "crash" });
  const { id } = await load();
  const next = relaunch();
  await next.chat().capacity("");
  expect(loads()).toBe("1 0.5 0 0");
  expect(await next.call("models.runtime", {})).toMatchObject({ device: "CPU", notice: expect.any(String) });

  setFaults({ bears: 1, how: "crash" });
  await next.call("models.use", { id });
  await next.chat().capacity("");
  expect(await next.call("models.runtime", {})).toMatchObject({ device: "Vulkan: Test", notice: undefined });
});

test("a load that the app did not survive counts as a failure, and one that was stopped does not", async () => {
  const { load, loads, relaunch, setFaults } = setUp({ bears: 1, how: "hang" });
  await load();
  setFaults({ bears: 0.5, how: "hang" });
  const hang = async (expected: string) => {
    const launch = relaunch();
    launch
      .chat()
      .capacity("")
      .catch(() => {});
    await expect.poll(loads, PATIENT).toBe(expected);
    return launch;
  };
  await (await hang("1 1")).close();
  await hang("1 1 1");
  await relaunch().chat().capacity("");
  expect(loads()).toBe("1 1 1 0.5");
});

test("a crash before the first word costs no answer", async () => {
  const { load, loads, chat } = setUp({ bears: 0, how: "crash in an answer" });
  await load();
  expect((await chat().generate(question("Well?"))).text).toBe("Yes");
  expect(loads()).toBe("1 0.5 0");
});

test("a crash in the middle of an answer costs that answer alone", async () => {
  const { load, chat } = setUp({ bears: 0.5, how: "crash after a word" });
  await load();
  await expect(chat().generate(question("Well?"))).rejects.toMatchObject({ code: "crashed" });
  expect((await chat().generate(question("Well?"))).text).toBe("Yes");
});

test("a file that crashes everywhere is blamed, not the GPU", async () => {
  const { load, loads, chat, setFaults, relaunch } = setUp({ bears: 1, how: "crash" });
  await load();
  setFaults({ bears: -1, how: "crash" });
  await expect(relaunch().chat().capacity("")).rejects.toThrow(/crashed while loading/);
  setFaults({ bears: 1, how: "crash" });
  await relaunch().chat().capacity("");
  expect([loads(), chat().name]).toEqual(["1 1 0.5 0 1", "m"]);
});

test("an answer that fails on the processor too leaves the GPU in use", async () => {
  const { load, loads, chat } = setUp({ bears: -1, how: "crash in an answer" });
  await load();
  await expect(chat().generate(question("Well?"))).rejects.toMatchObject({ code: "crashed" });
  await chat().capacity("");
  expect(loads()).toBe("1 0.5 0 1");
});

test("turning the GPU off moves the model, and an idle one goes to sleep", async () => {
  const { load, chat, runtime, settings } = setUp({ bears: 1, how: "crash" });
  await load();
  settings.update({ useGpu: false });
  await expect.poll(runtime, PATIENT).toMatchObject({ state: "asleep" });
  await chat().capacity("");
  expect(await runtime()).toMatchObject({ state: "ready", device: "CPU", notice: undefined });
  settings.update({ idleMinutes: 0.01 });
  await expect.poll(runtime, PATIENT).toMatchObject({ state: "asleep" });
});

test("the first list does not wait for the GPU, and a later one recommends by it", async () => {
  const { call } = modelsForTest({ chatWorker });
  expect((await call("models.list", {})).machine.gpu).toBeUndefined();
  await expect.poll(async () => (await call("models.list", {})).machine.gpu, PATIENT).toBe("Vulkan: Test");
  expect((await call("models.list", {})).models.find((model) => model.recommended)?.id).toBe("gemma-4-26b-a4b");
});

test("a file that is still loading says so, and a question waits for it", async () => {
  const { load, runtime, models } = setUp({ bears: 0, how: "hang" });
  load().catch(() => {});
  await expect.poll(runtime, PATIENT).toMatchObject({ state: "loading", model: "m" });
  expect(models.chatModel()?.name).toBe("m");
});

test("a file that was moved shows as missing, and can be forgotten", async () => {
  const { load, file, relaunch } = setUp({ bears: 1, how: "crash" });
  const { id } = await load();
  fs.rmSync(file);
  const { call } = relaunch();
  expect(await call("models.runtime", {})).toMatchObject({
    state: "failed",
    notice: expect.stringContaining("m.gguf"),
  });
  expect((await call("models.list", {})).models).toContainEqual(
    expect.objectContaining({ id, own: true, installed: false }),
  );
  await call("models.remove", { id });
  expect(await call("models.runtime", {})).toEqual({ state: "none" });
});
