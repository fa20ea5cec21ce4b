import { fold } from "../words.ts";
import { type Currency, currencyOf, groupsByDots, signOf } from "./currencies.ts";
import { amountOf, type DecimalMark, type Digits, readDigits } from "./digits.ts";
import { quantitiesIn } from "./quantities.ts";
import { Wording } from "./wording.ts";

/** A number that stands alone, as it is written. */
export interface WrittenNumber extends Digits {
  /** Its sign, and thousands for a `k`. */
  factor: number;
  prefix: string;
  suffix: string;
  /** In one spelling: "£" for "GBP" too. */
  currency?: Currency;
}

const LONGEST = 60;
const PARTS =
  /^([+-]?) ?([^\d.,+-]{0,4}?|\p{L}{2,3}\.) ?([+-]?) ?(\d(?:[\d.,'’ ]*\d)?|[.,]\d+)(e[+-]?\d{1,3})?(?:[.,]-{1,2})?(-?)(.*?)( ?\b[CD]R)?$/iu;
const UNIT = /^(?:%|°?\p{L}[\p{L}²³/.]{0,7})?$/u;
const CLOCK = /^(-?)(\d{1,4}):([0-5]\d)(?::([0-5]\d))?(?: ?h)?$|^(-?)(\d{1,4}) ?h ?([0-5]?\d) ?m(?:in)?$/;

function inWords(text: string): WrittenNumber | undefined {
  const [only] = quantitiesIn(text);
  if (only?.start !== 0 || only.end !== text.length) return undefined;
  const { value, scale = 1, unit, currency, numeral } = only;
  const suffix = unit === "%" ? unit : text.slice(numeral.end).replace(/^\W+/, "");
  return { digits: String(value), factor: scale, prefix: "", suffix, currency: currency && signOf(currency) };
}

/** What follows the digits: "k", " Mio. €", " kg". */
function readSuffix(
  rest: string,
  isMoney: boolean,
): { scale: number; suffix: string; currency?: Currency } | undefined {
  if (rest === "") return { scale: 1, suffix: "" };
  const { scale, doubtfulScale, scaleEnd, currency, end } = new Wording(rest, []).suffixAt(0, isMoney);
  if (doubtfulScale && fold(rest) === "k") return { scale: doubtfulScale, suffix: "" };
  const suffix = rest.slice(scaleEnd).replace(/^\.? ?/, "");
  const isKnown = /^\.?$/.test(rest.slice(end));
  return isKnown || UNIT.test(suffix)
    ? { scale: scale ?? 1, suffix, currency: isKnown ? currency : undefined }
    : undefined;
}

/** `1.234,50 €`, `£31,000`, `$3M`, `(450)`, `12%`, `80 kg`, `45.00 DR`, `eighteen months`. */
export function readWrittenNumber(text: string): WrittenNumber | undefined {
  if (/^-?\d{1,15}$/.test(text))
    return { digits: text.replace("-", ""), factor: text[0] === "-" ? -1 : 1, prefix: "", suffix: "" };
  if (text.length > LONGEST) return undefined;
  if (!/\d/.test(text)) return inWords(text);
  // A note's mark may follow. Only after 10 is it a power.
  const plain = text
    .replace(/(?<=[\d%)])(?<!\b10) ?[⁰¹²³⁴-⁹⁽⁾]+$/, "")
    .replace(/\s/g, " ")
    .replace(/[−–]/g, "-");
  const bare = plain.replace(/^([^\d(]{0,5})\((.*\d.*)\)([^\d]{0,5})$/, "$1$2$3");
  const [, before, prefix = "", inside, written = "", exponent = "", after, rest = "", side = ""] =
    PARTS.exec(bare.trim()) ?? [];
  const leading = prefix ? currencyOf(prefix) : undefined;
  const digits = written && (leading || !prefix) ? readDigits(written) : undefined;
  const trailing = digits && readSuffix(rest.trimEnd(), leading !== undefined);
  if (!digits || !trailing) return undefined;
  const isNegative = bare !== plain || [before, inside, after].includes("-") || /DR/i.test(side);
  const factor = (isNegative ? -1 : 1) * trailing.scale * Number(`1${exponent}`);
  const currency = trailing.currency ?? leading;
  return { ...digits, factor, prefix, suffix: trailing.suffix, currency: currency && signOf(currency) };
}

/** `7:30` and `7h 30m` are 7.5. */
export function readClock(text: string): number | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [sign, hours, minutes, seconds = 0] = match[2] === undefined ? match.slice(5) : match.slice(1, 5);
  return (sign ? -1 : 1) * (Number(hours) + Number(minutes) / 60 + Number(seconds) / 3600);
}

/** The decimal mark of "1.500 €", going by its currency alone. */
export function markByCurrency({ digits, currency, prefix, factor }: WrittenNumber): DecimalMark | undefined {
  return currency && digits.includes(".") && Math.abs(factor) === 1 && groupsByDots(currency, prefix !== "")
    ? ","
    : undefined;
}

/** A number that stands alone, as in a query. */
export function readNumber(text: string, usual?: DecimalMark): number | undefined {
  const written = readWrittenNumber(text.trim());
  return readClock(text.trim()) ?? (written && amountOf(written, usual ?? markByCurrency(written) ?? "."));
}
