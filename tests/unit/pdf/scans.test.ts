import fs from "node:fs";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import fc from "fast-check";
import UTIF from "utif2";
import { expect, test } from "vitest";
import { openImage } from "../../../src-main/engine/read/formats/image/open-image.ts";
import { PROBLEM_CODES } from "../../../src-shared/errors.ts";
import { makePdf, makeScan, rectangle, type Scan, textLines } from "../../support/pdf.ts";
import { placeOf, read, spoiled, texts } from "./support.ts";

const LINES = ["The ferry leaves from the pier below the old", "lighthouse at noon on every working day."];
const PAGE = { texts: textLines(LINES, { y: 200, size: 14 }) };
const HEIC = fs.readFileSync(new URL("../../fixtures/formats/notice.heic", import.meta.url));
const SENTENCE = LINES.join(" ");

/** Uncompressed RGBA pages, after a header of a fixed size. */
function makeTiff(scans: Pick<Scan, "rgba" | "width" | "height">[]) {
  let offset = 1000;
  const pages = scans.map(({ rgba, width, height }) => {
    const tags = { t256: [width], t257: [height], t258: [8, 8, 8, 8], t259: [1], t262: [2], t277: [4], t278: [height] };
    offset += rgba.length;
    return { ...tags, t273: [offset - rgba.length], t279: [rgba.length] };
  });
  return Buffer.concat([
    Buffer.concat([new Uint8Array(UTIF.encode(pages as never))], 1000),
    ...scans.map(({ rgba }) => rgba),
  ]);
}

test.each([3, 90, 180, 266])("a scan turned by %i degrees is read, with its boxes on the words", async (degrees) => {
  const { png, width, height } = await makeScan(PAGE, { degrees });
  const document = await read(png, { ocr: true });
  expect(texts(document)).toEqual([SENTENCE]);

  // From the centre of the upright picture to the middle of "lighthouse", in pixels.
  const [dx, dy] = [104 - 306, 213 - 396].map((points) => (points * 1275) / 612);
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  expect(placeOf(document.blocks, "lighthouse")).toEqual({
    x: expect.closeTo(0.5 + (dx * cos - dy * sin) / width, 1.5),
    y: expect.closeTo(0.5 + (dx * sin + dy * cos) / height, 1.5),
  });
});

test("a photo is turned as its EXIF data says", async () => {
  const { jpeg, width, height } = await makeScan(PAGE, { degrees: 270, width: 300 });
  const turnClockwise = Buffer.from("ffe100224578696600004d4d002a00000008000101120003000000010006000000000000", "hex");
  const [decode] = openImage(Buffer.concat([jpeg.subarray(0, 2), turnClockwise, jpeg.subarray(2)]));
  const picture = await decode();
  expect([picture.width, picture.height]).toEqual([height, width]);
});

test("each page of a TIFF is read, light on dark too, but only when OCR is asked for", async () => {
  const second = await makeScan("Tickets are sold on board.");
  const tiff = makeTiff([
    await makeScan(PAGE),
    { ...second, rgba: second.rgba.map((value, index) => (index % 4 < 3 ? 255 - value : value)) },
  ]);
  expect(await read(tiff)).toMatchObject({ blocks: [], pages: 2, awaitingOcr: [1, 2] });
  expect((await read(tiff, { ocr: true })).blocks).toMatchObject([
    { page: 1, text: SENTENCE },
    { page: 2, text: "Tickets are sold on board." },
  ]);
});

test("a PDF's scanned page takes its place among the typed ones", async () => {
  const document = await read(makePdf(["Before.", { picture: await makeScan(PAGE), rotate: 90 }, "After."]), {
    ocr: true,
  });
  expect(texts(document)).toEqual(["Before.", SENTENCE, "After."]);
  expect(document.awaitingOcr).toBeUndefined();
});

test("a picture without print is empty", async () => {
  const canvas = createCanvas(900, 600);
  const context = canvas.getContext("2d");
  for (const [x, y, radius, hue] of fc.sample(fc.tuple(fc.nat(900), fc.nat(600), fc.nat(9), fc.nat(120)), {
    numRuns: 6000,
    unbiased: true,
  })) {
    context.fillStyle = `hsl(${hue}, 50%, ${10 + (hue % 70)}%)`;
    context.beginPath();
    context.ellipse(x, y, 2 + radius, 5, hue, 0, 7);
    context.fill();
  }
  await expect(read(canvas.toBuffer("image/jpeg"), { ocr: true })).rejects.toMatchObject({ code: "empty" });
});

test("a picture that is cut short says so", async () => {
  const { jpeg } = await makeScan(PAGE, { width: 900 });
  expect((await read(jpeg.subarray(0, -500), { ocr: true })).warnings).toEqual([expect.stringContaining("missing")]);
});

