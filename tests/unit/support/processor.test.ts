import { expect, test } from "vitest";
import { checkProcessor } from "../../../src-main/engine/support/processor.ts";

test("an old x86 processor is refused with what it lacks", () => {
  expect(() => checkProcessor({ platform: "linux", arch: "x64", features: ["sse4_2", "avx", "f16c"] })).toThrow(
    /lacks AVX2, FMA,/,
  );
});

test("an Intel Mac and a 32-bit machine are refused", () => {
  expect(() => checkProcessor({ platform: "darwin", arch: "x64" })).toThrow(/Apple silicon/);
  expect(() => checkProcessor({ platform: "win32", arch: "ia32" })).toThrow(/64-bit/);
});

test("this machine, Apple silicon and a system that lists no features pass", () => {
  expect(() => checkProcessor()).not.toThrow();
  expect(() => checkProcessor({ platform: "darwin", arch: "arm64" })).not.toThrow();
  expect(() => checkProcessor({ platform: "win32", arch: "x64" })).not.toThrow();
});
