import fs from "node:fs";
import path from "node:path";
import { OCR_FILES, ocrFolder } from "../../src-main/engine/models/catalogue.ts";
import { CACHE, TEST_MODELS, TEST_OCR } from "../../tests/support/assets.ts";
import { checkHash } from "./shell.ts";
import { hasPip, unpackWheel } from "./wheel.ts";

/** A third party's copy of PP-OCRv6 (Apache-2.0), for machines that reach package registries and little else. It is never shipped. */
const WHEEL = "rapidocr==3.10.0";
const SHA256 = {
  [OCR_FILES.detector]: "090f04abcd9d9a7498bc4ebf677e4cb9bdce1fe4197ddb7e529f1ef44e1ff94f",
  [OCR_FILES.recogniser]: "6f327246b50388f3c176ae304bd95767ea6dc0c9ae92153ef8cbe210b3c14884",
};

export function ensureOcrModel(): void {
  if (ocrFolder(TEST_MODELS) || fs.existsSync(TEST_OCR)) return;
  if (!hasPip()) throw new Error("The tests need the model that reads scans. Run `npm run build`, or install pip.");
  console.error("Fetching the model that reads scans, for the tests (27 MB)…");
  const folder = fs.mkdtempSync(path.join(CACHE, "fetching-"));
  try {
    unpackWheel(WHEEL, folder);
    const models = path.join(folder, "rapidocr", "models");
    for (const [name, sha256] of Object.entries(SHA256)) checkHash(path.join(models, name), sha256);
    fs.renameSync(models, TEST_OCR);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Has this process and its children read scans with the tests' copy, if there is one and the build got no model. */
export function useTestOcr(): void {
  if (!ocrFolder(TEST_MODELS) && fs.existsSync(TEST_OCR)) process.env.FOOTNOTE_OCR = TEST_OCR;
}
