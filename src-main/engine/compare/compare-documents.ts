import path from "node:path";
import type { Change, Comparison } from "../../../src-shared/contract/compare.ts";
import { count } from "../../../src-shared/count.ts";
import type { Document } from "../../../src-shared/document.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { fileNameFor } from "../support/file-name.ts";
import { sum } from "../support/lists.ts";
import { type Alignment, align } from "./align.ts";
import { changesOf, type FileIdentity } from "./changes.ts";
import { checkLength, MOST_CHANGES } from "./limits.ts";
import { rowsOf } from "./rows.ts";
import type { Both } from "./tokens.ts";

export interface ReadFile {
  file: FileIdentity;
  document: Document;
}

/** Files that share less of the shorter one's words are two documents. */
const LEAST_SHARED = 0.25;
const KINDS: Change["kind"][] = ["changed", "added", "removed", "moved"];

const nameOf = ({ file }: ReadFile): string => path.basename(file.path);

/** Nothing, if they have too little in common. */
function aligned(files: Both<ReadFile>): { shared: number; alignment?: Alignment } {
  for (const each of files) {
    const { blocks, awaitingOcr } = each.document;
    checkLength(each.file.path, sum(blocks, ({ text }) => text.length + 1) - 1);
    if (awaitingOcr?.length)
      throw new FootnoteError(
        "busy",
        `The scanned pages of ${nameOf(each)} are still being read. Try again after that.`,
      );
  }
  const alignment = align([files[0].document, files[1].document]);
  const { shared, edits } = alignment;
  if (shared < LEAST_SHARED) return { shared };
  if (edits.length > MOST_CHANGES)
    throw new FootnoteError(
      "too-large",
      `These files differ in more than ${count(MOST_CHANGES, "place")}. Compare a part of them at a time.`,
    );
  return { shared, alignment };
}

function littleInCommon(files: Both<ReadFile>): string {
  return `${files.map(nameOf).join(" and ")} have little in common, so there is no list of changes.`;
}

function summaryOf(changes: readonly Change[], files: Both<ReadFile>): string {
  const [old, now] = files.map(nameOf);
  if (changes.length === 0) return `${old} and ${now} have the same wording.`;
  const kinds = KINDS.flatMap((kind) => {
    const amount = changes.filter((change) => change.kind === kind).length;
    return amount > 0 ? `${amount.toLocaleString("en")} ${kind}` : [];
  });
  return `${count(changes.length, "difference")} from ${old} to ${now}: ${kinds.join(", ")}.`;
}

/** It holds its process up for as long as it takes. The engine calls it through a `Comparer`. */
export function compareDocuments(files: Both<ReadFile>, sideBySide: boolean = false): Comparison {
  const { shared, alignment } = aligned(files);
  const warnings = files.flatMap((each) => each.document.warnings?.map((text) => `${nameOf(each)}: ${text}`) ?? []);
  if (!alignment) return { outcome: "unrelated", summary: littleInCommon(files), shared, changes: [], warnings };
  const changes = changesOf(alignment, [files[0].file, files[1].file]);
  const outcome = changes.length > 0 ? "edited" : "same";
  const summary = summaryOf(changes, files);
  return { outcome, summary, shared, changes, warnings, ...(sideBySide && { rows: rowsOf(alignment) }) };
}

export async function exportComparison(files: Both<ReadFile>): Promise<{ fileName: string; base64: string }> {
  const { alignment } = aligned(files);
  if (!alignment) throw new FootnoteError("invalid", `${littleInCommon(files)} Choose two versions of one document.`);
  const { trackedChanges } = await import("./tracked-changes.ts");
  return {
    fileName: fileNameFor(`Changes in ${path.parse(files[1].file.path).name}`, "docx", "Changes"),
    base64: await trackedChanges(alignment),
  };
}
