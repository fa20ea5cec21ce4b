import { compareDocuments, type ReadFile } from "../../src-main/engine/compare/compare-documents.ts";
import { seededRandom } from "../../src-main/engine/support/seeded.ts";
import { median, milliseconds } from "../figure.ts";
import { paragraphs } from "../library/prose.ts";

/** About 3,000 characters. */
const PARAGRAPHS_A_PAGE = 7;
const REPEATS = 5;

function fileOf(texts: readonly string[]): ReadFile {
  const blocks = texts.map((text) => ({ kind: "paragraph" as const, text }));
  return { file: { path: "terms.txt", title: "", version: "" }, document: { title: "", format: "text", blocks } };
}

/** Each page has one word changed. Every tenth loses a paragraph, and has another moved. */
function edited(texts: readonly string[]): string[] {
  const [span, result] = [10 * PARAGRAPHS_A_PAGE, [] as string[]];
  for (let from = 0; from < texts.length; from += span) {
    const [first = "", moved = "", ...rest] = texts
      .slice(from, from + span)
      .map((text, at) => (at % PARAGRAPHS_A_PAGE === 0 ? text.replace(/ \w+/, " $75") : text));
    result.push(first, ...rest.toSpliced(30, 1), moved);
  }
  return result;
}

const pages = Number(process.argv[2]);
const before = paragraphs(pages * PARAGRAPHS_A_PAGE, seededRandom("compare"));
const files: [ReadFile, ReadFile] = [fileOf(before), fileOf(edited(before))];

function compare(): void {
  const { length } = compareDocuments(files, true).changes;
  if (length !== pages + pages / 5) throw new Error(`It found ${length} changes in ${pages} pages.`);
}

const kilobytesBefore = process.memoryUsage().rss / 1024;
compare();
const megabytes = (process.resourceUsage().maxRSS - kilobytesBefore) / 1024;
const times: number[] = [];
for (let run = 0; run < REPEATS; run++) times.push(await milliseconds(compare));
process.send?.({ ms: median(times), megabytes });
