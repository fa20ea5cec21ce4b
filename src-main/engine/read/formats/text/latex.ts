import { DocumentBuilder } from "../../base/builder.ts";
import { splitLines } from "../../base/clean.ts";
import { LIMITS } from "../../base/limits.ts";
import { tooLarge } from "../../base/problems.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import { addTable } from "../../base/tables/add-table.ts";

/** A group's content, with groups up to three deep inside it. */
const INSIDE = [1, 2, 3].reduce((inner) => String.raw`(?:[^{}\\]|\\[^]|\{${inner}\}){0,5000}`, "[^{}]{0,5000}");
const GROUP = String.raw`\{(${INSIDE})\}`;
const OPTION = String.raw`(?:\[[^\]]{0,200}\])?`;
const pattern = (source: string): RegExp => new RegExp(source, "g");

const VERBATIM = /^[ \t]*\\begin\{(verbatim|lstlisting|minted)\}.*\n([\s\S]*?)(?:\\end\{\1\}|(?![\s\S]))/gm;
/** What is captured only looks like a comment. A comment takes its line's end with it, unless a paragraph ends there. */
const COMMENT = /(\\(?:url|href)\{[^{}]*\}|\\verb(\W).{0,200}?\2|\\[\\%])|%.*(?:\n[ \t]*(?=\S))?/g;
const SWITCHED_OFF = /\\begin\{comment\}[\s\S]*?(?:\\end\{comment\}|$)|\\iffalse\b[\s\S]*?(?:\\(?:fi|else)\b|$)/g;
const DEFINITION = String.raw`\\(?:(?:re)?newcommand\*?|providecommand|def)\s*\{?\\([a-zA-Z]+)\}?(?:\[(\d)\])?${GROUP}`;
const DEEPEST_MACRO = 8;
const LEVELS = ["part", "chapter", "section", "subsection", "subsubsection", "paragraph"];
const HEADING = String.raw`\\(${LEVELS.join("|")})\*?${OPTION}${GROUP}`;
const TABLE = String.raw`\\begin\{tabular\}${OPTION}\{${INSIDE}\}((?:(?!\\begin\{tabular)[^])*?)\\end\{tabular\}`;
const STRUCTURE = pattern(String.raw`${HEADING}|${TABLE}|\\item\b|\n\s*\n|$`);
const TITLE = new RegExp(String.raw`\\title${OPTION}${GROUP}`);
const UNPRINTED = pattern(
  String.raw`\\(?:begin|end|label|documentclass|usepackage|bibliography(?:style)?|[hv]space\*?|cline|includegraphics)${OPTION}\{[^{}]*\}${OPTION}|\\(?:maketitle|centering|noindent|hline|(?:top|mid|bottom)rule|fi|xspace)\b`,
);
const STYLED = pattern(
  String.raw`\\(?:text(?:bf|it|tt|sc|sf|rm)?|emph|underline|mbox|caption|title|author|date)${GROUP}`,
);
const ACCENT = /\\(["'`^~=.]|[cvuHrk](?=[ {])) ?(?:\{\\?([a-z])\}|\\(i)\b ?|([a-z]))/gi;
const ACCENTS = new Map(
  [..."\"'`^~=.cvuHrk"].map((mark, at) => [
    mark,
    "\u0308\u0301\u0300\u0302\u0303\u0304\u0307\u0327\u030c\u0306\u030b\u030a\u0328"[at],
  ]),
);
const SIGNS = new Map(
  Object.entries({
    ...{ ss: "ß", o: "ø", O: "Ø", ae: "æ", aa: "å", l: "ł", L: "Ł", pounds: "£", euro: "€", ldots: "…", dots: "…" },
    ...{ mu: "μ", pm: "±", times: "×", leq: "≤", geq: "≥", approx: "≈" },
  }),
);

/** Puts in the file's own macros. One with an optional argument stays as it is written. */
function expand(source: string): string {
  const macros = new Map<string, { count: number; body: string }>();
  let text = source.replace(pattern(DEFINITION), (_all, name: string, count = "0", body = "") => {
    macros.set(name, { count: Number(count), body });
    return "";
  });
  const use = pattern(String.raw`\\(${[...macros.keys()].join("|")})(?![a-zA-Z])((?:\{${INSIDE}\}){0,9})`);
  let added = 0;
  for (let depth = 0; macros.size > 0 && depth < DEEPEST_MACRO; depth++)
    text = text.replace(use, (all, name: string, groups: string) => {
      const { count = 0, body = "" } = macros.get(name) ?? {};
      const given = Array.from(groups.matchAll(pattern(GROUP)), ([, inside = ""]) => inside);
      if (given.length < count) return all;
      const result = body.replace(/#(\d)/g, (_mark, at: string) => given[Number(at) - 1] ?? "");
      added += result.length + 1;
      if (added > LIMITS.characters / 20) throw tooLarge("This file's macros give more text than can be read.");
      return (
        result +
        given
          .slice(count)
          .map((inside) => inside && `{${inside}}`)
          .join("")
      );
    });
  return text;
}

/** A command that is not known here stays as it is written, so formulas lose nothing. */
function plain(source: string): string {
  return source
    .replace(/\\\\|(?<!\\)~|\\[ ,;]/g, " ")
    .replace(UNPRINTED, " ")
    .replace(STYLED, "$1")
    .replace(STYLED, "$1")
    .replace(ACCENT, (all, mark: string, braced?: string, dotless?: string, bare?: string) =>
      ACCENTS.has(mark) ? `${braced ?? dotless ?? bare}${ACCENTS.get(mark)}`.normalize() : all,
    )
    .replace(/\\([a-zA-Z]+)(?:\{\})?/g, (all, name: string) => SIGNS.get(name) ?? all)
    .replace(/\{([^\p{ASCII}]|,)\}/gu, "$1")
    .replace(/(?<!\\)\$([^$\\]{1,200})\$/g, "$1")
    .replace(/\\([%&$#_])/g, "$1")
    .replace(/``|''/g, '"')
    .replace(/---?/g, (dash) => (dash.length === 2 ? "–" : "—"));
}

function addText(builder: DocumentBuilder, text: string): void {
  let [from, isItem] = [0, false];
  for (const { 0: mark, 1: level, 2: heading = "", 3: table, index } of text.matchAll(STRUCTURE)) {
    builder.add(isItem ? "item" : "paragraph", plain(text.slice(from, index)));
    [from, isItem] = [index + mark.length, mark === "\\item"];
    if (level) builder.heading(LEVELS.indexOf(level) + 1, plain(heading));
    if (table)
      addTable(
        builder,
        table.split("\\\\").map((row) => row.split(/(?<!\\)&/).map((cell) => plain(cell).trim())),
      );
  }
}

/** LaTeX source, as near to what it prints as can be had without running it. */
export const read: FormatModule["read"] = ofText((source, options) => {
  const builder = new DocumentBuilder(options);
  // Listings are set aside first, since nothing in them is a command or a comment.
  const listings: string[] = [];
  const live = splitLines(source)
    .join("\n")
    .replace(VERBATIM, (_all, _name, code: string) => `\ufdd0${listings.push(code) - 1}\ufdd0`)
    .replace(COMMENT, "$1")
    .replace(SWITCHED_OFF, "");
  const text = expand(live.split("\\end{document}", 1)[0] ?? "");
  builder.title = plain(TITLE.exec(text)?.[1] ?? "");
  for (const [at, piece] of text.split(/\ufdd0(\d+)\ufdd0/).entries())
    if (at % 2) builder.add("code", listings[Number(piece)] ?? "");
    else addText(builder, piece);
  return builder.finish("latex");
});
