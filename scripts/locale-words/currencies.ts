import type { Currency } from "../../src-main/engine/text/facts/currencies.ts";
import { LANGUAGES } from "../../src-main/engine/text/facts/languages.ts";
import { fold } from "../../src-main/engine/text/words.ts";

/** A currency's everyday name is the word that its full name shares with another's: "US dollar", "Canadian dollar". */
const NAMESAKES: [currency: Currency, code: string, namesake: string][] = [
  ["$", "USD", "CAD"],
  ["£", "GBP", "EGP"],
  ["CHF", "CHF", "DJF"],
  ["kr", "SEK", "DKK"],
  ["₹", "INR", "PKR"],
  ["€", "EUR", "EUR"],
];
const NAMED_IN_FULL = ["USD", "CAD", "AUD", "GBP", "CHF", "JPY", "PLN"];

function namesOf(code: string, language: string): string[][] {
  const options = { style: "currency", currency: code, currencyDisplay: "name", maximumFractionDigits: 0 } as const;
  const format = new Intl.NumberFormat(language, options);
  return [1, 2, 5].map((count) => {
    const name = format.formatToParts(count).find(({ type }) => type === "currency")?.value ?? "";
    return name.split(/[\s-]/).map(fold);
  });
}

export function currencyNames(): Map<string, Currency> {
  const names = new Map<string, Currency>([
    ["yen", "JPY"],
    ["franken", "CHF"],
  ]);
  for (const language of LANGUAGES) {
    for (const code of NAMED_IN_FULL) for (const name of namesOf(code, language)) names.set(name.join(" "), code);
    for (const [currency, code, namesake] of NAMESAKES) {
      const shared = new Set(namesOf(namesake, language).flat());
      for (const word of namesOf(code, language).flat())
        if (word.length > 3 && shared.has(word)) names.set(word, currency);
    }
  }
  return names;
}
