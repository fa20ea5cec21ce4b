import type { DocumentBuilder } from "./builder.ts";
import { cleanText } from "./clean.ts";

const PAGE_NUMBER = /^page[\s\d]*(?:of[\s\d]*)?$/i;

/** Headers and footers often hold a reference number or a party's name. Each different line is kept once. */
export function addMargins(builder: DocumentBuilder, lines: readonly string[]): void {
  for (const line of new Set(lines.map(cleanText))) {
    if (/\p{L}/u.test(line) && !PAGE_NUMBER.test(line)) builder.add("note", line);
  }
}
