import { setImmediate as tick } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Cores } from "../../../src-main/engine/support/cores.ts";

test("background work never holds more cores than there are, and all of it runs", async () => {
  const jobs = fc.array(fc.record({ lane: fc.constantFrom("reading", "embedding", "ocr"), fails: fc.boolean() }));
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 4 }), jobs, async (total, jobs) => {
      const cores = new Cores(total);
      const busy = [];
      const work = async (fails) => {
        await tick();
        busy.push(cores.busy);
        if (fails) throw new Error("failed");
      };
      await Promise.allSettled(jobs.map(({ lane, fails }) => cores.background(lane, () => work(fails))));
      expect(busy).toHaveLength(jobs.length);
      expect(Math.max(0, ...busy)).toBeLessThanOrEqual(total);
      expect(cores.busy).toBe(0);
    }),
  );
});

test("an answer goes first, then reading, then embedding, then OCR", async () => {
  const cores = new Cores(1);
  const order = [];
  let queued;
  await cores.foreground(async () => {
    queued = ["ocr", "embedding", "reading"].map((lane) => cores.background(lane, async () => order.push(lane)));
    await tick();
    order.push("answer");
  });
  await Promise.all(queued);
  expect(order).toEqual(["answer", "reading", "embedding", "ocr"]);
});
