import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { pack, unpack } from "../../../src-main/engine/library/backup/archive.ts";
import { seal, unseal } from "../../../src-main/engine/library/backup/sealed-file.ts";
import { scratchFolder } from "../../support/folders.ts";

const MEGABYTE = 1024 * 1024;

async function open(sealed: Buffer, passphrase?: string) {
  const handle = await fs.promises.open(path.join(scratchFolder({ sealed }), "sealed"));
  return buffer(unseal(handle, passphrase, () => {})).finally(() => handle.close());
}

test.each([0, 1, MEGABYTE, 2 * MEGABYTE + 1])("%i bytes come back as they were sealed", async (length) => {
  const plain = randomBytes(length);
  expect((await open(await buffer(seal(Readable.from([plain]), undefined)))).equals(plain)).toBe(true);
});

test("a passphrase hides the content, and a backup cut at the end of a chunk is noticed", async () => {
  const sealed = await buffer(seal(Readable.from([Buffer.alloc(2 * MEGABYTE + 5, "secret")]), "words"));
  expect(sealed.includes("secret")).toBe(false);
  await expect(open(sealed.subarray(0, -(5 + 16)), "words")).rejects.toMatchObject({ code: "damaged" });
});

test("files come back from an archive in whatever pieces it arrives", async () => {
  const files = { "a/empty": "", "a/ü\u2028.txt": "one\ntwo", last: "" };
  const [from, to] = [scratchFolder(files), scratchFolder()];
  const archive = await buffer(
    pack(
      Object.keys(files).map((name) => ({ name, path: path.join(from, name) })),
      () => {},
    ),
  );
  await unpack(Readable.from([...archive].map((byte) => Buffer.of(byte))), to);
  for (const [name, text] of Object.entries(files)) expect(fs.readFileSync(path.join(to, name), "utf8")).toBe(text);
});

test("an archive can't write outside its folder", async () => {
  const folder = scratchFolder();
  const archive = Readable.from([Buffer.from('["../outside",1]\nx')]);
  await expect(unpack(archive, path.join(folder, "inside"))).rejects.toMatchObject({ code: "damaged" });
  expect(fs.readdirSync(folder)).toEqual([]);
});
