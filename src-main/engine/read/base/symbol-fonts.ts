import { codePoint } from "dingbat-to-unicode";

/** Unicode has twins of the ticks and crosses for these fonts alone, which nobody types and few fonts draw. */
const USUAL_MARKS: Readonly<Record<string, string>> = {
  "🗸": "✓",
  "🗹": "☑",
  "🗴": "✗",
  "🗶": "✗",
  "🗙": "✗",
  "🗵": "☒",
  "🗷": "☒",
};

/** These fonts draw other signs in the places of letters: an "m" in Symbol is a "μ". */
export const isSymbolFont = (font = ""): boolean => /^(?:symbol|webdings|wingdings(?: [23])?)$/i.test(font);

/** Office also writes their codes in the private range. × and ÷ are left, since they may have been converted already. */
export function inUnicode(text: string, font = ""): string {
  if (!isSymbolFont(font)) return text;
  return text.replace(/[!-~¡-ÖØ-öø-ÿ\uf020-\uf0ff]/g, (sign) => {
    const shown = codePoint(font, sign.charCodeAt(0) & 0xff)?.string ?? sign;
    return USUAL_MARKS[shown] ?? shown;
  });
}

/** The sign that Word's field `SYMBOL 109 \f "Symbol"` stands for. Such a field has no saved result. */
export function symbolOfField(instruction: string): string | undefined {
  const [, code, font] = /^\s*SYMBOL\s+(0x[\da-f]+|\d+)(?:.*?\\f\s*"([^"]*)")?/i.exec(instruction) ?? [];
  return code && inUnicode(String.fromCharCode(Number(code)), font);
}
