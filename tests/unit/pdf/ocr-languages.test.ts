import { createHash } from "node:crypto";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import zlib from "node:zlib";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { OFFERED_LANGUAGES } from "../../../src-main/engine/read/ocr/offered-languages.ts";
import { ocrHandlers } from "../../../src-main/engine/read/ocr-handlers.ts";
import { Changes } from "../../../src-main/engine/support/changes.ts";
import { ROOT } from "../../support/assets.ts";
import { scratchFolder } from "../../support/folders.ts";
import { makeScan } from "../../support/pdf.ts";
import { read, texts } from "./support.ts";

// English stands in for other languages, because it is the one that is at hand.
const PACKED = path.join(ROOT, "node_modules/@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz");
const DATA = zlib.gunzipSync(fs.readFileSync(PACKED));
const context = { signal: new AbortController().signal, emit: () => {} };
const site = http.createServer((request, response) =>
  response.end(request.url === "/deu.traineddata" ? DATA : "<h1>Sign in</h1>"),
);

beforeAll(async () => {
  await new Promise<void>((listening) => site.listen(0, "127.0.0.1", listening));
  vi.stubEnv("FOOTNOTE_OCR_MIRROR", `http://127.0.0.1:${(site.address() as AddressInfo).port}`);
});
afterAll(() => {
  vi.unstubAllEnvs();
  site.close();
});

const HASH = createHash("sha256").update(DATA).digest("hex");

function setUp(offered = new Map(["deu", "fra"].map((code) => [code, HASH]))) {
  const models = scratchFolder();
  const handlers = ocrHandlers({ folders: { home: models, models }, changes: new Changes() }, offered);
  const installed = async () =>
    (await handlers["ocr.languages"]({}, context)).languages.filter((each) => each.installed).map(({ name }) => name);
  return { models, handlers, installed };
}

test("a language is downloaded and removed", async () => {
  const { handlers, installed } = setUp();
  await handlers["ocr.install"]({ code: "deu" }, context);
  expect(await installed()).toEqual(["English", "German"]);
  await handlers["ocr.remove"]({ code: "deu" }, context);
  expect(await installed()).toEqual(["English"]);
  await expect(handlers["ocr.remove"]({ code: "eng" }, context)).rejects.toMatchObject({ code: "invalid" });
});

test("a language is added from a packed file, and scans are read with it loaded", async () => {
  const { models, handlers, installed } = setUp();
  await handlers["ocr.install"]({ code: "chi_sim", path: PACKED }, context);
  expect(await installed()).toEqual(["English", "Simplified Chinese"]);
  const { png } = await makeScan("Tickets are sold on board.");
  expect(texts(await read(png, { ocr: true, modelFolder: models }))).toEqual(["Tickets are sold on board."]);
});

test("what is no whole language file is refused, and leaves nothing behind", async () => {
  const { models, handlers } = setUp();
  const cut = path.join(scratchFolder({ cut: DATA.subarray(0, 100_000) }), "cut");
  await expect(handlers["ocr.install"]({ code: "fra" }, context)).rejects.toMatchObject({ code: "damaged" });
  await expect(handlers["ocr.install"]({ code: "fra", path: cut }, context)).rejects.toMatchObject({ code: "damaged" });
  await expect(handlers["ocr.install"]({ code: "fra", path: `${cut}-gone` }, context)).rejects.toMatchObject({
    code: "unreadable",
  });
  expect(fs.readdirSync(path.join(models, "ocr"))).toEqual([]);
});

test("a download that is a language, but not the one that was published, is refused", async () => {
  const { models, handlers } = setUp(new Map(OFFERED_LANGUAGES));
  await expect(handlers["ocr.install"]({ code: "deu" }, context)).rejects.toThrow(/checksum/);
  expect(fs.readdirSync(path.join(models, "ocr"))).toEqual([]);
});
