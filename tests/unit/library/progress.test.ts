import { afterEach, expect, test, vi } from "vitest";
import { Progress } from "../../../src-main/engine/library/indexing/progress.ts";

afterEach(() => vi.useRealTimers());

test("the time left follows the measured rate, and a pause does not count", () => {
  vi.useFakeTimers();
  const progress = new Progress();
  progress.read({ bytes: 100_000, pending: "read" }, 1000);
  progress.embedded(100);
  expect(progress.estimate(0, 900).secondsLeft).toBeUndefined();
  vi.advanceTimersByTime(2000);
  progress.embedded(100);
  expect(progress.estimate(0, 800)).toEqual({ progress: expect.closeTo(0.32), secondsLeft: 16 });

  vi.advanceTimersByTime(600_000);
  progress.resumed();
  progress.embedded(100);
  vi.advanceTimersByTime(2000);
  progress.embedded(100);
  expect(progress.estimate(0, 600).secondsLeft).toBe(12);
});

test("pictures are timed apart from reading, and no time is given before they have been", () => {
  vi.useFakeTimers();
  const progress = new Progress();
  const photo = { bytes: 98_000, pending: "ocr" } as const;
  progress.read({ ...photo, pending: "read" }, 0);
  vi.advanceTimersByTime(2000);
  progress.read({ ...photo, pending: "read" }, 0);
  progress.read(photo, 0);
  expect(progress.estimate(0, 0, 100 * 100_000).secondsLeft).toBeUndefined();
  vi.advanceTimersByTime(3000);
  progress.read(photo, 0);
  expect(progress.estimate(0, 0, 100 * 100_000).secondsLeft).toBe(300);
});
