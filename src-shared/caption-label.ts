/** A word of any language and a small number, after which no sentence goes on: "Fig. 4:", "Abbildung 2.1 Aufbau", "図3". */
const LABEL =
  /^([\p{L}\p{M}]{1,14})\.? ?((?:[A-Z]\.?)?\d{1,2}(?:[.-]\d{1,2})?|(?<= )[IVX]{1,5})(?:([.:：|](?!\d)| ?[–—|-] )| (?![\p{Ll}\d])|$)/u;

/** How a text opens, if it does so as a numbered caption does. */
export function captionLabel(text: string): { word: string; number: string; isPunctuated: boolean } | undefined {
  const [, word, number, mark] = LABEL.exec(text) ?? [];
  return word && number ? { word, number, isPunctuated: mark !== undefined } : undefined;
}
