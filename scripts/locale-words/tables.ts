import { months, weekdays } from "./calendar.ts";
import { currencyNames } from "./currencies.ts";
import { cardinals, numberParts, ordinals } from "./numbers.ts";
import { scales, units } from "./units.ts";

/** What `locale-words.ts` exports: each table's entries, as JSON. Deriving them takes a tenth of a second. */
export function localeTables(): Record<string, string> {
  const tables = {
    CARDINALS: cardinals(),
    CURRENCY_NAMES: currencyNames(),
    MONTHS: months(),
    NUMBER_PARTS: numberParts(),
    ORDINALS: ordinals(),
    SCALES: scales(),
    UNITS: units(),
    WEEKDAYS: weekdays(),
  };
  return Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, JSON.stringify([...table])]));
}
