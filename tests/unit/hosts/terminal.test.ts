import { PassThrough } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Terminal } from "../../../src-main/cli/terminal.ts";

const pieces = ["\x1b]52;c;aGk=\x07", "\x1b[2J", "\x9b31m", "\r", "\b", "\u202e", "\u2028", "é", "漢", "\n", "\t", '"'];
const hostileText = fc.array(fc.constantFrom(...pieces)).map((each) => `text ${each.join("")}`);

function printed(json: boolean, print: (terminal: Terminal) => void) {
  const stream = new PassThrough({ encoding: "utf8" });
  print(new Terminal(json, stream, stream));
  return stream.read();
}

test("no text can command the terminal", () => {
  fc.assert(
    fc.property(hostileText, (text) => {
      const output = printed(false, (terminal) => {
        terminal.result({}, text);
        terminal.note(text);
      });
      expect(output.replace(/[\n\t]/g, "")).not.toMatch(/[\p{Cc}\u202e]/u);
    }),
  );
});

test("JSON is one harmless line that loses nothing", () => {
  fc.assert(
    fc.property(hostileText, (text) => {
      const output = printed(true, (terminal) => terminal.result({ text }, "words"));
      expect(output).toMatch(/^[^\p{Cc}\u202e\u2028]+\n$/u);
      expect(JSON.parse(output)).toEqual({ text });
    }),
  );
});
