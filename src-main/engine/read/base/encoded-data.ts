/** Lines of base64, and a shorter last one. */
const ENCODED =
  /(?:data:[\w/+.-]{1,60};base64,|(?<![\w+/]))[A-Za-z\d+/]{56,}(?:\s{1,12}[A-Za-z\d+/]{56,})*(?:\s{1,12}(?=[a-z]*[A-Z\d+/][a-z]*[A-Z\d+/])[A-Za-z\d+/]{12,}|\s{1,12}[A-Za-z\d+/]+(?==))?={0,3}/g;
/** Hashes, keys and ids are shorter, and people search for those. */
const SHORTEST = 200;

/** Base64 mixes all three at random. A gene or a long hexadecimal number does not. */
const isBase64 = (run: string): boolean =>
  run.length >= SHORTEST && /[g-z]/.test(run) && /[G-Z]/.test(run) && /\d/.test(run);

export function withoutEncodedData(text: string): string {
  if (text.length < SHORTEST || !/\S{56}/.test(text)) return text;
  return text.replace(ENCODED, (run) => (isBase64(run) ? "" : run));
}
