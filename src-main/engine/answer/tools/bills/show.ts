import path from "node:path";
import { showValue } from "../../../../../src-shared/show-value.ts";
import { groupBy, sum } from "../../../support/lists.ts";
import { wordsOf } from "../../../text/facts/days.ts";
import type { Line, Report } from "../../evidence.ts";
import type { ChosenBills, Paper } from "./types.ts";

export function showMoney(cents: number, currency = ""): string {
  const prefix = /\p{L}$/u.test(currency) ? `${currency} ` : currency;
  return showValue(Math.round(cents) / 100, { prefix, decimals: 2, grouped: true });
}

/** "£300.00 and €80.00": one currency is never added to another. */
export function showSums(items: readonly Pick<Paper, "total" | "currency">[]): string {
  const sums = [...groupBy(items, ({ currency }) => currency)].map(([currency, own]) =>
    showMoney(
      sum(own, ({ total }) => total),
      currency,
    ),
  );
  return new Intl.ListFormat("en-GB").format(sums);
}

/** "Alder Timber A-1041, 4 March 2025 (scan.pdf)". */
export function describePaper({ party, number, day, file, total }: Paper): string {
  const known = [[party, total < 0 && "credit note", number].filter(Boolean).join(" "), day && wordsOf(day)].filter(
    Boolean,
  );
  return known.length > 0 ? `${known.join(", ")} (${path.basename(file.path)})` : path.basename(file.path);
}

export function showDoubts(doubts: readonly string[]): string {
  return doubts.length > 0 ? ` Unsure: ${doubts.join(" ")}` : "";
}

export function section(title: string, items: Line[]): Report["sections"] {
  return items.length > 0 ? [{ lead: { text: title }, items }] : [];
}

/** Never high: the values were read from the files by rule, and the files were chosen by the question's words. */
export function confidenceIn({ isGuess, doubts }: ChosenBills, hasDoubts: boolean, how: string): Report["confidence"] {
  if (isGuess)
    return { level: "low", reason: "Not all of the question could be matched to the files, so it may mean others." };
  return hasDoubts || doubts.length > 0
    ? { level: "low", reason: `${how}, but some of that is in doubt. See the points above.` }
    : { level: "medium", reason: `${how}. Check that they are the ones you meant.` };
}
