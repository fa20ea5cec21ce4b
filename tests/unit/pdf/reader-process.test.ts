import fs from "node:fs";
import path from "node:path";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { expect, onTestFinished, test } from "vitest";
import { readFile } from "../../../src-main/engine/read/read-file.ts";
import { type ReaderOptions, ReaderProcess } from "../../../src-main/engine/read/reader-process.ts";
import { workerFile } from "../../../src-main/engine/support/child.ts";
import { NO_LOG } from "../../../src-main/engine/support/log.ts";
import { scratchFolder } from "../../support/folders.ts";
import { makePdf, makeScan, textLines } from "../../support/pdf.ts";
import type { FaultyMethods } from "./faulty-worker.ts";

const fileOf = (content: string | Uint8Array) => path.join(scratchFolder({ file: content }), "file");

function startReader(limits?: ReaderOptions["limits"]) {
  const reader = new ReaderProcess<FaultyMethods>({
    file: workerFile(import.meta.url, "faulty-worker"),
    log: NO_LOG,
    limits,
  });
  onTestFinished(() => reader.stop());
  return reader;
}

test("one file is read in a process of its own", async () => {
  const file = fileOf(makePdf(["Members only."], { password: "tide" }));
  expect((await readFile(file, { password: "tide", modelFolder: "" })).blocks).toMatchObject([
    { text: "Members only.", page: 1 },
  ]);
});

test.each([
  ["crash", {}, "damaged", /crashed/],
  ["fillHeap", { heapMegabytes: 100 }, "too-large", /memory/],
  ["fillBuffers", { memoryMegabytes: 500 }, "too-large", /memory/],
] as const)("%s is the file's problem, and the next file is read", async (fault, limits, code, message) => {
  const reader = startReader(limits);
  await expect(reader.request(fault, undefined)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
  const { blocks } = await reader.request("read", { path: fileOf("Still here."), ocr: false, modelFolder: "" });
  expect(blocks).toMatchObject([{ text: "Still here." }]);
});

test("a hang is ended", async () => {
  await expect(startReader({ silenceMs: 500 }).request("hang", undefined)).rejects.toMatchObject({
    code: "too-large",
    message: expect.stringMatching(/too long/),
  });
});

test("all of a drawn page's ink lies in its blocks' boxes", async () => {
  const reader = startReader();
  const file = fileOf(
    makePdf(["First.", { texts: textLines(["The ferry leaves at noon."], { size: 24 }), rotate: 90 }]),
  );
  const { blocks } = await reader.request("read", { path: file, ocr: false, modelFolder: "" });
  const { dataUrl, width, height } = await reader.request("drawPage", { path: file, page: 2, width: 792 });
  expect([width, height]).toEqual([792, 612]);

  const canvas = createCanvas(width, height);
  const context = canvas.getContext("2d");
  const ink = () => canvas.data().filter((value) => value < 100).length;
  context.drawImage(await loadImage(dataUrl), 0, 0);
  const before = ink();
  context.fillStyle = "white";
  for (const [, , x, y, w, h] of blocks[1].spans ?? [])
    context.fillRect(x * width - 4, y * height - 10, w * width + 8, h * height + 20);
  expect([before > 1000, ink()]).toEqual([true, 0]);
});

test("drawing follows the file on disk", async () => {
  const reader = startReader();
  const file = fileOf(makePdf(["One.", "Two."]));
  const draw = (page: number) => reader.request("drawPage", { path: file, page, width: 200 });
  expect(await draw(2)).toMatchObject({ width: 200, height: 259 });
  fs.writeFileSync(file, (await makeScan("Sideways.", { degrees: 90, width: 612 })).png);
  expect(await draw(1)).toMatchObject({ width: 200, height: 155 });
  await expect(draw(2)).rejects.toMatchObject({ code: "not-found" });
  fs.rmSync(file);
  await expect(draw(1)).rejects.toMatchObject({ code: "unreadable" });
});
