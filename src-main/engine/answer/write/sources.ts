import path from "node:path";
import { clip } from "../../../../src-shared/clip.ts";
import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import { describeShare } from "../../../../src-shared/describe-coverage.ts";
import { describePlace } from "../../../../src-shared/describe-place.ts";
import { dateOf } from "../../library/document-date.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { Family } from "../../relations/types.ts";
import { cutWhere, groupBy } from "../../support/lists.ts";
import { wordsOf } from "../../text/facts/days.ts";
import type { Context } from "../context.ts";
import { coverageIn, isWhole } from "../coverage.ts";
import { envelopeOf } from "../envelope.ts";
import type { Subject } from "../evidence.ts";
import { type Excerpt, follows, inFileOrder, rangeOf, textOf } from "../excerpt.ts";
import { nameOfPaper } from "../extract/paper.ts";
import type { FileTexts } from "../file-texts.ts";
import { headingTrail } from "../heading-trail.ts";
import { inTag } from "../in-tag.ts";
import { cellsIn, isHeader, isInTableFile } from "../rows.ts";

const LONGEST_COLUMNS = 600;

/** "[Results > Europe, p. 4]". A heading that opens the text is not said twice. */
function placeLine(passage: SearchResult, text: string): string {
  const { page, sheet, slide, part, time } = passage;
  const trail = headingTrail(passage).filter((heading) => !text.startsWith(heading));
  const place = [trail.join(" > "), describePlace({ page, sheet, slide, part, time })].filter(Boolean).join(", ");
  return place && `[${place}]`;
}

/** Nothing, where the table's head is among the excerpts. */
function columnLine({ columns = [] }: SearchResult, excerpts: readonly Excerpt[]): string {
  const holdsHead = ({ passage, start, end }: Excerpt): boolean => {
    const [row] = passage.rows ?? [];
    return row !== undefined && start <= row.start && row.end <= end && isHeader(cellsIn(passage, row));
  };
  return excerpts.some(holdsHead) ? "" : clip(columns.join(" | "), LONGEST_COLUMNS);
}

function bodyOf(excerpts: readonly Excerpt[]): string {
  const placeOf = ({ passage }: Excerpt): string =>
    JSON.stringify([passage.headings, passage.page, passage.sheet, passage.slide, passage.part, passage.columns]);
  const sections = cutWhere(excerpts.toSorted(inFileOrder), (each, previous) => placeOf(each) !== placeOf(previous));
  let lastPlace = "";
  const lines = sections.flatMap((section) => {
    const runs = cutWhere(section, (each, previous) => !follows(rangeOf(previous), rangeOf(each)));
    const joined = (run: Excerpt[]): string =>
      run
        .map(
          (each, at) => (at > 0 && rangeOf(each).start > rangeOf(run[at - 1] ?? each).end ? "\n" : "") + textOf(each),
        )
        .join("")
        .trim();
    const text = runs.map(joined).join("\n…\n");
    const passage = section[0]?.passage;
    if (!passage) return [];
    const place = [placeLine(passage, ""), placeLine(passage, text)].includes(lastPlace)
      ? ""
      : placeLine(passage, text);
    lastPlace = place || lastPlace;
    return [place, columnLine(passage, section), text].filter(Boolean);
  });
  return lines.join("\n");
}

/** How much of its file a source holds, in words. Nothing, where it is all of it. */
async function extentOf(
  excerpts: readonly Excerpt[],
  subjects: readonly Subject[],
  texts: FileTexts,
): Promise<string | undefined> {
  const file = excerpts[0] && texts.fileOf(excerpts[0].passage);
  if (!file) return "excerpts";
  if (await isWhole(file, excerpts, texts)) return undefined;
  const own = subjects.filter((subject) => subject.file.path === file.path);
  const shares = own.map(async (subject) => {
    const coverage = await coverageIn(subject, excerpts, texts);
    if (!subject.part) return describeShare(coverage);
    return coverage.read === coverage.of ? subject.part.name : `${describeShare(coverage)} of ${subject.part.name}`;
  });
  const isTable = excerpts.some(({ passage }) => isInTableFile(passage));
  if (own.length === 0 && isTable) return describeShare(await coverageIn({ file }, excerpts, texts));
  return [...new Set(await Promise.all(shares))].join(", ") || "excerpts";
}

/** Where a file stands among its versions. */
function statusOf(file: string, families: readonly Family[]): string | undefined {
  const isOwn = (each?: IndexedFile): boolean => each?.path === file;
  const { current, amended, drafts, amendments } =
    families.find(({ kind, files }) => kind === "versions" && files.some(isOwn)) ?? {};
  if (drafts?.some(isOwn)) return "a draft, not in force";
  if (amendments?.some(isOwn)) return "an amendment";
  if (!current || isOwn(current)) return current && "in force";
  return `${isOwn(amended) ? "amended" : "outdated, replaced"} by ${path.basename(current.path)}`;
}

/** Excerpts as a model reads them: a tag for each file or message, in the order of their first excerpts. */
export async function showSources(
  excerpts: readonly Excerpt[],
  { evidence, texts }: Context,
  subjects: readonly Subject[] = evidence.all("subjects"),
): Promise<string> {
  const shown: string[] = [];
  for (const ofFile of groupBy(excerpts, ({ passage }) => passage.path).values()) {
    const extent = await extentOf(ofFile, subjects, texts);
    for (const own of groupBy(ofFile, ({ passage: { message, mail } }) =>
      [message, mail?.from, mail?.date].join(),
    ).values()) {
      const passage = own[0]?.passage;
      if (!passage) continue;
      const { base, name } = path.parse(passage.path);
      const envelope = envelopeOf(passage);
      const file = envelope?.day ? undefined : texts.fileOf(passage);
      const date = file && dateOf(file);
      const newer = own.find((each) => each.passage.newer)?.passage.newer;
      const status =
        statusOf(passage.path, evidence.all("families")) ??
        (newer && `outdated, replaced by ${path.basename(newer)}`) ??
        (evidence.all("later").includes(passage.path) ? "later" : undefined);
      const paper = file && (await nameOfPaper(file, texts));
      const attributes = {
        file: base,
        paper,
        title:
          paper || passage.title.toLowerCase() === name.replace(/[_-]/g, " ").toLowerCase() || passage.title === name
            ? undefined
            : passage.title,
        from: envelope?.sender,
        sent: envelope?.day,
        dated: date && date.from !== "disk" ? wordsOf(date.day) : undefined,
        status,
        only: extent,
      };
      shown.push(inTag("source", attributes, bodyOf(own)));
    }
  }
  return shown.join("\n");
}