test("a huge picture is refused from its header", async () => {
  const png = createCanvas(8, 8).toBuffer("image/png");
  for (const offset of [16, 20]) png.writeUInt32BE(60_000, offset);
  await expect(read(png)).rejects.toMatchObject({ code: "too-large" });
  await expect(read(makeTiff([{ rgba: Buffer.alloc(4), width: 60_000, height: 60_000 }]))).rejects.toMatchObject({
    code: "too-large",
  });
});

test("a TIFF whose pages lead in a circle is damaged", async () => {
  const tiff = makeTiff([{ rgba: Buffer.alloc(4), width: 1, height: 1 }]);
  tiff.writeUInt32BE(8, 8 + 2 + 12 * tiff.readUInt16BE(8));
  await expect(read(tiff)).rejects.toMatchObject({ code: "damaged" });
});

test.each(["png", "jpeg", "tiff"] as const)(
  "a cut or corrupted %s gives a document or a named problem",
  async (format) => {
    const scan = await makeScan({}, { width: 16 });
    await fc.assert(
      fc.asyncProperty(spoiled(format === "tiff" ? makeTiff([scan]) : scan[format]), async (bytes) => {
        await read(bytes, { ocr: true }).catch((error) => expect(PROBLEM_CODES).toContain(error.code));
      }),
      { numRuns: 40 },
    );
  },
);

test.each([-22, 33])("a photo that is tilted by %i degrees is read", async (degrees) => {
  const { png } = await makeScan({ texts: textLines(LINES, { x: 150, y: 380, size: 14 }) }, { degrees });
  expect(texts(await read(png, { ocr: true }))).toEqual([SENTENCE]);
});

test("light print on a shaded row, and amounts that stand alone, are read", async () => {
  const rows = [
    ["Service", "Amount"],
    ["Mooring for the night", "$24.50"],
    ["Fresh water", "$3.20"],
    ["Shore power", "$8.75"],
  ];
  const cells = rows.flatMap((row, at) =>
    row.map((text, column) => ({ text, x: 80 + 380 * column, y: 280 + 24 * at, state: at === 0 ? "1 g" : "" })),
  );
  const { png } = await makeScan({
    texts: [...PAGE.texts, ...cells],
    under: [rectangle(72, 264, 460, 24, "0.2 0.4 0.7 rg")],
  });
  const document = await read(png, { ocr: true });
  expect(texts(document)).toEqual([SENTENCE, ...rows.map((row) => row.join(" | "))]);
  expect(document.warnings).toBeUndefined();
});

test("a wide column and a narrow one are read one after the other", async () => {
  const wide = [
    "The ferry leaves from the pier below the old lighthouse at",
    "noon on every working day, and it comes back from the",
    "island before dusk unless the wind is strong enough to",
    "keep it in the harbour until the following morning.",
  ];
  const narrow = [
    "Dogs and bicycles travel",
    "free of charge if they are",
    "kept on the lower deck for",
    "the whole of the crossing.",
  ];
  const { png } = await makeScan({
    texts: [...textLines(wide, { x: 50, y: 200, size: 12 }), ...textLines(narrow, { x: 410, y: 200, size: 12 })],
  });
  expect(texts(await read(png, { ocr: true }))).toEqual([wide.join(" "), narrow.join(" ")]);
});

test("print that is hard to read comes with a warning", async () => {
  const small = textLines(
    [
      "Account 40718 owes 1,283.65 since 14 March, ref. 77-2093",
      "Kvitsøy Fjordcruise, Zwickau 08056, IBAN DE89 3704 0044",
    ],
    { y: 300, size: 5.5 },
  );
  const { jpeg } = await makeScan({ texts: [...PAGE.texts, ...small] }, { width: 640 });
  expect((await read(jpeg, { ocr: true })).warnings).toEqual([expect.stringContaining("hard to read")]);
});

test("WebP and HEIC are read like any picture", async () => {
  const picture = await loadImage((await makeScan(PAGE)).png);
  const canvas = createCanvas(picture.width, picture.height);
  canvas.getContext("2d").drawImage(picture, 0, 0);
  expect(texts(await read(canvas.toBuffer("image/webp"), { ocr: true }))).toEqual([SENTENCE]);
  expect(texts(await read(HEIC, { ocr: true }))).toEqual(["The quay closes at dusk"]);
});

test("a spoiled HEIC file gives a picture or a named problem", async () => {
  const property = fc.asyncProperty(spoiled(HEIC), async (bytes) => {
    const outcome = await read(bytes, { ocr: true }).catch((error) => error);
    expect([...PROBLEM_CODES, "image"]).toContain(outcome.code ?? outcome.format);
  });
  await fc.assert(property, { seed: 6, numRuns: 15 });
});
