import { type FormatModule, ofText } from "../../base/reader.ts";
import { readPlainText } from "../text/plain-text.ts";
import { isDelimited, readCsv } from "./csv.ts";

/** For text that opens like a table, and has no name that says it is one. */
export const read: FormatModule["read"] = ofText((text, options) =>
  (isDelimited(text) ? readCsv : readPlainText)(text, options),
);
