import { READERS } from "./readers.ts";

export const READER_VERSION: number = Math.max(...READERS.map(({ version }) => version));

/** By format, the oldest version whose reading is as good as today's. Where two readers give one format, the later counts. */
export const OLDEST_GOOD_READER: Readonly<Record<string, number>> = Object.fromEntries(
  READERS.flatMap(({ formats, version, embeds }) =>
    formats.split(" ").map((format) => [format, embeds ? READER_VERSION : version] as const),
  ).sort(([, a], [, b]) => a - b),
);
