import fc from "fast-check";
import { expect, test } from "vitest";
import { makeDocx, makeXlsx } from "../../support/office.ts";
import { makePdf } from "../../support/pdf.ts";
import { csv, openTable } from "./support.ts";

const GROUPS = ["Harbour", "Öland", "Far Field", "Mill"];
const ITEMS = ["Rope", "Tar", "Oak plank", "Diesel", "Nails"];
const HEADER = ["Site", "Item", "Cost"];

const entry = fc.record({ item: fc.constantFrom(...ITEMS), cents: fc.integer({ min: 1, max: 90_000 }) });
const groups = fc.array(fc.array(entry, { minLength: 1, maxLength: 6 }), { minLength: 2, maxLength: GROUPS.length });
const layout = fc.record({
  names: fc.constantFrom("on each row", "once", "as headings"),
  subtotal: fc.constantFrom(undefined, "Subtotal", "Yhteensä", ""),
  total: fc.constantFrom(undefined, "Total", "Kaikki", ""),
  gaps: fc.boolean(),
  title: fc.boolean(),
  // Round figures add up by chance.
  step: fc.constantFrom(1, 100, 10_000),
});

function asPdf(rows: string[][], repeatsHeader: boolean) {
  const [header = [], ...body] = rows.filter((cells) => cells.length > 0 && cells[0] !== "Yard costs");
  const pages = [body.slice(0, 7), body.slice(7)].filter((page) => page.length > 0);
  return makePdf(
    pages.map((page, at) => ({
      texts: [...(at === 0 || repeatsHeader ? [header] : []), ...page].flatMap((cells, line) =>
        cells.flatMap((text, column) => (text ? { text, x: 72 + 130 * column, y: 200 + 16 * line } : [])),
      ),
    })),
  );
}

const SAVES: ((rows: string[][]) => Record<string, string | Uint8Array>)[] = [
  (rows) => ({ "t.csv": csv(rows) }),
  (rows) => ({ "t.xlsx": makeXlsx({ Data: rows }) }),
  (rows) => ({ "t.docx": makeDocx([{ table: rows.map((cells) => HEADER.map((_, at) => cells[at] ?? "")) }]) }),
  (rows) => ({ "t.pdf": asPdf(rows, false) }),
  (rows) => ({ "t.pdf": asPdf(rows, true) }),
];

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const shown = (cents: number) => (cents / 100).toFixed(2);

test("any table in any untidy layout gives the plain sums, or states a doubt", async () => {
  let [runs, doubted] = [0, 0];
  const property = fc.asyncProperty(groups, layout, fc.constantFrom(...SAVES), async (given, way, save) => {
    const rounded = given.map((own) =>
      own.map(({ item, cents }) => ({ item, cents: Math.ceil(cents / way.step) * way.step })),
    );
    const sums = rounded.map((own) => sum(own.map(({ cents }) => cents)));
    const totalRow = (label: string | undefined, cents: number) =>
      label === undefined ? [] : [[label, "", shown(cents)]];
    const rows = [
      ...(way.title ? [["Yard costs"], []] : []),
      HEADER,
      ...rounded.flatMap((own, group) => [
        ...(way.names === "as headings" ? [[GROUPS[group]]] : []),
        ...own.map(({ item, cents }, at) => {
          const isNamed = way.names === "on each row" || (way.names === "once" && at === 0);
          return [isNamed ? GROUPS[group] : "", item, shown(cents)];
        }),
        ...totalRow(way.subtotal, sums[group]),
        ...(way.gaps ? [[]] : []),
      ]),
      ...totalRow(way.total, sum(sums)),
    ];
    const table = await openTable(save(rows));
    const result = await table.compute({ measure: { of: "sum", column: "Cost" }, groupBy: [{ column: "Site" }] });
    runs++;
    if (result.caveats.length > 0) doubted++;
    else {
      const expected = sums.map((cents, group) => [GROUPS[group], expect.closeTo(cents / 100, 6)]);
      expect(Object.fromEntries(result.rows), csv(rows)).toEqual(Object.fromEntries(expected));
    }
  });
  await fc.assert(property, { seed: 29, numRuns: Number(process.env.FOOTNOTE_RUNS ?? 150) });
  // A doubt about everything would be no reading at all.
  expect(doubted / runs).toBeLessThan(0.2);
});
