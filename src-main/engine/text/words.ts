export interface Word {
  /** Folded: see `fold`. */
  text: string;
  start: number;
  end: number;
}

/** Scripts that put no spaces between words, and Korean, whose words carry their particles. */
const IDEOGRAPHS =
  "\\u3005\\u3041-\\u30fa\\u30fc-\\u30ff\\u3400-\\u9fff\\uac00-\\ud7af\\uf900-\\ufaff\\uff66-\\uff9f\\u{20000}-\\u{323af}";
const SOUTHEAST_ASIAN = "\\u0e01-\\u0e3a\\u0e40-\\u0e4e\\u0e81-\\u0ecf\\u1000-\\u103f\\u1780-\\u17d3";
const LETTER = `(?:[a-zA-Z]|(?![\\0-\\x7f${IDEOGRAPHS}${SOUTHEAST_ASIAN}])[\\p{L}\\p{M}\\u00ad])`;
const LONGEST = 64;
const WORD = new RegExp(
  [
    `${LETTER}{1,${LONGEST}}(?:['’](?:s|t|d|m|re|ve|ll)(?!\\p{L}))?`,
    `\\p{Nd}{1,${LONGEST}}(?:,\\d{3}(?!\\d)){0,8}(?:(?<!\\d\\.\\d{1,9})\\.\\d{1,${LONGEST}}(?!\\.?\\d))?`,
    `[${IDEOGRAPHS}]{1,4096}`,
    `[${SOUTHEAST_ASIAN}]{1,4096}`,
  ].join("|"),
  "gu",
);
const IDEOGRAPHIC = new RegExp(`^[${IDEOGRAPHS}]`, "u");
const UNSPACED = new RegExp(`^[${IDEOGRAPHS}${SOUTHEAST_ASIAN}]`, "u");
const ASCII = /^[ -~]*$/;
const OPTIONAL_MARKS = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]|\u0670|\u0640|\u093c|\u00ad/g;
const VARIANTS: Record<string, string> = {
  ß: "ss",
  ı: "i",
  ς: "σ",
  ø: "o",
  ł: "l",
  æ: "ae",
  œ: "oe",
  ى: "ي",
  ة: "ه",
  "’": "'",
};
const VARIANT = new RegExp(`[${Object.keys(VARIANTS).join("")}]`, "g");

/** Lower case, without accents, optional vowel marks or differences of width. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(OPTIONAL_MARKS, "")
    .replace(VARIANT, (letter) => VARIANTS[letter] ?? letter)
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/\s/g, "")
    .normalize("NFC");
}

/**
 * Runs of letters, and numbers ("1,200.5" gives "1200.5"). "FY2015" is two words; "Acme's" is "acme".
 * A run of a script without spaces is one word: `terms` takes it apart.
 */
export function words(text: string): Word[] {
  const found: Word[] = [];
  for (const { 0: raw, index } of text.matchAll(WORD)) {
    let folded = fold(raw);
    if (folded.includes(",")) folded = folded.replaceAll(",", "");
    else if (folded.includes("'")) folded = folded.replace(/'(?:s|d|m|re|ve|ll)$/, "");
    if (folded) found.push({ text: folded, start: index, end: index + raw.length });
  }
  return found;
}

export function isUnspaced(word: string): boolean {
  return word.charCodeAt(0) > 0xe00 && UNSPACED.test(word);
}

export function isIdeographic(word: string): boolean {
  return IDEOGRAPHIC.test(word);
}

export function isNumber(word: string): boolean {
  const first = word.charCodeAt(0);
  return first >= 48 && first <= 57;
}

export function isYear(word: string): boolean {
  return /^(?:19|20)\d\d$/.test(word);
}
