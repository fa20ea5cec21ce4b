import fc from "fast-check";
import { expect, test } from "vitest";
import { makeDocx, makeXlsx } from "../../support/office.ts";
import { csv, openTable } from "./support.ts";

const KINDS = ["Öl", "Tea", "Rail, air", "O'Neil"];
const day = fc
  .date({ min: new Date("2023-11-01"), max: new Date("2025-02-01"), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 10));
const row = fc.record({
  day,
  kind: fc.constantFrom(...KINDS),
  cents: fc.option(fc.integer({ min: -500_000, max: 5_000_000 }), { freq: 8 }),
});
type Row = typeof row extends fc.Arbitrary<infer Value> ? Value : never;
/** It settles the order of day and month, so that nothing is a guess. */
const FIRST: Row = { day: "2024-03-25", kind: "Tea", cents: 123_456 };

const inLocale = (amount: number, locale: string) => amount.toLocaleString(locale, { minimumFractionDigits: 2 });
const AMOUNTS: ((amount: number) => string)[] = [
  (amount) => amount.toFixed(2),
  (amount) => `${inLocale(amount, "de")} €`,
  (amount) => `${inLocale(amount, "fr")} EUR`,
  (amount) => `CHF ${inLocale(amount, "de-CH")}`,
  (amount) => (amount < 0 ? `(£${inLocale(-amount, "en")})` : `£${inLocale(amount, "en")}`),
  (amount) => `${inLocale(Math.abs(amount), "en-IN")}${amount < 0 ? "-" : ""}`,
];
const DAYS = ["sv", "de", "en-US", "en-GB", "fr"].flatMap((locale) =>
  (["short", "medium", "long"] as const).map(
    (dateStyle) => (iso: string) => new Date(iso).toLocaleDateString(locale, { dateStyle, timeZone: "UTC" }),
  ),
);
const SAVES: ((cells: string[][]) => Record<string, string | Uint8Array>)[] = [
  ...[",", ";", "\t"].map((separator) => (cells: string[][]) => ({ "t.csv": csv(cells, separator) })),
  (cells) => ({ "t.xlsx": makeXlsx({ Data: cells }) }),
  (cells) => ({ "t.docx": makeDocx([{ table: cells }]) }),
  (cells) => ({
    "t.md": cells
      .map((line) => `| ${line.join(" | ")} |`)
      .toSpliced(1, 0, "|---|---|---|")
      .join("\n"),
  }),
  (cells) => ({ "t.html": `<table>${cells.map((line) => `<tr><td>${line.join("<td>")}`).join("")}</table>` }),
];

const condition = fc.oneof(
  fc.tuple(fc.subarray(KINDS, { minLength: 1 }), fc.boolean()).map(([values, is]) => ({
    given: { column: "Kind", test: is ? ("is" as const) : ("is-not" as const), values },
    holds: ({ kind }: Row) => values.includes(kind) === is,
  })),
  fc.tuple(fc.integer({ min: -500_000, max: 5_000_000 }), fc.boolean()).map(([limit, above]) => ({
    given: {
      column: "Amount",
      test: above ? ("above" as const) : ("at-most" as const),
      values: [inLocale(limit / 100, "en")],
    },
    holds: ({ cents }: Row) => cents !== null && cents > limit === above,
  })),
  fc
    .tuple(day, fc.constantFrom(4, 7, 10), fc.constantFrom("is" as const, "below" as const, "above" as const))
    .map(([iso, length, test]) => {
      const period = iso.slice(0, length);
      const compare = (own: string) => ({ is: own === period, below: own < period, above: own > period })[test];
      return {
        given: { column: "Day", test, values: [period] },
        holds: (each: Row) => compare(each.day.slice(0, length)),
      };
    }),
);

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const MEASURES = {
  sum,
  mean: (values: number[]) => sum(values) / values.length,
  median: (values: number[]) =>
    values
      .toSorted((a, b) => a - b)
      .slice((values.length - 1) >> 1, (values.length >> 1) + 1)
      .reduce((a, b) => (a + b) / 2),
  min: (values: number[]) => Math.min(...values),
  max: (values: number[]) => Math.max(...values),
  distinct: (values: number[]) => new Set(values).size,
  count: undefined,
};
const GROUPS = [
  { given: [], keyOf: () => "" },
  { given: [{ column: "Kind" }], keyOf: ({ kind }: Row) => kind },
  { given: [{ column: "Day", by: "month" as const }], keyOf: (each: Row) => each.day.slice(0, 7) },
  { given: [{ column: "Day", by: "year" as const }], keyOf: (each: Row) => each.day.slice(0, 4) },
];

function plainly(of: keyof typeof MEASURES, rows: Row[]) {
  const amounts = rows.flatMap(({ cents }) => (cents === null ? [] : cents / 100));
  const result = of === "count" ? rows.length : amounts.length > 0 || of === "distinct" ? MEASURES[of](amounts) : null;
  return result === null ? null : expect.closeTo(result, 6);
}

test("any query on any table, however it was saved, gives what a plain calculation gives", async () => {
  const query = fc.record({
    where: fc.array(condition, { maxLength: 3 }),
    of: fc.constantFrom(...(Object.keys(MEASURES) as (keyof typeof MEASURES)[])),
    group: fc.constantFrom(...GROUPS),
  });
  const saved = fc.record({
    amount: fc.constantFrom(...AMOUNTS),
    day: fc.constantFrom(...DAYS),
    save: fc.constantFrom(...SAVES),
    hasTotal: fc.boolean(),
  });
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 2, maxLength: 40, size: "max" }),
    saved,
    fc.array(query, { minLength: 5 }),
    async (more, way, queries) => {
      const rows = [FIRST, ...more];
      const table = await openTable(
        way.save([
          ["Day", "Kind", "Amount"],
          ...rows.map((each) => [
            way.day(each.day),
            each.kind,
            each.cents === null ? "" : way.amount(each.cents / 100),
          ]),
          ...(way.hasTotal ? [["", "Total", way.amount(sum(rows.map(({ cents }) => cents ?? 0)) / 100)]] : []),
        ]),
      );
      for (const { where, of, group } of queries) {
        const matching = rows.filter((each) => where.every(({ holds }) => holds(each)));
        const result = await table.compute({
          where: where.map(({ given }) => given),
          measure: { of, column: "Amount" },
          groupBy: group.given,
        });
        expect(result).toMatchObject({ matched: matching.length, of: rows.length, caveats: [] });
        const expected = [...Map.groupBy(matching, group.keyOf)].map(([key, own]) => [key, plainly(of, own)]);
        if (group.given.length > 0) expect(Object.fromEntries(result.rows)).toEqual(Object.fromEntries(expected));
        else expect(result.value ?? null).toEqual(plainly(of, matching));
      }
    },
  );
  await fc.assert(property, { seed: 15, numRuns: Number(process.env.FOOTNOTE_RUNS ?? 120) });
});
