import { z } from "zod";

/** Where something stands in its file, in the terms that a person would use. Numbers count from 1. */
export const Place = z.object({
  page: z.number().int().optional(),
  /** The number printed on the page, where it is not `page`: "128" or "xii". */
  printedPage: z.string().optional(),
  sheet: z.string().optional(),
  row: z.number().int().optional(),
  slide: z.number().int().optional(),
  /** The message of a mailbox. */
  message: z.number().int().optional(),
  /** The attachment, chapter or conversation. */
  part: z.string().optional(),
  /** In seconds from the start of a recording. */
  time: z.number().optional(),
});
export type Place = z.infer<typeof Place>;

/**
 * A run of a block's text and its box: `[start, end, left, top, width, height]`.
 * Offsets are into the block's text; the box is in fractions of the page as it is shown.
 * A span can be divided from left to right: text that runs any other way has one for each word.
 */
export const Span = z.tuple([z.number(), z.number(), z.number(), z.number(), z.number(), z.number()]);
export type Span = z.infer<typeof Span>;

const Fraction = z.number().min(0).max(1);
/** `[left, top, width, height]`, in fractions of the page as it is shown. */
export const PageBox = z.tuple([Fraction, Fraction, Fraction, Fraction]);
export type PageBox = z.infer<typeof PageBox>;

export const MailHeaders = z.object({
  /** The sender's name, or the address where there is no name. */
  from: z.string().optional(),
  address: z.string().optional(),
  to: z.string().optional(),
  /** As the sender wrote it. */
  date: z.string().optional(),
  subject: z.string().optional(),
});
export type MailHeaders = z.infer<typeof MailHeaders>;

export const Block = Place.extend({
  kind: z.enum(["heading", "paragraph", "item", "row", "code", "note"]),
  /** Never empty. A block never crosses a page. */
  text: z.string(),
  /** A heading's depth, from 1. The heading trail of any block follows from the headings before it. */
  level: z.number().int().optional(),
  /** For a row: its index in `Document.tables`, and its cells as shown. */
  table: z.number().int().optional(),
  cells: z.array(z.string()).optional(),
  /** By column, where the file stores more than a cell shows: a number, or a day as `2025-03-04`. 12% is 12. */
  values: z.array(z.union([z.number(), z.string(), z.null()])).optional(),
  /** The columns whose cell is merged with the one above, and repeats it. */
  merged: z.array(z.number().int()).optional(),
  /** Whether the row, or its whole sheet, is hidden in the spreadsheet. */
  hidden: z.boolean().optional(),
  spans: z.array(Span).optional(),
  /** For the caption of a chart, a diagram or a picture, and for the labels inside it. */
  illustration: z.object({ box: PageBox, isCaption: z.boolean().optional() }).optional(),
  /** For the line that shows a mail's headers. */
  mail: MailHeaders.optional(),
  /** For what a mail quotes: who wrote it and when, as far as the mail says. */
  writer: MailHeaders.optional(),
});
export type Block = z.infer<typeof Block>;

export const Table = z.object({
  /** Empty where the table has no header. */
  columns: z.array(z.string()),
  /** Whether each row's text already names its columns. */
  labelled: z.boolean().optional(),
  /** The lines with a year in its page's header or footer, which are in no block. Its dates may show none. */
  datelines: z.array(z.string()).optional(),
});
export type Table = z.infer<typeof Table>;

export const Document = z.object({
  title: z.string(),
  /** What the content turned out to be: `pdf`, `docx`, `markdown`, `image`… */
  format: z.string(),
  blocks: z.array(Block),
  tables: z.array(Table).optional(),
  /** Set for formats whose pages can be drawn. */
  pages: z.number().int().optional(),
  /** The length of the recording that it is a transcript of. */
  seconds: z.number().optional(),
  /** For a mail: its Message-ID, then those of the mails that it answers, the first of the thread first. */
  messageIds: z.array(z.string()).optional(),
  /** Pages that hold no text and have not been through OCR yet. */
  awaitingOcr: z.array(z.number().int()).optional(),
  /** What the reading left out or had to guess, in words for the user. */
  warnings: z.array(z.string()).optional(),
});
export type Document = z.infer<typeof Document>;
