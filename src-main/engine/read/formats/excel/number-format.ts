import { SSF } from "@e965/xlsx";
import type { SheetCell } from "../../base/tables/sheet.ts";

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

function showNumber(value: number, code: string | number, date1904: boolean): string {
  const isDate = typeof code === "string" && /d\.m|m\.[dy]|y\.m/i.test(code);
  try {
    // SSF takes the dots of dd.mm.yyyy for decimal points.
    return SSF.format(isDate ? code.replace(/(?<=[dmy])\./gi, "\\.") : code, value, { date1904 }) || general(value);
  } catch {
    // A format that SSF doesn't know costs the cell its looks, not its value.
    return /yy/i.test(String(code)) ? SSF.format("yyyy-mm-dd", value, { date1904 }) : general(value);
  }
}

const BUILT_IN: Readonly<Record<number, string | undefined>> = SSF.get_table();

/** Nothing for a time, which is shown in full. */
function storedValue(value: number, code: string, date1904: boolean): SheetCell["value"] {
  const bare = code.replace(/"[^"]*"|\\.|\[[^\]]*\]/g, "");
  if (!SSF.is_date(code)) return bare.includes("%") ? Number((value * 100).toPrecision(15)) : value;
  const day = /[dy]|mmm/i.test(bare) && SSF.parse_date_code(value, { date1904 });
  return day ? [day.y, day.m, day.d].map((part) => String(part).padStart(2, "0")).join("-") : undefined;
}

/** `format` is a format's code, or the id of a built-in one. */
export function numberCell(value: number, format: string | number | undefined, date1904: boolean): SheetCell {
  if (!format || format === "General" || format === "@") return { shown: general(value), value };
  const code = REGIONAL[typeof format === "number" && isEastAsianDate(format) ? 14 : format] ?? format;
  const spelled = typeof code === "string" ? code : (BUILT_IN[code] ?? "");
  return { shown: showNumber(value, code, date1904), value: storedValue(value, spelled, date1904) };
}
