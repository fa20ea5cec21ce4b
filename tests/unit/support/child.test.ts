import { afterEach, expect, test } from "vitest";
import { Child, workerFile } from "../../../src-main/engine/support/child.ts";
import { NO_LOG } from "../../../src-main/engine/support/log.ts";

let child;
const start = (options = {}) => {
  child = new Child({
    name: "The worker",
    file: workerFile(import.meta.url, "troubled-worker"),
    log: NO_LOG,
    ...options,
  });
};
afterEach(() => child.stop());

test("values and coded errors cross the process boundary", async () => {
  start();
  expect(await child.request("double", 21)).toBe(42);
  await expect(child.request("refuse")).rejects.toMatchObject({ code: "locked", message: "It is locked." });
});

test("a death or a hang costs one request", async () => {
  start();
  await expect(child.request("die")).rejects.toMatchObject({ code: "crashed" });
  await expect(child.request("hang", undefined, { silenceMs: 300 })).rejects.toMatchObject({ code: "timeout" });
  expect(await child.request("double", 2)).toBe(4);
});

test("restarts are bounded", async () => {
  start();
  for (let crash = 0; crash < 5; crash++) await expect(child.request("die")).rejects.toThrow(/stopped unexpectedly/);
  await expect(child.request("double", 1)).rejects.toThrow(/keeps stopping/);
  expect(child.pid).toBeUndefined();
});

test("cancelling a request leaves the process running", async () => {
  start();
  const controller = new AbortController();
  const waiting = child.request("wait", undefined, { signal: controller.signal, onEvent: () => controller.abort() });
  const { pid } = child;
  await expect(waiting).rejects.toMatchObject({ code: "cancelled" });
  expect(await child.request("double", 3)).toBe(6);
  expect(child.pid).toBe(pid);
});
