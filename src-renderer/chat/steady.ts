const TABLE_ROW = /^\s*\|/;
/** The start of a list item, heading, rule or fence, which would show as something else until more has come. */
const BARE_MARKER = /^\s*(?:[-=*_+#>`~]+|\d+[.)]?)\s*$/;

/**
 * Markdown that is still being written, in a form that won't change its shape as the rest comes.
 * Only the end is touched, so the offsets of finished sentences hold.
 */
export function steady(text: string): string {
  const lines = text.split("\n");
  const last = lines.pop() ?? "";
  const inCode = lines.filter((line) => /^\s*(```|~~~)/.test(line)).length % 2 === 1;
  if (inCode) return /^\s*[`~]+$/.test(last) ? lines.join("\n") : text;

  if (last === "" || TABLE_ROW.test(last) || BARE_MARKER.test(last)) {
    // A header is no table until the rule under it is complete.
    const headerAlone = TABLE_ROW.test(lines.at(-1) ?? "") && !TABLE_ROW.test(lines.at(-2) ?? "");
    return (headerAlone ? lines.slice(0, -1) : lines).join("\n");
  }

  let line = last.replace(/[\s*`]+$/, "");
  if (line.split("`").length % 2 === 0) line += "`";
  if (line.split("**").length % 2 === 0) line += "**";
  return [...lines, line].join("\n");
}
