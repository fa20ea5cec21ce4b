import type { Range } from "../ranges.ts";

/** A time of day, where it stands in a text. */
export interface TimeInText extends Range {
  /** Since midnight. There are two where it may be before noon or after. */
  minutes: number[];
}

const CLOCK = String.raw`([01]?\d|2[0-4])(?:([:.h])([0-5]\d))?`;
const SUFFIX = String.raw`\s?(?:([ap])\.?m\b|(?:Uhr|uur|h)\b|o['’]clock)`;
const NAMED: Record<string, number> = { noon: 720, midday: 720, midnight: 0 };
const TIME = new RegExp(
  String.raw`(?<![\p{L}\p{N}\p{Sc}]|\d[.,:/])(?:${CLOCK}(${SUFFIX})?(?![.,]?\d)|(${Object.keys(NAMED).join("|")})\b)`,
  "giu",
);
/** The first time of "2 to 4 pm" leaves its suffix to the second. */
const OPENS_RANGE = new RegExp(String.raw`^(?:\s?[-–]\s?| (?:to|and|und|bis|et|à|tot|en) )${CLOCK}${SUFFIX}`, "iu");
const HALF_DAY = 720;

/** "8.15 am", "16:45", "9 Uhr", "14h30" and "noon". */
export function timesIn(text: string): TimeInText[] {
  return [...text.matchAll(TIME)].flatMap((match) => {
    const [written, hour, mark, minute = "0", suffix, half] = match;
    const range = { start: match.index, end: match.index + written.length };
    if (!hour) return { ...range, minutes: [NAMED[written.toLowerCase()] ?? 0] };
    if (!suffix && !OPENS_RANGE.test(text.slice(range.end, range.end + 24)) && (!mark || mark === ".")) return [];
    const minutes = (Number(hour) * 60 + Number(minute)) % (2 * HALF_DAY);
    const early = minutes % HALF_DAY;
    if (half) return { ...range, minutes: [/p/i.test(half) ? early + HALF_DAY : early] };
    return { ...range, minutes: /^0|1[3-9]|2\d/.test(hour) ? [minutes] : [early, early + HALF_DAY] };
  });
}
