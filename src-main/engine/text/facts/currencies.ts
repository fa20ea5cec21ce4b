import { lazily, tableOf } from "./languages.ts";
import { CURRENCY_NAMES } from "./locale-words.ts";

/** An ISO code, or a sign that leaves the country open: "$", "kr". */
export type Currency = string;

const CODES: ReadonlySet<string> = new Set(Intl.supportedValuesOf("currency"));
/** Signs in letters. Others that Intl knows, such as "R" and "L", are too often something else. */
const LETTERED: Record<string, Currency> = {
  kr: "kr",
  zł: "PLN",
  Kč: "CZK",
  Ft: "HUF",
  lei: "RON",
  Fr: "CHF",
  SFr: "CHF",
  Rs: "₹",
  RM: "MYR",
  руб: "RUB",
  円: "JPY",
  元: "CNY",
};

/** What may be a currency's sign or code. `currencyOf` says whether it is one. */
export const CURRENCY_SIGN: string = String.raw`(?:[$£][A-Z]{2}(?![A-Z])|[A-Z]{0,3}\p{Sc}|[A-Z]{3}|${Object.keys(LETTERED).join("|")})`;

function symbolOf(code: string, currencyDisplay: "symbol" | "narrowSymbol"): string {
  const parts = new Intl.NumberFormat("en", { style: "currency", currency: code, currencyDisplay }).formatToParts(1);
  return parts.find(({ type }) => type === "currency")?.value ?? code;
}

const symbols = new Map<string, { usual: string; narrow: string }>();

function symbolsOf(currency: Currency): { usual: string; narrow: string } {
  const known =
    symbols.get(currency) ??
    (CODES.has(currency)
      ? { usual: symbolOf(currency, "symbol"), narrow: symbolOf(currency, "narrowSymbol") }
      : { usual: currency, narrow: currency.replace(/^[A-Z]+(?=\p{Sc})/u, "") });
  symbols.set(currency, known);
  return known;
}

const byLetteredSymbol = lazily(
  () => new Map([...CODES].flatMap((code) => (symbolsOf(code).usual === code ? [] : [[symbolsOf(code).usual, code]]))),
);

/** Of a sign or a code. */
export function currencyOf(written: string): Currency | undefined {
  // The French write "$US".
  const sign = written.replace(/\.$/, "").replace(/^([$£])([A-Z]{2})$/, "$2$1");
  if (CODES.has(sign) || /^\p{Sc}$/u.test(sign)) return sign;
  if (!/^[A-Z]{1,3}\p{Sc}$/u.test(sign)) return Object.hasOwn(LETTERED, sign) ? LETTERED[sign] : undefined;
  // "CA$", or "US$" and "AU$", which begin as their codes do.
  const code = [...CODES].find(
    (each) => sign.length > 2 && each.startsWith(sign.slice(0, -1)) && sign.endsWith(symbolsOf(each).narrow),
  );
  return code ?? byLetteredSymbol().get(sign) ?? sign;
}

const byName = tableOf<Currency>(CURRENCY_NAMES);

/** Takes folded words, parted by spaces: "euros", "us dollars", "schweizer franken". */
export function currencyNamed(name: string): Currency | undefined {
  return byName().get(name);
}

export function currencyNames(): string[] {
  return [...byName().keys()];
}

/** One spelling for each currency: "£" for "GBP" too. */
export function signOf(currency: Currency): string {
  return symbolsOf(currency).usual;
}

/** "$" may be any dollar, but USD is not CAD. */
export function mayBeOneCurrency(a: Currency | undefined, b: Currency | undefined): boolean {
  if (a === undefined || b === undefined || a === b) return true;
  return !(CODES.has(a) && CODES.has(b)) && symbolsOf(a).narrow === symbolsOf(b).narrow;
}

/** Whether "1.500" of it is fifteen hundred. Only shares and fuel are priced to a thousandth, as in "$1.500". */
export function groupsByDots(currency: Currency, standsFirst: boolean): boolean {
  return !standsFirst || !/[$£]/.test(symbolsOf(currency).narrow);
}
