// What a statement says of itself, around its rows.
import { currencyNamed, signOf } from "../../text/facts/currencies.ts";
import { datesIn } from "../../text/facts/dates.ts";
import { addDays, daysBetween, lastOfMonth } from "../../text/facts/days.ts";
import type { Days } from "./ledger.ts";
import { currencyIn } from "./roles.ts";
import { plain } from "./words.ts";

const FIGURE = /(?<![\d.,])(?:\d{1,3}(?:[.,'’\s]\d{3})+|\d+)[.,]\d\d(?![.,/]?\d)/g;
const IBAN = /\b[A-Z]{2}\d\d(?: ?[A-Z]{4})?((?: ?\d){10,30})/;
const MASKED = /[*xX•]{2,}[ -]?(\d{3,})\b/;
const NUMBERED =
  /\b(?:account|acct|a\/c|card|konto|compte|cuenta|conto|conta|rekening)(?:[ ,.:#°º-]|number|nummer|num[eé]ro|ending|in|n[or]?)*(?!(?:19|20)\d\d\b)(\d(?:[ -]?\d){3,})(?![/.,]?\d)/i;
/** A card's purchase may be booked some days after it was made. */
const DAYS_EARLY = 7;

/** The amounts of money in a text, in cents and without their signs. */
export function figuresIn(text: string): number[] {
  return (text.match(FIGURE) ?? []).map((figure) => Number(figure.replace(/\D/g, "")));
}

/** The digits of the account's numbers. */
export function accountIdsIn(head: string): string[] {
  return [IBAN, MASKED, NUMBERED].flatMap((form) => form.exec(head)?.[1]?.replace(/\D/g, "") ?? []);
}

/** One file may give a whole IBAN, and another its last four digits. */
export function isSameId(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  return /^\d{3,}$/.test(short) ? long.endsWith(short) || (short.length > 6 && long.includes(short)) : a === b;
}

export function currencyNamedIn(head: string): string | undefined {
  // A name in capitals may spell a rare currency's code: ALL, TOP, BOB.
  const written = currencyIn(head.replace(/\b[A-Z]{3}(?= [A-Z]{2})|(?<=[A-Z]{2} )[A-Z]{3}\b/g, ""));
  const [named] = [...plain(head).matchAll(/\b(?:in|en|em|i) (\p{L}+)/gu)].flatMap(
    ([, word = ""]) => currencyNamed(word) ?? [],
  );
  return written ?? (named && signOf(named));
}

/** The shortest period in a text that holds all the rows: two dates that follow each other, or a month. */
export function periodIn(head: string, span: Days): Days | undefined {
  const dates = datesIn(head);
  const readings = dates.flatMap((date, at) =>
    [date.day, date.otherDay ?? date.day].flatMap((from, way) => {
      const next = dates[at + 1];
      if (from % 100 === 0) return { from: from + 1, to: lastOfMonth(from) };
      return next && next.day % 100 > 0 ? { from, to: (way && next.otherDay) || next.day } : [];
    }),
  );
  return readings
    .filter(({ from, to }) => addDays(from, -DAYS_EARLY) <= span.from && from <= span.to && to >= span.to)
    .sort((a, b) => daysBetween(a.from, a.to) - daysBetween(b.from, b.to))[0];
}
