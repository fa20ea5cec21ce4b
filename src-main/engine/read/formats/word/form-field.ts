/** A field of a Word form, as DOC and RTF both store it. */
export interface FormField {
  type?: number;
  result?: number;
  /** The result where nobody has set one. */
  preset?: number;
  entries: string[];
}

const [CHECK_BOX, DROP_DOWN] = [1, 2];
const NOT_SET = 25;

/** Nothing for a field of text, whose value is in the document's own text. */
export function shownIn({ type, result = NOT_SET, preset = 0, entries }: FormField): string | undefined {
  const chosen = result === NOT_SET ? preset : result;
  if (type === CHECK_BOX) return chosen ? "☒" : "☐";
  return type === DROP_DOWN ? entries[chosen] : undefined;
}

const [HEADER_BYTES, TEXTS_BEFORE_LIST] = [68, 5];

/** From a DOC's stream `Data`, after FFData in [MS-DOC]. Nothing for other data, or for data that is cut short. */
export function formFieldAt(data: Buffer, start: number): FormField | undefined {
  let at = start + HEADER_BYTES;
  const word = (): number => {
    at += 2;
    return at <= data.length ? data.readUInt16LE(at - 2) : 0;
  };
  const text = (ending: number): string => {
    const [bytes, from] = [2 * word(), at];
    at += bytes + ending;
    return data.toString("utf16le", from, from + bytes);
  };
  if (word() !== 0xffff || word() !== 0xffff) return undefined;
  const [bits] = [word(), word(), word(), text(2)];
  const [type, result, preset] = [bits & 3, (bits >> 2) & 31, word()];
  if (type !== DROP_DOWN) return { type, result, preset, entries: [] };
  for (let skipped = 0; skipped < TEXTS_BEFORE_LIST; skipped++) text(2);
  const [, count] = [word(), word(), word()];
  return { type, result, preset, entries: Array.from({ length: Math.min(count, NOT_SET) }, () => text(0)) };
}
