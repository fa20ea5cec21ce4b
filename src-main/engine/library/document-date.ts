import path from "node:path";
import type { DocumentDate } from "../../../src-shared/contract/search.ts";
import type { Block } from "../../../src-shared/document.ts";
import { documentText } from "../../../src-shared/document-text.ts";
import { datesIn } from "../text/facts/dates.ts";
import { type Day, dayAt, readWrittenDay } from "../text/facts/days.ts";
import type { IndexedFile } from "./types.ts";

export interface Dated {
  /** A month has `00` for its day, and a year `0000`. */
  day: Day;
  from: DocumentDate["from"];
}

const OPENING_CHARACTERS = 1200;
const LABEL =
  /(?<!due |birth |expiry |end |start |check-in )\b(?:dated?|effective|issued?|updated|revised|published|written|sent|signed|valid from|in force from|as of|version|datum|stand|fecha|data|datée?)\b[^.;\d]{0,20}$/i;
/** "Munich, 4 March 2025" and "Minutes of 4 March 2025" are date lines. A sentence that mentions a day is none. */
const MOST_BESIDE_A_DATE = 32;
const NOT_ITS_OWN = /\b(?:due|until|expir\w+|born|birth|ends?|by|before|deadline|renew\w*|fällig|bis)\b/i;

/** The date that a document gives itself: in a mail's header, after "Date" or "Effective", or on a line of its own. */
export function dateInOpening(blocks: readonly Block[]): Day | undefined {
  const [sent] = datesIn(blocks.find(({ mail, part }) => mail && !part)?.mail?.date ?? "");
  if (sent) return sent.day;
  const lines = documentText(blocks).slice(0, OPENING_CHARACTERS).split("\n");
  const dates = lines.flatMap((line) =>
    datesIn(line).map((date, _, { length }) => ({ ...date, line, isOnly: length === 1 })),
  );
  const own = dates.filter(({ line, start }) => !NOT_ITS_OWN.test(line.slice(Math.max(0, start - 24), start)));
  const labelled = own.find(({ line, start }) => LABEL.test(line.slice(0, start)));
  const alone = own.find(
    ({ line, start, end, isOnly }) =>
      isOnly && line.length - (end - start) <= MOST_BESIDE_A_DATE && !/\||\.$/.test(line),
  );
  return (labelled ?? alone)?.day;
}

/** "2025-03-12.md", "IMG_20250312", "bill 2025-03", "minutes 12 March 2025", "policy_2023", or in folders: "2025/03/12.md". */
export function dateInName(file: string): Day | undefined {
  const { dir, name } = path.parse(file);
  const folders = /(?:^|[\\/])((?:19|20)\d\d)[\\/](\d\d)$/.exec(dir);
  const text = folders && /^\d\d\b/.test(name) ? `${folders[1]}-${folders[2]}-${name}` : name;
  const [, year, month, day] =
    /(?<!\d)((?:19|20)\d\d)(?:[-_. ]?(0[1-9]|1[0-2])(?:[-_. ]?([0-3]\d))?)?(?!\d)/.exec(text) ?? [];
  const inDigits = month && readWrittenDay([year, month, day].filter(Boolean).join("-"))?.dayFirst;
  const written = (day && inDigits) || datesIn(text.replace(/_|(?<=\p{L})-|-(?=\p{L})/gu, " "))[0]?.day;
  return written || inDigits || (year ? Number(year) * 10_000 : undefined);
}

/** A name that gives a whole day was given on purpose. A year in a name says less than a date in the text. */
export function dateOf({ path: file, modified, dated }: Pick<IndexedFile, "path" | "modified" | "dated">): Dated {
  const named = dateInName(file);
  if (dated && !(named && named % 100 > 0 && dated % 100 === 0)) return { day: dated, from: "text" };
  return named ? { day: named, from: "name" } : { day: dayAt(modified), from: "disk" };
}
