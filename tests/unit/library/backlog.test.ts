import fc from "fast-check";
import { expect, test } from "vitest";
import { contentOf, passageId } from "../../../src-main/engine/library/passage-id.ts";
import { Backlog } from "../../../src-main/engine/library/store/backlog.ts";

const term = fc.constantFrom("a", "ab", "b", "été", "中", "@2025");

test("it finds just the rows that hold the terms", () => {
  const batches = fc.array(fc.array(fc.array(term, { minLength: 1, maxLength: 4 }), { maxLength: 6 }), {
    maxLength: 4,
  });
  fc.assert(
    fc.property(batches, fc.uniqueArray(term, { minLength: 1, maxLength: 3 }), fc.boolean(), (made, terms, all) => {
      const backlog = new Backlog();
      const rows = made.map((batch, content) =>
        batch.map((own, at) => ({ id: passageId(content, at), content, terms: own })),
      );
      for (const batch of rows) backlog.add(batch.map(({ id, terms }) => ({ id, terms: terms.join(" ") })));
      const expected = rows
        .flat()
        .filter(
          ({ id, terms: own }) => contentOf(id) !== 1 && terms[all ? "every" : "some"]((each) => own.includes(each)),
        );
      expect(
        backlog.search({ terms, all, limit: 100 }, (content) => content === 1).sort((a, b) => a.id - b.id),
      ).toEqual(expected);
    }),
  );
});
