/** What the layout needs to know about writing systems. */

export const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
export const CJK = /[\u2e80-\u9fff\uf900-\ufaff\ufe10-\ufe4f\uff00-\uffef]/;
export const LETTER = /\p{L}/u;
export const STARTS_LOWER_CASE = /^\p{Ll}/u;
/** Lower case, or a script without capitals. */
export const COULD_GO_ON = /^[\p{Ll}\p{Lo}]/u;
export const ENDS_SENTENCE = /[.!?:;。！？؟]["'”’)」]?$/;

const UNSPACED = /[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u2e80-\u9fff\uf900-\ufaff\ufe10-\ufe4f\uff00-\uffef]/;

/** Whether two texts meet in a script that puts no spaces between its words. */
export function meetUnspaced(before: string, after: string): boolean {
  return UNSPACED.test(before.slice(-1)) && UNSPACED.test(after.charAt(0));
}

/** Whether a Latin word meets an Arabic or Hebrew one. The space between them is often counted into one of the two. */
export function changesDirection(before: string, after: string): boolean {
  const seam = `${before.slice(-2)}|${after.slice(0, 2)}`;
  return /[a-z]\|[\u05d0-\u05ea\u0621-\u064a]{2}|[\u05d0-\u05ea\u0621-\u063f\u0641-\u064a]{2}\|[a-z]/i.test(seam);
}

export function letterCount(text: string): number {
  return text.replace(/\P{L}+/gu, "").length;
}

/** A pair the right way round, which is passed over, or else one that closes before it opens. */
const BRACKETS = ["()", "[]", "{}"].map(([open, close]) => {
  const inside = `[^\\${open}\\${close}]*`;
  const pairs = `\\${open}(?!\\s)${inside}\\${close}|\\${close}(?!\\s)(${inside})\\${open}(?![\\p{L}\\d])`;
  return { open, close, pairs: new RegExp(pairs, "gu") };
});

/** In right-to-left text, some programs store a bracket as it looks and others as it is meant. Only a pair tells which. */
export function withBracketsRighted(text: string): string {
  if (!RIGHT_TO_LEFT.test(text)) return text;
  return BRACKETS.reduce(
    (righted, { open, close, pairs }) =>
      righted.replace(pairs, (pair, inside?: string) => (inside === undefined ? pair : open + inside + close)),
    text,
  );
}
