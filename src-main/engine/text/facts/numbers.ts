export type DecimalMark = "." | ",";

/** A number as it is written. `1.234` is not one number until its column says which mark is the decimal one. */
export interface WrittenNumber {
  digits: string;
  /** Its sign, and thousands for a `k`. */
  factor: number;
  prefix: string;
  suffix: string;
  currency?: string;
  /** What its own digits show, if anything. */
  mark?: DecimalMark;
}

const LONGEST = 40;
export const CURRENCY_CODES: ReadonlySet<string> = new Set(Intl.supportedValuesOf("currency"));
const SYMBOL = /^(?:[A-Z]{0,2}\p{Sc}|kr\.?|zł|Kč|Ft|lei|S?Fr\.?|Rs\.?)$/u;
const PARTS =
  /^([+-]?) ?([^\d.,+-]{0,5}?) ?([+-]?) ?(\d(?:[\d.,' ]*\d)?|[.,]\d+)(e[+-]?\d{1,3})?(?:[.,]-{1,2})?(-?) ?(.*)$/i;
const UNIT = /^(?:%|°?\p{L}[\p{L}²³/.]{0,7})?$/u;
const MULTIPLES: Record<string, number> = { k: 1e3, m: 1e6, mn: 1e6, bn: 1e9 };
const SHAPES: Record<DecimalMark, RegExp> = {
  ".": /^(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d+)?$/,
  ",": /^(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d+)?$/,
};
const CLOCK = /^(-?)(\d{1,4}):([0-5]\d)(?::([0-5]\d))?(?: ?h)?$|^(-?)(\d{1,4}) ?h ?([0-5]?\d) ?m(?:in)?$/;

function isCurrency(text: string): boolean {
  return SYMBOL.test(text) || CURRENCY_CODES.has(text);
}

/** `1.234,50 €`, `£31,000`, `(450)`, `12%`, `80 kg`, `45.00 DR`. */
export function readWrittenNumber(text: string): WrittenNumber | undefined {
  if (/^-?\d{1,15}$/.test(text))
    return { digits: text.replace("-", ""), factor: text[0] === "-" ? -1 : 1, prefix: "", suffix: "" };
  if (text.length > LONGEST) return undefined;
  // A note's mark may follow. Only after 10 is it a power.
  const plain = text
    .replace(/(?<=[\d%)])(?<!\b10) ?[⁰¹²³⁴-⁹⁽⁾]+$/, "")
    .replace(/\s/g, " ")
    .replace(/[−–]/g, "-")
    .replace(/’/g, "'");
  const bare = plain.replace(/^([^\d(]{0,5})\((.*\d.*)\)([^\d]{0,5})$/, "$1$2$3");
  const [, before, prefix = "", inside, digits, exponent = "", after, rest = ""] = PARTS.exec(bare.trim()) ?? [];
  if (digits === undefined || (prefix && !isCurrency(prefix))) return undefined;
  const [, multiple = "", unit = ""] = /^(?:(k|mn?|bn)\b ?)?(.*?) ?(?:\b[CD]R)?$/i.exec(rest) ?? [];
  const currency = prefix || (isCurrency(unit) ? unit : undefined);
  // Without a currency, an "m" is metres.
  const multiplies = multiple !== "" && (currency !== undefined || (/k/i.test(multiple) && unit === ""));
  const suffix = multiple && !multiplies ? rest : unit;
  const marks = ["." as const, "," as const].filter((mark) => SHAPES[mark].test(digits));
  if (marks.length === 0 || !(UNIT.test(suffix) || isCurrency(suffix))) return undefined;
  const isNegative = bare !== plain || [before, inside, after].includes("-") || /\bDR$/i.test(rest);
  const factor =
    (isNegative ? -1 : 1) * (multiplies ? (MULTIPLES[multiple.toLowerCase()] ?? 1) : 1) * Number(`1${exponent}`);
  return { digits, factor, prefix, suffix, currency, mark: marks.length === 1 ? marks[0] : undefined };
}

export function isAmbiguous({ digits, mark }: WrittenNumber): boolean {
  return mark === undefined && /[.,]/.test(digits);
}

export function decimalsOf({ digits, mark }: WrittenNumber, usual: DecimalMark): number {
  return digits.split(mark ?? usual)[1]?.length ?? 0;
}

export function amountOf({ digits, factor, mark }: WrittenNumber, usual: DecimalMark): number {
  const [whole = "", fraction = "0"] = digits.split(mark ?? usual);
  const size = Number(`0${whole.replace(/\D/g, "")}.${fraction}`);
  // Adding zero leaves no negative zero.
  return (Math.abs(factor) === 1 ? size * factor : Number((size * factor).toPrecision(15))) + 0;
}

/** `7:30` and `7h 30m` are 7.5. */
export function readClock(text: string): number | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [sign, hours, minutes, seconds = 0] = match[2] === undefined ? match.slice(5) : match.slice(1, 5);
  return (sign ? -1 : 1) * (Number(hours) + Number(minutes) / 60 + Number(seconds) / 3600);
}

/** A number that stands alone, as in a query. */
export function readNumber(text: string, usual: DecimalMark = "."): number | undefined {
  const written = readWrittenNumber(text.trim());
  return readClock(text.trim()) ?? (written && amountOf(written, usual));
}
