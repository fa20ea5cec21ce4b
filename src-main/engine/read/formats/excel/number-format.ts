import { format as applyFormat, getFormatFromId, getFormatInfo } from "numfmt";
import type { SheetCell } from "../../base/tables/sheet.ts";

/** These built-in formats follow the reader's region, so the file doesn't say how they show. ISO is never misread. */
const REGIONAL: Readonly<Record<string, string>> = {
  14: "yyyy-mm-dd",
  22: "yyyy-mm-dd hh:mm",
  "m/d/yy": "yyyy-mm-dd",
  "m/d/yy h:mm": "yyyy-mm-dd hh:mm",
};
const DAYS_TO_1904 = 1462;
const isEastAsianDate = (id: number): boolean => (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58);

/** Excel shortens a long whole number to 1.23E+11 only for want of room. It is most often an id, so all of it stays. */
function general(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(Math.abs(value) < 1e7 ? 10 : 15)));
}

/** A tag's language would bring its own separators, and 45.000 would be misread. Its currency stays. */
const withoutLanguage = (code: string): string =>
  code.replace(/\[\$([^\]-]*)-[^\]]*\]/g, (_tag, currency: string) => currency && `[$${currency}]`);

function formatted(value: number, code: string, date1904: boolean): SheetCell {
  const { type, isDate, isPercent } = getFormatInfo(code);
  const isDay = isDate && type !== "time";
  const serial = isDay && date1904 ? value + DAYS_TO_1904 : value;
  const shown = (code.toLowerCase() !== "general" && applyFormat(code, serial)) || general(value);
  // A time has no stored value, since it is shown in full.
  if (isDate) return { shown, value: isDay ? applyFormat("yyyy-mm-dd", serial) : undefined };
  return { shown, value: isPercent ? Number((value * 100).toPrecision(15)) : value };
}

/** `format` is a format's code, or the id of a built-in one. */
export function numberCell(value: number, format: string | number | undefined, date1904: boolean): SheetCell {
  if (!format || format === "General" || format === "@") return { shown: general(value), value };
  const code = REGIONAL[typeof format === "number" && isEastAsianDate(format) ? 14 : format] ?? format;
  try {
    return formatted(value, typeof code === "string" ? withoutLanguage(code) : getFormatFromId(code), date1904);
  } catch {
    // A format that makes no sense costs the cell its looks, not its value.
    return formatted(value, /yy/i.test(String(code)) ? "yyyy-mm-dd" : "General", date1904);
  }
}
