import { createRequire } from "node:module";

/** The detector also knows those of mainframes and old terminals, which a few accents would pass for. */
const CANDIDATES = [
  ...[1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 874, 850, 866, 932].map((page) => `cp${page}`),
  ...["iso-8859-2", "iso-8859-5", "iso-8859-7", "koi8-r", "mac-roman", "gb18030", "big5", "euc-jp", "euc-kr"],
  ...["iso-2022-jp", "utf-8", "utf-16-le", "utf-16-be"],
];

/** Nothing, for bytes that are no text. The detector is loaded late, since few files need it. */
export function guessEncoding(bytes: Uint8Array): string | undefined {
  const { chardet }: typeof import("jschardet") = createRequire(import.meta.url)("jschardet");
  const { encoding } = chardet.detect(bytes, { includeEncodings: CANDIDATES });
  return encoding?.toLowerCase().replace("16-", "16");
}
