import type { Part } from "./locate-part.ts";

/** In "the part I ordered" there is none. */
const NUMBER = String.raw`(?:\d+(?:\.\d+)*|(?!I (?!(?:of|in|and|to|says?|about)\b))[IVXL]+\b)`;
const PART = new RegExp(
  String.raw`(?<!\p{L})([Ss]ection|[Cc]lause|[Cc]hapter|[Aa]rticle|[Pp]art|§|[Pp]age|pp?\.|[Ss]lide|[Rr]ow|[Ff]igure|[Ff]ig\.|[Tt]able)s? ?(${NUMBER}(?: ?(?:-|–|to|and|,) ?${NUMBER}(?! \p{L}+s\b)){0,3})`,
  "u",
);
const HEADED_PART = /\bthe ((?:\p{L}+ ){1,3})(?:section|chapter)\b|\bthe (abstract|introduction|conclusions?)\b/iu;

/** The parts that a text names, and the rest of it. */
export function partsIn(text: string): { parts: Part[]; rest: string } {
  const [numbered, label = "", numbers = ""] = PART.exec(text) ?? [];
  const [headed, before, alone] = HEADED_PART.exec(text) ?? [];
  if (!numbered) {
    const name = (before ?? alone)?.trim();
    return name && headed
      ? { parts: [{ by: "heading", name }], rest: text.replace(headed, "") }
      : { parts: [], rest: text };
  }
  const noun = label
    .toLowerCase()
    .replace(/^pp?\.$/, "page")
    .replace("fig.", "figure");
  const parts = numbers.split(/ ?(?:and|,) ?/).map((span): Part => {
    const [from = "", to = from] = span.split(/ ?(?:-|–|to) ?/);
    const name = from === to ? `${noun} ${from}` : `${noun}s ${from} to ${to}`;
    if (noun === "figure" || noun === "table") return { name, by: "caption", number: from };
    const isPlace = noun === "page" || noun === "row" || noun === "slide";
    return isPlace ? { name, by: noun, from: Number(from), to: Number(to) } : { name, by: "number", from, to };
  });
  return { parts, rest: text.replace(numbered, "") };
}
