import { SSF } from "@e965/xlsx";

/** These built-in formats follow the reader's region, so the file doesn't say how they show. ISO is never misread. */
const REGIONAL: Readonly<Record<string, string>> = {
  14: "yyyy-mm-dd",
  22: "yyyy-mm-dd hh:mm",
  "m/d/yy": "yyyy-mm-dd",
  "m/d/yy h:mm": "yyyy-mm-dd hh:mm",
};
const isEastAsianDate = (id: number): boolean => (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58);

/** Excel shortens a long whole number to 1.23E+11 only for want of room. It is most often an id, so all of it stays. */
function general(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(Math.abs(value) < 1e7 ? 10 : 15)));
}

/** A number as its cell shows it. `format` is a format's code, or the id of a built-in one. */
export function showNumber(value: number, format: string | number | undefined, date1904: boolean): string {
  if (!format || format === "General" || format === "@") return general(value);
  const code = REGIONAL[typeof format === "number" && isEastAsianDate(format) ? 14 : format] ?? format;
  const isDate = typeof code === "string" && /d\.m|m\.[dy]|y\.m/i.test(code);
  try {
    // SSF takes the dots of dd.mm.yyyy for decimal points.
    return SSF.format(isDate ? code.replace(/(?<=[dmy])\./gi, "\\.") : code, value, { date1904 }) || general(value);
  } catch {
    // A format that SSF doesn't know costs the cell its looks, not its value.
    return /yy/i.test(String(code)) ? SSF.format("yyyy-mm-dd", value, { date1904 }) : general(value);
  }
}
