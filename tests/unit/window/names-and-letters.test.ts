import fc from "fast-check";
import { expect, test } from "vitest";
import { nameAmong } from "../../../src-renderer/ui/format.ts";
import { edgesOf } from "../../../src-renderer/viewer/letter-edges.ts";

test("no two files in a list get the same name, and one without a namesake gets its own alone", () => {
  const anyPath = fc
    .array(fc.constantFrom("a", "b"), { minLength: 1, maxLength: 4 })
    .map((parts) => `/${parts.join("/")}`);
  fc.assert(
    fc.property(fc.uniqueArray(anyPath), (paths) => {
      expect(new Set(paths.map((path) => nameAmong(path, paths))).size).toBe(paths.length);
    }),
  );
  expect(nameAmong("/a/b.txt", ["/a/b.txt", "/a/c.txt"])).toBe("b.txt");
  expect(nameAmong("C:\\2023\\tax\\a.pdf", ["C:\\2024\\tax\\a.pdf"])).toBe("2023/tax/a.pdf");
});

test("letters take the page's own places, through a ligature and a mark that was rewritten", () => {
  const runs = [
    { letters: ["ﬁ", "n", "2", " ", "x"], edges: [0.1, 0.2, 0.5, 0.55, 0.7, 0.9], middle: 0.5 },
    { letters: ["f"], edges: [0.3, 0.4], middle: 0.8 },
  ];
  const edges = edgesOf("fin² x", [0, 6, 0.1, 0.45, 0.8, 0.1], runs, (text) => text.length);
  expect(edges.map((edge) => Number(edge.toFixed(3)))).toEqual([0.1, 0.15, 0.2, 0.5, 0.55, 0.7, 0.9]);
});
