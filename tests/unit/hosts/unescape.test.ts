import fc from "fast-check";
import { expect, test } from "vitest";
import { unescaper } from "../../../src-main/cli/unescape.ts";
import { escapeMarkdown } from "../../../src-main/engine/answer/markdown.ts";

test("quoted text is printed as it stands in its file, however the stream is cut", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[!-~]{1,30}$/), fc.integer({ min: 1, max: 9 }), (text, size) => {
      const pieces = escapeMarkdown(text).match(new RegExp(`.{1,${size}}`, "g")) ?? [];
      expect(pieces.map(unescaper()).join("")).toBe(text);
    }),
  );
});

test("code keeps its backslashes", () => {
  expect(unescaper()("a\\|b `\\.` C:\\tmp\n```\nx\\*\n```\n\\*")).toBe("a|b `\\.` C:\\tmp\n```\nx\\*\n```\n*");
});
