export type DecimalMark = "." | ",";

/** Digits with their marks. `1.234` is not one number until its column or sentence says which mark is the decimal one. */
export interface Digits {
  digits: string;
  /** What they show themselves, if anything. */
  mark?: DecimalMark;
}

const SHAPES: Record<DecimalMark, RegExp> = {
  ".": /^(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d+)?$/,
  ",": /^(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d+)?$/,
};

/** Nothing, for marks that no country sets so: "1,23,4". */
export function readDigits(written: string): Digits | undefined {
  if (/^\d+$/.test(written)) return { digits: written };
  const digits = written.replace(/\s/g, " ").replace(/’/g, "'");
  const marks = ["." as const, "," as const].filter((mark) => SHAPES[mark].test(digits));
  return marks.length > 0 ? { digits, mark: marks.length === 1 ? marks[0] : undefined } : undefined;
}

export function isAmbiguous({ digits, mark }: Digits): boolean {
  return mark === undefined && /[.,]/.test(digits);
}

export function decimalsOf({ digits, mark }: Digits, usual: DecimalMark): number {
  return digits.split(mark ?? usual)[1]?.length ?? 0;
}

/** Without the error that floats add to 1.1 × 1000. */
export function times(value: number, factor: number): number {
  // Adding zero leaves no negative zero.
  return (Math.abs(factor) === 1 ? value * factor : Number((value * factor).toPrecision(15))) + 0;
}

export function amountOf({ digits, mark, factor = 1 }: Digits & { factor?: number }, usual: DecimalMark): number {
  if (!/\D/.test(digits)) return times(Number(digits), factor);
  const [whole = "", fraction = "0"] = digits.split(mark ?? usual);
  return times(Number(`0${whole.replace(/\D/g, "")}.${fraction}`), factor);
}
