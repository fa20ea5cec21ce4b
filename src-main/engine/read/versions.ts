/**
 * For each version of the readers after the first, the formats that it reads better than the one before. Add a line
 * whenever a reader's output changes, and files that are already indexed are read again. A format that can hold other
 * files belongs on the line with them.
 */
const IMPROVEMENTS: readonly (readonly string[])[] = [
  // Merged cells, and the values that sheets store.
  ["xlsx", "xls", "ods", "docx", "odt", "pptx", "odp", "html", "epub", "eml", "mbox"],
];

export const READER_VERSION: number = IMPROVEMENTS.length + 1;

/** By format, the oldest version whose reading is as good as today's. Any version will do for the others. */
export const OLDEST_GOOD_READER: Readonly<Record<string, number>> = Object.fromEntries(
  IMPROVEMENTS.flatMap((formats, at) => formats.map((format) => [format, at + 2])),
);
