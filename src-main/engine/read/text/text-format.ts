import { extensionOf } from "../detect.ts";

export type TextFormat =
  | "text"
  | "markdown"
  | "code"
  | "csv"
  | "maybe-csv"
  | "json"
  | "html"
  | "xml"
  | "svg"
  | "tmx"
  | "xliff"
  | "open-document"
  | "excel-xml"
  | "eml"
  | "mbox"
  | "cloud-link";

const EXTENSIONS: Partial<Record<TextFormat, string>> = {
  markdown: "md markdown mdown mkd mdx rmd qmd",
  csv: "csv tsv tab psv",
  json: "json jsonl ndjson jsonc geojson ipynb",
  html: "html htm xhtml shtml",
  xml: "xml",
  eml: "eml emlx mht mhtml",
  "cloud-link": "gdoc gsheet gslides",
  code: `asm bash bat c cc cfg cjs clj cmake cmd conf cpp cs css cxx dart diff dockerfile el erl ex exs f90 fs go gradle
    graphql groovy h hpp hs ini java jl js jsx kt kts less lisp log lua m makefile mjs mk ml mm nim patch php pl pm
    properties proto ps1 py r rb rs sass scala scss sh sol sql svelte swift tf toml ts tsx v vb vue yaml yml zig zsh`,
};
const BY_EXTENSION = new Map(
  Object.entries(EXTENSIONS).flatMap(([format, list]) =>
    list.split(/\s+/).map((extension) => [extension, format as TextFormat]),
  ),
);
const BY_ROOT = new Map<string, TextFormat>([
  ["html", "html"],
  ["head", "html"],
  ["body", "html"],
  ["tmx", "tmx"],
  ["xliff", "xliff"],
  ["svg", "svg"],
  ["office:document", "open-document"],
  ["workbook", "excel-xml"],
  ["ss:workbook", "excel-xml"],
]);
const HTML_FRAGMENT = /^(?:table|div|p|h[1-6]|meta|style|title)$/;
const START_CHARACTERS = 8192;
const MAILBOX_START = /^From \S* .*\d\d:\d\d.*\r?\n[\w-]+:/;
const MAIL_HEADER = /^(?:received|return-path|message-id|mime-version|delivered-to|content-type|date|from|subject):/gim;

function markupFormat(start: string, named: TextFormat | undefined): TextFormat | undefined {
  if (/^<!doctype html/i.test(start)) return "html";
  const root = /<([a-z][\w:.-]*)[\s/>]/i.exec(start.replace(/<!--.*?(?:-->|$)/gs, ""))?.[1]?.toLowerCase() ?? "";
  const known = BY_ROOT.get(root);
  if (known || named === "html") return known ?? named;
  if (start.startsWith("<?xml") || named === "xml") return "xml";
  return named !== "markdown" && HTML_FRAGMENT.test(root) ? "html" : undefined;
}

/** A memo also opens with From and Subject, so it takes a header that only software writes. */
function isMessage(start: string): boolean {
  if (!/^[\w-]+:/.test(start)) return false;
  const headers = start.split(/\r?\n\r?\n/, 1)[0]?.match(MAIL_HEADER) ?? [];
  return headers.length >= 2 && headers.some((header) => /-|received/i.test(header));
}

/** Prose has a space after its commas, and tabs only at the start of a line. */
function opensLikeTable(start: string): boolean {
  const lines = start.split(/[\r\n]+/, 3);
  const isRow = (line: string): boolean => /\S\t/.test(line) || line.split(/[,;]\S/, 3).length === 3;
  return lines.length === 3 && lines.slice(1).every(isRow);
}

/** Content decides where it is telling, and the extension where it isn't. Code may hold anything, so it stays code. */
export function textFormat(name: string, text: string): TextFormat {
  const named = BY_EXTENSION.get(extensionOf(name) || name.toLowerCase());
  if (named === "code" || named === "cloud-link") return named;
  const start = text.slice(0, START_CHARACTERS).trimStart();
  const markup = start.startsWith("<") ? markupFormat(start, named) : undefined;
  if (markup) return markup;
  if (MAILBOX_START.test(start)) return "mbox";
  if (isMessage(start)) return "eml";
  if (named === "html" && !start.includes("<")) return "text";
  if (named && named !== "xml") return named;
  if (/^(?:\{\s*"|\[\s*[{["])/.test(start)) return "json";
  if (start.startsWith("#!")) return "code";
  return /\.xlsx?$/i.test(name) || opensLikeTable(start) ? "maybe-csv" : "text";
}
