import fc from "fast-check";
import { expect, test } from "vitest";
import { FairQueue } from "../../../src-main/server/fair-queue.ts";

test("whoever leaves or fails, the rest run, in each client's order and never too many at once", async () => {
  const job = fc.record({ client: fc.constantFrom("a", "b", "c"), leaves: fc.boolean(), fails: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(fc.array(job, { maxLength: 30 }), fc.integer({ min: 1, max: 3 }), async (jobs, places) => {
      const queue = new FairQueue({ running: places, waitingPerClient: 30, waiting: 30 });
      const started: number[] = [];
      let running = 0;
      let most = 0;
      const done = jobs.map(({ client, leaves, fails }, at) => {
        const leaving = new AbortController();
        const result = queue.run(client, leaving.signal, async () => {
          started.push(at);
          most = Math.max(most, ++running);
          await new Promise(setImmediate);
          running--;
          if (fails) throw new Error("failed");
        });
        if (leaves) leaving.abort();
        return result;
      });
      await Promise.allSettled(done);
      expect(most).toBeLessThanOrEqual(places);
      for (const client of ["a", "b", "c"]) {
        const expected = jobs.flatMap((each, at) =>
          each.client === client && (at < places || !each.leaves) ? at : [],
        );
        expect(started.filter((at) => jobs[at].client === client)).toEqual(expected);
      }
      expect(await queue.run("a", undefined, async () => "still open")).toBe("still open");
    }),
  );
});

test("the depth of all lines together is bounded", async () => {
  const queue = new FairQueue({ running: 1, waitingPerClient: 5, waiting: 2 });
  const results = await Promise.allSettled(
    [..."abcd"].map((client) => queue.run(client, undefined, async () => client)),
  );
  expect(results.map((result) => result.value ?? result.reason.code)).toEqual(["a", "b", "c", "busy"]);
});
