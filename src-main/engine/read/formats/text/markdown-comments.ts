import type { DocumentBuilder } from "../../base/builder.ts";

/** Marks mean nothing in code: fenced, indented (unless it is a list's item), or inline. */
const CODE = [
  String.raw`^[ \t>]{0,40}(?<fence>\`{3}(?!.*\`)|~{3})[^]*?(?:^[ \t>]{0,40}\k<fence>|(?![^]))`,
  String.raw`^(?: {4}|\t)(?![ \t]*(?:[-*+]|\d+[.)]) ).*`,
  "`[^`\\n]{1,500}`",
];
/** Only one that opens its line may go on past its paragraph. The reader passes over HTML's of that kind itself. */
const COMMENTS = [
  "^ {0,3}%%[^]*?%%",
  String.raw`%%(?:(?!\n\s*\n)[^]){0,5000}?%%`,
  String.raw`(?<=\S[ \t]{0,9})<!--(?:(?!\n\s*\n|<!--)[^]){0,5000}?-->`,
];
const CODE_OR_COMMENT = new RegExp(`(?<code>${CODE.join("|")})|${COMMENTS.join("|")}`, "gm");

/** Takes out Obsidian's `%% … %%`, and HTML's comments inside a line. */
export function withoutComments(text: string, builder: DocumentBuilder): string {
  // A drawing keeps its labels between such marks.
  if (!/%%|<!--/.test(text) || /^excalidraw-plugin:/m.test(text)) return text;
  return text.replace(CODE_OR_COMMENT, (found, code?: string) => {
    if (code !== undefined) return code;
    // Other programs show these marks, and what is between them.
    if (found.endsWith("%%")) builder.warn("Comments between %% marks were left out.");
    return "";
  });
}
