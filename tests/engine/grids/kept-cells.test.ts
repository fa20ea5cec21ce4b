import path from "node:path";
import { DatabaseSync } from "node:sqlite";
import { expect, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { filled, valuesOf } from "./support.ts";

const PRICE = { name: "Price", question: "How much is the price?", type: "amount" } as const;

test("a figure that an earlier release cut short comes right, and a confirmed one stays", async () => {
  const before = await openTestEngine();
  const folder = await addFiles(before, {
    "barn.md": "The price is $3M.",
    "mill.md": "The price is $3M, all told.",
    "shed.md": "The price is $3.",
  });
  const { id, columns } = await before.call("grids.create", { name: "Sales", columns: [PRICE] });
  await filled(before, id);
  await before.call("grids.confirm", { id, column: columns[0].id, path: path.join(folder, "mill.md"), value: "$3" });
  await before.close();
  const database = new DatabaseSync(path.join(before.home, "footnote.sqlite"));
  database.exec(`UPDATE cells SET cell = json_set(json_remove(cell, '$.reader'), '$.value', '$3', '$.typed', 3)`);
  database.close();

  const engine = await openTestEngine({ home: before.home });
  try {
    const grid = await engine.call("grids.get", { id });
    expect(valuesOf(grid)).toEqual({ "barn.md": ["$3M"], "mill.md": ["$3"], "shed.md": ["$3"] });
    expect(grid.rows.map(({ cells }) => cells[0].typed)).toEqual([3_000_000, 3, 3]);
    const { rows } = await engine.call("extract", { columns: [PRICE] });
    expect(rows[0].cells[0]).toMatchObject({ typed: 3_000_000, citations: [{ quote: "The price is $3M." }] });
    expect(rows[0].cells[0]).not.toHaveProperty("reader");
  } finally {
    await engine.close();
  }
});

test("a date or a total in a table's first row is read", async () => {
  const engine = await openTestEngine();
  try {
    await addFiles(engine, {
      "till.md":
        "# Receipt\n\nCorner Shop\n\n| Till 4 | 21/06/2024 | Total £7.40 |\n|---|---|---|\n| Tea | 2 | bags |\n| Jam | 1 | jar |",
    });
    const columns = [
      { name: "Date", question: "What is the date of the receipt?", type: "date" as const },
      { name: "Total", question: "What is the total amount?", type: "amount" as const },
    ];
    expect(valuesOf(await engine.call("extract", { columns }))).toEqual({ "till.md": ["21/06/2024", "£7.40"] });
  } finally {
    await engine.close();
  }
});
