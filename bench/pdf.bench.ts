import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import { readContent } from "../src-main/engine/read/read-document.ts";
import { makePdf, type PdfPage, type PdfText, textLines } from "../tests/support/pdf.ts";
import { type Benchmark, median, milliseconds } from "./figure.ts";

const PAGES = 300;
const ROUNDS = 5;
const WORDS = "harbour timber and the of vessel cargo in season revenue quay to increased during pilot a storage".split(
  " ",
);

function prose(lines: number, width: number, seed: number): string[] {
  let state = seed;
  return Array.from({ length: lines }, () => {
    let line = "";
    while (line.length < width) {
      state = (state * 48_271) % 2_147_483_647;
      line += `${WORDS[state % WORDS.length]} `;
    }
    return line.trim();
  });
}

function table(seed: number): PdfText[] {
  return prose(18, 24, seed).flatMap((label, row) => {
    const y = 450 + 14 * row;
    const figures = [0, 1, 2].map((column) => ({
      text: ((seed + row) * (37 + column)).toLocaleString("en"),
      x: 340 + 70 * column,
      y,
    }));
    return [{ text: `Total ${label}`, x: 72, y }, ...figures];
  });
}

/** A report: pages of two columns alternate with pages of prose above a table, under a running header. */
function reportPage(number: number): PdfPage {
  const body =
    number % 2
      ? [60, 320].flatMap((x) => textLines(prose(48, 40, number + x), { x, size: 10 }))
      : [...textLines(prose(20, 80, number)), ...table(number)];
  const header = { text: "Harbour board annual report", x: 72, y: 40, size: 8 };
  const heading: PdfText = { text: `Part ${number}: ${prose(1, 20, number)}`, x: 72, y: 100, size: 15, font: "bold" };
  return { texts: [header, heading, ...body, { text: String(number), x: 300, y: 765 }] };
}

const makeReport = (pages: number): Buffer =>
  makePdf(Array.from({ length: pages }, (_, index) => reportPage(index + 1)));

async function extractBare(bytes: Uint8Array): Promise<string[]> {
  const task = getDocument({ data: new Uint8Array(bytes), verbosity: 0 });
  const pdf = await task.promise;
  const pages: string[] = [];
  for (let page = 1; page <= pdf.numPages; page++) {
    const { items } = await (await pdf.getPage(page)).getTextContent();
    pages.push(items.map((item) => ("str" in item ? item.str : "")).join(" "));
  }
  await task.destroy();
  return pages;
}

const timeReading = (bytes: Uint8Array): Promise<number> =>
  milliseconds(() => readContent({ bytes, name: "report.pdf" }, { ocr: false, modelFolder: "" }));

export const run: Benchmark = async () => {
  const small = makeReport(PAGES);
  const [bareTimes, ownTimes]: [number[], number[]] = [[], []];
  for (let round = 0; round <= ROUNDS; round++) {
    bareTimes.push(await milliseconds(() => extractBare(small)));
    ownTimes.push(await timeReading(small));
  }
  // The first round warms both up.
  const [bare, own] = [median(bareTimes.slice(1)), median(ownTimes.slice(1))];
  const large = await timeReading(makeReport(10 * PAGES));
  return [
    {
      what: "reading against bare pdf.js text extraction",
      value: own / bare,
      target: { atMost: 1.3 },
      detail: `${Math.round(own)} ms against ${Math.round(bare)} ms for ${PAGES} pages`,
    },
    {
      what: "ten times the pages",
      value: large / own,
      target: { atMost: 12 },
      detail: `${Math.round(large)} ms for ${10 * PAGES} pages against ${Math.round(own)} ms`,
    },
  ];
};
