// A paper's title, authors and year, from the layout of its first page.
import type { Document } from "../../../../src-shared/document.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { FileTexts } from "../file-texts.ts";
import { GUESS, type Line, linesOf, type Stated } from "./form.ts";

export interface Paper {
  title: Stated<string>;
  authors?: Stated<string[]>;
  year?: Stated<number>;
}

export const LONGEST_PAPER = { passages: 400 };
const FIRST_BLOCKS = 60;
const ABSTRACT =
  /^(?:abstract|zusammenfassung|r[ée]sum[ée]|resumen|resumo|sommario|samenvatting)(?:$|\s?[.:—–-]| \p{Lu})/iu;
const PERSON = /^(?:\p{Lu}[\p{L}'’.-]* ){1,3}(?:(?:van|von|de|der|den|da|di|del|la) ){0,2}\p{Lu}[\p{L}'’-]+$/u;
const INSTITUTION =
  /univ|institu|depart|school|college|cent(?:er|re)|labor|\blabs?\b|research|corporation|facult|\binc\b|hospital|@/i;
const YEAR = /(?<![\d./-])(?:19[5-9]|20\d)\d(?![\d/]|\.\d)/g;
/** Beside these, a year is the paper's own and not that of one that it cites. */
const IMPRINT = /©|copyright|arxiv:|published|proceedings|\bvol(?:\.|ume)|preprint/i;
const LONGEST_DATELINE = 120;

function peopleOn({ text }: Line): string[] {
  // Footnote marks part names as commas do.
  const parts = text.split(/[,;|·&*∗†‡§¶#$+\d\p{No}\p{So}^]+|\b(?:and|und|et|by)\b/iu).map((part) => part.trim());
  const own = parts.filter((part) => part.length > 1);
  const end = own.findIndex((part) => INSTITUTION.test(part) || !PERSON.test(part));
  return end < 0 ? own : own.slice(0, end);
}

function yearIn(lines: readonly Line[], front: readonly Line[]): Stated<number> | undefined {
  const found = lines.flatMap((line) => {
    const mark = IMPRINT.exec(line.text);
    const near = mark ? line.text.slice(mark.index, mark.index + LONGEST_DATELINE / 2) : "";
    const isDateline = front.includes(line) && line.text.length <= LONGEST_DATELINE;
    const [text] = near.match(YEAR) ?? (isDateline ? line.text.match(YEAR) : undefined) ?? [];
    return text
      ? { value: Number(text), text, start: line.start, end: line.end, doubt: near.includes(text) ? undefined : GUESS }
      : [];
  });
  return found.find(({ doubt }) => !doubt) ?? found[0];
}

/** Nothing for a file with no abstract under a title. */
export function paperIn({ title: stated, blocks }: Pick<Document, "title" | "blocks">): Paper | undefined {
  const opening = blocks.slice(0, FIRST_BLOCKS).filter(({ page }) => page === blocks[0]?.page);
  const lines = linesOf(opening);
  const front = lines.slice(
    0,
    Math.max(
      0,
      lines.findIndex(({ text }) => ABSTRACT.test(text)),
    ),
  );
  const headings = front.map(({ block }) => block).filter(({ kind }) => kind === "heading");
  const block =
    front.find((line) => line.block.text === stated)?.block ??
    headings.toSorted((a, b) => (a.level ?? 1) - (b.level ?? 1))[0];
  const own = front.filter((line) => line.block === block);
  const [first, last] = [own[0], own.at(-1)];
  if (!block || !first || !last) return undefined;
  const bylines = front.slice(last.index + 1).filter((line) => peopleOn(line).length > 0);
  // Further down, a town or a firm looks like a person.
  const run = bylines.filter(
    (line) => line.block === bylines[0]?.block && line.index - (bylines[0]?.index ?? 0) === bylines.indexOf(line),
  );
  const people = run.flatMap(peopleOn);
  const title = block.text.replace(/\s+/g, " ");
  return {
    title: { value: title, text: title, start: first.start, end: last.end },
    authors: run[0] && {
      value: people,
      text: people.join(", "),
      start: run[0].start,
      end: Math.max(...run.map(({ end }) => end)),
      doubt: run.length < bylines.length || run.some(({ text }) => INSTITUTION.test(text)) ? GUESS : undefined,
    },
    year: yearIn(lines, front),
  };
}

function sure<Value>(stated?: Stated<Value>): Value | undefined {
  return stated?.doubt ? undefined : stated?.value;
}

/** "Trace trees (Gal et al., 2009)". Without what is in doubt. Nothing for a file that is no paper. */
export async function nameOfPaper(file: IndexedFile, texts: FileTexts): Promise<string | undefined> {
  if (file.passages > LONGEST_PAPER.passages || !/\.(?:pdf|docx|odt|tex)$/i.test(file.path)) return undefined;
  // A file that is being read again goes by its name meanwhile.
  const paper = await texts.document(file).then(paperIn, () => undefined);
  const surnames = (sure(paper?.authors) ?? []).map((name) => name.replace(/^(?:\p{Lu}\S* )+/u, ""));
  const by = surnames.length > 2 ? `${surnames[0]} et al.` : surnames.join(" and ");
  const credit = [by, sure(paper?.year)].filter(Boolean).join(", ");
  return paper && [paper.title.value, credit && `(${credit})`].filter(Boolean).join(" ");
}
