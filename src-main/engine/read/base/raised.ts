const PLAIN = "0123456789+-−=()";
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾";
const NUMBER = /^[\d+\-−=(), ]+$/;
/** Endings of ordinals, and signs that read the same on the line. */
const HARMLESS = /^(?:st|nd|rd|th|è?re|er|è?me|e|[oa]s?|TM|SM|(?:\([a-zA-Z]\) ?)+|[^\p{L}\p{Nd}]+|[ºª]|\^.*)$/u;
const LONGEST_MARK = 12;

/** Superscript as text that can't run into the figure before it: 320 with a note is "320¹", never "3201". */
export function raised(text: string): string {
  const mark = text.trim();
  if (!mark || HARMLESS.test(mark)) return text;
  if (mark.length > LONGEST_MARK) return ` ${text}`;
  if (NUMBER.test(mark)) return text.replace(/[^, ]/g, (plain) => RAISED.charAt(PLAIN.indexOf(plain)));
  return text.replace(mark, () => (/^[\p{L}\p{N}]+$/u.test(mark) ? `^${mark}` : `^(${mark})`));
}
