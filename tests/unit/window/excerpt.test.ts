import { expect, test } from "vitest";
import { excerptStart } from "../../../src-renderer/search/excerpt.ts";

function excerpt(text, word, headings = []) {
  const at = text.indexOf(word);
  return text.slice(excerptStart({ text, headings, matches: [[at, at + word.length]] }));
}

test("an excerpt leaves out the headings that its card shows", () => {
  expect(excerpt("Lease\nRent\nIt is due monthly.", "due", ["Lease", "Rent"])).toBe("It is due monthly.");
});

test("an excerpt starts at the row that matches, or at a word shortly before a late match", () => {
  expect(excerpt("a | 1\nb | 2\nc | 3\nd | 4\ne | five", "five")).toBe("e | five");
  expect(excerpt(`${"filler ".repeat(60)}needle`, "needle")).toMatch(/^(filler ){1,7}needle$/);
});
