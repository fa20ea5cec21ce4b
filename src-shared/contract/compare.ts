import { z } from "zod";
import { Citation } from "./answer.ts";
import { call, FilePath, InLibrary } from "./call.ts";

/** One side of a change. Its `quote` is the words that differ, with a little of the text around them. */
export const ChangeSide = Citation.extend({
  /** The words that differ, and where they stand in the document's text. Empty where this side lacks them. */
  words: z.object({ text: z.string(), start: z.number(), end: z.number() }),
  /** The nearest heading above. */
  heading: z.string().optional(),
  /** In a table, the name of the column. */
  column: z.string().optional(),
});
export type ChangeSide = z.infer<typeof ChangeSide>;

export const Change = z.object({
  kind: z.enum(["changed", "added", "removed", "moved"]),
  /** What it touches that is likely to matter. */
  flags: z.array(z.enum(["figure", "date", "name", "negation"])),
  before: ChangeSide.optional(),
  after: ChangeSide.optional(),
  /** For what was added or removed: its place in the file that lacks it. */
  opposite: ChangeSide.optional(),
});
export type Change = z.infer<typeof Change>;

const Stretch = z.object({ start: z.number(), text: z.string() });

/** Paragraphs or rows that stand level with each other. */
export const AlignedRow = z.object({ before: Stretch, after: Stretch });
export type AlignedRow = z.infer<typeof AlignedRow>;

export const Comparison = z.object({
  /** Files that are `unrelated` have too little in common for a list of changes. */
  outcome: z.enum(["same", "edited", "unrelated"]),
  summary: z.string(),
  /** The share of the shorter file's words that the other has too. */
  shared: z.number(),
  /** Those with flags come first. Otherwise they are in the order of the text. */
  changes: z.array(Change),
  /** What could not be read in either file, and so was not compared. */
  warnings: z.array(z.string()),
  rows: z.array(AlignedRow).optional(),
});
export type Comparison = z.infer<typeof Comparison>;

const TwoFiles = InLibrary.extend({ before: FilePath, after: FilePath });

export const compareCalls = {
  compare: call({
    summary: "List what changed from one file of a library to another",
    route: "POST /v1/compare",
    access: "read",
    input: TwoFiles.extend({
      /** Give both texts too, as `rows`. */
      sideBySide: z.boolean().optional(),
    }),
    output: Comparison,
  }),
  "compare.export": call({
    summary: "Write the changes from one file to another as a Word file with tracked changes",
    route: "POST /v1/compare/export",
    access: "read",
    input: TwoFiles,
    output: z.object({ fileName: z.string(), base64: z.string() }),
  }),
  "compare.versions": call({
    summary: "List a file's other versions, or the rest of its series, the nearest first",
    route: "POST /v1/compare/versions",
    access: "read",
    input: InLibrary.extend({ path: FilePath }),
    output: z.object({
      files: z.array(z.object({ path: z.string(), kind: z.enum(["versions", "series"]), isEarlier: z.boolean() })),
    }),
  }),
};
