export const SMALL = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");

export const COUNT: string = `(?:\\d{1,4}|${SMALL.join("|")})`;

export function readCount(text: string): number {
  const small = SMALL.indexOf(text.toLowerCase());
  return small >= 0 ? small : Number(text);
}
