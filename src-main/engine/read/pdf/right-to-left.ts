import type { PDFPageProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { TextItem } from "pdfjs-dist/types/src/display/api.js";

const ARABIC_WORD = /[\u0621-\u064a\u066e-\u06d3]+/g;

/** The page's Arabic letters as they were drawn, and which of them share a glyph with the one before. */
async function drawnLetters(page: PDFPageProxy): Promise<{ letters: string; joined: Set<number> }> {
  const { AnnotationMode, normalizeUnicode, OPS } = await import("pdfjs-dist/legacy/build/pdf.mjs");
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  let letters = "";
  const joined = new Set<number>();
  for (const [index, operator] of fnArray.entries()) {
    if (operator !== OPS.showText) continue;
    const glyphs: ({ unicode?: string } | number | null)[] = argsArray[index][0];
    for (const glyph of glyphs) {
      if (typeof glyph !== "object" || !glyph?.unicode) continue;
      const own = String(normalizeUnicode(glyph.unicode)).match(ARABIC_WORD)?.join("") ?? "";
      for (let offset = 1; offset < own.length; offset++) joined.add(letters.length + offset);
      letters += own;
    }
  }
  return { letters, joined };
}

/**
 * pdf.js puts right-to-left text into logical order by reversing its letters, which also reverses those inside
 * a ligature: every "لا" comes out as "ال". Only the glyphs tell the two apart, so each word is looked up among them.
 */
export async function mendRightToLeft(page: PDFPageProxy, items: TextItem[]): Promise<TextItem[]> {
  if (!items.some(({ dir, str }) => dir === "rtl" && str.search(ARABIC_WORD) >= 0)) return items;
  const { letters, joined } = await drawnLetters(page);
  let cursor = 0;
  const mend = (word: string): string => {
    const start = letters.indexOf([...word].reverse().join(""), cursor);
    if (start < 0) return word;
    cursor = start + word.length;
    const glyphs: string[] = [];
    for (let at = start; at < cursor; at++) glyphs.push((joined.has(at) ? (glyphs.pop() ?? "") : "") + letters[at]);
    return glyphs.reverse().join("");
  };
  return items.map((item) => {
    // Words are looked up in the order of drawing, which is from the left.
    const mended = (item.str.match(ARABIC_WORD) ?? []).reverse().map(mend);
    return { ...item, str: item.str.replace(ARABIC_WORD, (word) => mended.pop() ?? word) };
  });
}
