/** A text on one line, cut at a word and closed with "…" if it is longer than `length`. */
export function clip(text: string, length: number): string {
  const line = text.replace(/\s+/g, " ").trim();
  if (line.length <= length) return line;
  const head = line.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "");
  const lastSpace = head.lastIndexOf(" ");
  return `${lastSpace > length / 2 ? head.slice(0, lastSpace) : head}…`;
}
