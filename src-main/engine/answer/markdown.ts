const INLINE_MARKUP = /[\\`*[\]<|~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w+;)/gu;

/** Any text as one line of Markdown that shows just that text. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .trim()
    .replace(INLINE_MARKUP, "\\$&")
    .replace(/^[#>+=-]/, "\\$&")
    .replace(/^(\d+)([.)])(?= |$)/, "$1\\$2");
}

/** What a reader sees of a line of Markdown, near enough for comparing its words. */
export function plainText(markdown: string): string {
  return markdown
    .replace(/(?<!\\)!?\[([^[\]]*)\]\([^()\s]*\)/g, "$1")
    .replace(/\\([!-/:-@[-`{-~])|[*`]+|(?<![\p{L}\p{N}])_+|(?<!_)_+(?![\p{L}\p{N}_])/gu, "$1");
}

export interface Stretch {
  start: number;
  end: number;
  /** A fenced block of code, fences included, or else a single line. */
  code: boolean;
}

const FENCE = /^\s*(`{3,}(?=[^`]*$)|~{3,})/;

/** Cuts Markdown into its lines, and keeps each fenced block together. An open fence runs to the end. */
export function linesAndCode(markdown: string): Stretch[] {
  const stretches: Stretch[] = [];
  let open: { fence: string; stretch: Stretch } | undefined;
  for (const { 0: line, index: start } of markdown.matchAll(/^.*$/gm)) {
    const fence = FENCE.exec(line)?.[1];
    const end = start + line.length;
    if (open) {
      open.stretch.end = end;
      if (fence?.startsWith(open.fence) && line.trim() === fence) open = undefined;
    } else if (markdown.slice(start - 1, start + 1) !== "\r\n") {
      const stretch = { start, end, code: fence !== undefined };
      stretches.push(stretch);
      if (fence) open = { fence, stretch };
    }
  }
  return stretches;
}

/** A fenced block without its fences. */
export function codeIn(block: string): string {
  return block.replace(/^.*\r?\n?/, "").replace(/(?:^|\r?\n)[ \t]*(?:`{3,}|~{3,})\s*$/, "");
}
