import fc from "fast-check";
import { expect, test } from "vitest";
import { readMailboxParts } from "../../../src-main/engine/read/formats/mail/mailbox.ts";
import { readContext } from "../../../src-main/engine/read/read-document.ts";
import { OPTIONS, read } from "./reading.ts";

const options = readContext(OPTIONS);
const message = (at: number) =>
  `From a@example.org Mon Sep  2 09:00:00 2024\nSubject: Note ${at}\n\n${"Words. ".repeat(at * 20)}\n>From here on.\nFrom now on, no separator.\n\n`;
const mailbox = Buffer.from(Array.from({ length: 8 }, (_, at) => message(at)).join(""));

test("however a mailbox is cut into chunks and parts, it reads the same", async () => {
  const { blocks: whole } = await read("a.mbox", mailbox);
  expect(whole.filter(({ kind }) => kind === "heading").map(({ message }) => message)).toEqual([
    1, 2, 3, 4, 5, 6, 7, 8,
  ]);
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 5, max: 900 }), fc.integer({ min: 1, max: 3000 }), async (size, characters) => {
      const chunks = Array.from({ length: Math.ceil(mailbox.length / size) }, (_, at) =>
        mailbox.subarray(at * size, (at + 1) * size),
      );
      const blocks = [];
      for await (const part of readMailboxParts(chunks, characters, options)) blocks.push(...part.blocks);
      expect(blocks).toEqual(whole);
    }),
    { numRuns: 40 },
  );
});
