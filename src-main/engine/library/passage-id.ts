export const PASSAGES_PER_CONTENT: number = 2 ** 22;

/** Ids stay exact in a double for two billion contents of four million passages each. */
export function passageId(content: number, ordinal: number): number {
  return content * PASSAGES_PER_CONTENT + ordinal;
}

export function contentOf(id: number): number {
  return Math.floor(id / PASSAGES_PER_CONTENT);
}

export function ordinalOf(id: number): number {
  return id % PASSAGES_PER_CONTENT;
}
