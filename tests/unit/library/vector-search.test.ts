import { expect, test } from "vitest";
import { passageId } from "../../../src-main/engine/library/passage-id.ts";
import { loadLance } from "../../../src-main/engine/library/store/lance.ts";
import { type VectorRow, vectorTable } from "../../../src-main/engine/library/store/rows.ts";
import { tidyVectors } from "../../../src-main/engine/library/store/tidy-tables.ts";
import { partitionsOf, searchVectors } from "../../../src-main/engine/library/store/vector-search.ts";
import { seededRandom } from "../../../src-main/engine/support/seeded.ts";
import { scratchFolder } from "../../support/folders.ts";

const DIMENSIONS = 64;
const PER_CONTENT = 100;

const tidy = (table, lance, swept = 0) =>
  tidyVectors({ table, lance, swept, besideWrites: (work) => work().then(() => false) });

test("the search finds what a scan would, as the table grows through each kind of index and is emptied", async () => {
  const random = seededRandom("1");
  const anyVector = () => {
    const vector = Float32Array.from({ length: DIMENSIONS }, () => random() - 0.5);
    const length = Math.hypot(...vector);
    return vector.map((value) => value / length);
  };
  const { arrow, lance } = await loadLance();
  const table = await (await lance.connect(scratchFolder())).createEmptyTable(
    "v",
    vectorTable(arrow, [], DIMENSIONS).schema,
  );
  const rows: VectorRow[] = [];

  async function expectExact(among: VectorRow[], filter?: string) {
    const vector = anyVector();
    const partitions = partitionsOf(await table.listIndices());
    const scanned = among
      .map(({ id, vector: other }) => ({
        id,
        score: other.reduce((sum, value, at) => sum + value * (vector[at] ?? 0), 0),
      }))
      .sort((a, b) => b.score - a.score);
    const found = await searchVectors(table, { vector, limit: 40, filter, rows: among.length, partitions });
    expect(found.slice(0, 10)).toEqual(
      scanned.slice(0, 10).map(({ id, score }) => ({ id, score: expect.closeTo(score, 4) })),
    );
  }

  for (const [size, partitions] of [
    [500, 0],
    [3000, 1],
    [22_000, 11],
    [24_000, 11],
  ] as const) {
    const added = Array.from({ length: size - rows.length }, (_, at) => {
      const number = rows.length + at;
      return { id: passageId(Math.floor(number / PER_CONTENT), number % PER_CONTENT), key: 0n, vector: anyVector() };
    });
    for (const row of added) rows.push(row);
    await table.add(vectorTable(arrow, added, DIMENSIONS));
    await tidy(table, lance);
    const indexes = (await table.listIndices()).filter(({ columns }) => columns.includes("vector"));
    expect([partitionsOf(indexes), indexes.length]).toEqual([partitions, Math.min(partitions, 1)]);
    await expectExact(rows);
    for (const contents of [2, 20]) await expectExact(rows.slice(0, contents * PER_CONTENT), `content < ${contents}`);
  }
  await table.delete("true");
  await tidy(table, lance, rows.length);
  await expectExact([]);
});

test("a table that grew large in one write gets its indexes", async () => {
  const random = seededRandom("2");
  const { arrow, lance } = await loadLance();
  const rows = Array.from({ length: 51_000 }, (_, id) => ({
    id,
    key: 0n,
    vector: Float32Array.from({ length: 8 }, random),
  }));
  const table = await (await lance.connect(scratchFolder())).createTable("v", vectorTable(arrow, rows, 8));
  await tidy(table, lance);
  expect((await table.listIndices()).flatMap(({ columns }) => columns).sort()).toEqual(["content", "id", "vector"]);
});
