import { expect, test, vi } from "vitest";
import { Snapshot } from "../../../src-main/engine/search/snapshot.ts";

function counting() {
  const build = vi.fn(async (previous = 0) => previous + 1);
  const onError = vi.fn();
  return { build, onError, snapshot: new Snapshot<number>(build, onError) };
}

test("it is built once for each revision", async () => {
  const { snapshot } = counting();
  expect(await Promise.all([snapshot.get(1, false), snapshot.get(1, false)])).toEqual([1, 1]);
  expect(await snapshot.get(2, false)).toBe(2);
});

test("where it may lag, the old value serves until a new one is built, even after a failure", async () => {
  const { snapshot, build, onError } = counting();
  await snapshot.get(1, true);
  build.mockRejectedValueOnce(new Error("busy"));
  expect(await snapshot.get(2, true)).toBe(1);
  await expect.poll(() => snapshot.get(2, true), { timeout: 30_000 }).toBe(2);
  expect(onError).toHaveBeenCalledOnce();
});
