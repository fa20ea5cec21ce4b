/** A terminal's colour codes, control characters other than white space, soft hyphens, and marks that take no room. */
const INVISIBLE = /[^\P{Cc}\s](?:\[[\d;]{0,20}[mK])?|[\u00ad\u200b\u2060\ufeff]/gu;
const UNTIDY = /[^ -~\u00a1-\u00ac\u00ae-\u1fff\u2010-\u2027\u2030-\u205e\u3001-\ufefe\uff00-\uffff]| {2}/;
const C1 = /[\u0080-\u009f]/g;
/** What Windows-1252 has at 0x80 to 0x9f. Text that was mislabelled as Latin-1 has control characters there. */
const WINDOWS_PUNCTUATION = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";

/** One line of text, with single spaces and nothing invisible. */
export function cleanText(text: string): string {
  if (!UNTIDY.test(text)) return text.trim();
  return text
    .replace(C1, (control) => WINDOWS_PUNCTUATION.charAt(control.charCodeAt(0) - 0x80))
    .replace(INVISIBLE, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** Code keeps its lines and their indentation. */
export function cleanCode(text: string): string {
  const code = text.replace(/\r\n?/g, "\n").replace(INVISIBLE, "").trimEnd();
  return code.slice(code.lastIndexOf("\n", code.search(/\S/)) + 1);
}

export function splitLines(text: string): string[] {
  return /[\r\f\u2028\u2029]/.test(text) ? text.split(/\r*\n|[\r\f\u2028\u2029]/) : text.split("\n");
}

const UNSPACED = /[\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]/;

/** Puts wrapped lines back together. Chinese and Japanese wrap anywhere, and get no space. */
export function joinLines(lines: readonly string[]): string {
  let joined = "";
  let last = "";
  for (const line of lines) {
    const text = line.trim();
    joined += !last || (UNSPACED.test(last) && UNSPACED.test(text.charAt(0))) ? text : ` ${text}`;
    last = text.slice(-1);
  }
  return joined;
}

/** "Where: Hall; Status: cancelled", without the fields that are empty. */
export function fieldsText(fields: readonly (readonly [label: string, value: string | undefined])[]): string {
  return fields.flatMap(([label, value]) => (value?.trim() ? `${label}: ${value}` : [])).join("; ");
}
