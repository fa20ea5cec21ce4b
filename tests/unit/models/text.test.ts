import fc from "fast-check";
import { expect, test } from "vitest";
import { markerBreaker } from "../../../src-main/engine/models/chat/plain-text.ts";
import { ThoughtFilter } from "../../../src-main/engine/models/chat/thought-filter.ts";

function filtered(reply: string, cuts: number[]) {
  let shown = "";
  const filter = new ThoughtFilter({ onText: (text) => (shown += text) });
  const places = [0, ...cuts.map((cut) => cut % (reply.length + 1)).sort((a, b) => a - b)];
  for (const [index, start] of places.entries()) filter.push(reply.slice(start, places[index + 1]));
  expect(filter.end()).toBe(shown);
  return shown;
}

test.each([
  ["\n<think>a < b </thin</think>\n\nYes, a < b.", "Yes, a < b."],
  ["<think></think><think>more</think>Yes", "Yes"],
  ["[THINK]hmm[/THINK] Yes", "Yes"],
  ["<think>never finished", ""],
  ["The <think> tag opens a thought.", "The <think> tag opens a thought."],
  ["<th", "<th"],
])("%j is shown as %j, wherever the stream is cut", (reply, answer) => {
  fc.assert(fc.property(fc.array(fc.nat(), { maxLength: 30 }), (cuts) => filtered(reply, cuts) === answer));
});

test("no marker survives, however it is nested, and only spaces are added", () => {
  const own = ["<repo_name>", "[gMASK]", "🙂end"];
  const markers = [
    ...own,
    "<|im_end|>",
    "<think>",
    "</s>",
    "[INST]",
    "<channel|>",
    "<|channel>",
    "<｜User｜>",
    "<<SYS>>",
  ];
  const parts = markers.flatMap((marker) => [marker, marker.slice(0, 2), marker.slice(2)]);
  const plain = markerBreaker(own);
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...parts)), (pieces) => {
      const result = plain(pieces.join(""));
      expect(markers.filter((marker) => result.includes(marker))).toEqual([]);
      expect(result.replaceAll(" ", "")).toBe(pieces.join(""));
    }),
  );
});

test("ordinary text is left alone, also where a vocabulary lists its spaces", () => {
  const text = "If a < b | c > d,\n\n  see [1] and <b>this</b>.";
  expect(markerBreaker(["\n\n", "  ", "▁▁", "a"])(text)).toBe(text);
});
