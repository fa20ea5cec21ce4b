import path from "node:path";
import { createCanvas, GlobalFonts } from "@napi-rs/canvas";
import { afterEach, expect, test, vi } from "vitest";
import { ocrFolder } from "../../../src-main/engine/models/catalogue.ts";
import { ROOT } from "../../support/assets.ts";
import { scratchFolder } from "../../support/folders.ts";
import { makeScan } from "../../support/pdf.ts";
import { read, texts } from "./support.ts";

vi.mock("../../../src-main/engine/models/catalogue.ts", { spy: true });
afterEach(() => void vi.mocked(ocrFolder).mockReset());

GlobalFonts.registerFromPath(
  path.join(ROOT, "node_modules/pdfjs-dist/standard_fonts/LiberationSans-Regular.ttf"),
  "Print",
);

const ENGLISH = [
  "The ferry leaves from the pier below the old lighthouse",
  "at noon on every working day of the year.",
];
const RUSSIAN = ["Паром отходит от причала каждый день в полдень.", "Билеты стоят 450 рублей в кассе порта.", "МОСКВА"];

function readLines(lines: string[]) {
  const canvas = createCanvas(1000, 260);
  const pen = Object.assign(canvas.getContext("2d"), { font: "30px Print" });
  for (const [at, line] of lines.entries()) pen.fillText(line, 50, 70 + 40 * at);
  return read(canvas.toBuffer("image/png"), { ocr: true });
}

test("accented letters are read with no language added", async () => {
  const lines = [
    "Die Fähre fährt täglich, größere Stücke kosten 4,50 €",
    "et le départ est à côté de la forêt, señor.",
  ];
  const document = await readLines(lines);
  expect(texts(document).join(" ")).toBe(lines.join(" "));
  expect(document.warnings).toBeUndefined();
});

test("a page in a script that the model lacks asks for its language", async () => {
  await expect(readLines(RUSSIAN)).rejects.toMatchObject({
    code: "empty",
    message: expect.stringContaining("add its language"),
  });
});

test("a line in such a script is left out, with a warning", async () => {
  const document = await readLines([...ENGLISH, RUSSIAN[1]]);
  expect(texts(document)).toEqual([ENGLISH.join(" ")]);
  expect(document.warnings).toEqual([expect.stringContaining("add its language")]);
});

test.each([4, 180])("without the model, Tesseract reads a scan that is turned by %i degrees", async (degrees) => {
  vi.mocked(ocrFolder).mockReturnValue(undefined);
  const { png } = await makeScan(ENGLISH[0], { degrees });
  expect(texts(await read(png, { ocr: true }))).toEqual([ENGLISH[0]]);
});

test("a folder that lacks the model's files is named", async () => {
  const folder = scratchFolder();
  vi.mocked(ocrFolder).mockReturnValue(folder);
  await expect(readLines(ENGLISH)).rejects.toMatchObject({
    code: "unreadable",
    message: expect.stringContaining(folder),
  });
});
