import { DocumentBuilder } from "../../base/builder.ts";
import { fieldsText } from "../../base/clean.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import { parseHtml } from "../../base/tree.ts";
import { addHtml } from "../html/html.ts";
import { allOf, type Component, componentsOf, type Property, valueIn } from "./components.ts";

const ENTRIES = new Set(["VEVENT", "VTODO", "VJOURNAL"]);
const MOMENT = /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)\d*(Z?))?/;
const DAY = new Intl.DateTimeFormat("en-GB", { dateStyle: "full", timeZone: "UTC" });
const WORDS: Readonly<Record<string, string>> = {
  ...{ MO: "Monday", TU: "Tuesday", WE: "Wednesday", TH: "Thursday", FR: "Friday", SA: "Saturday", SU: "Sunday" },
  ...{ HOURLY: "hour", DAILY: "day", WEEKLY: "week", MONTHLY: "month", YEARLY: "year" },
  ...{ W: "week", D: "day", H: "hour", M: "minute", S: "second" },
};
const PLACES: Readonly<Record<string, string>> = {
  1: "first",
  2: "second",
  3: "third",
  4: "fourth",
  5: "fifth",
  "-1": "last",
};

const counted = (count: string, unit = ""): string => `${count} ${WORDS[unit] ?? unit}${count === "1" ? "" : "s"}`;

/** In the zone that the file names: converting would need rules that it may not hold. */
function showMoment(raw: string, zone?: string, daysEarlier = 0): string {
  const [, year, month, day, hour, minute, utc] = MOMENT.exec(raw) ?? [];
  if (!year) return raw;
  const date = DAY.format(Date.UTC(Number(year), Number(month) - 1, Number(day) - daysEarlier)).replace(",", "");
  const named = utc ? "UTC" : zone;
  return hour ? `${date}, ${hour}:${minute}${named ? ` (${named})` : ""}` : date;
}

function moments(entry: Component, name: string): string {
  const show = ({ raw, parameters }: Property): string[] =>
    // A whole day's event is stored as ending on the day after.
    raw
      .split(",")
      .map((each) => showMoment(each, parameters.get("TZID"), Number(name === "DTEND" && each.length === 8)));
  return allOf(entry, name).flatMap(show).join(" and ");
}

function showRule(rule: string): string {
  const settings: Record<string, string | undefined> = Object.fromEntries(
    rule.split(";").map((pair) => pair.split("=")),
  );
  const { FREQ, INTERVAL = "1", BYDAY, COUNT, UNTIL, WKST: _weekStart, ...rest } = settings;
  if (!FREQ) return rule;
  const days = BYDAY?.split(",").map((day) => {
    const place = day.slice(0, -2).replace("+", "");
    return `${place && `the ${PLACES[place] ?? place} `}${WORDS[day.slice(-2)] ?? day}`;
  });
  return [
    `every ${counted(INTERVAL, FREQ).replace(/^1 /, "")}`,
    days && `on ${days.join(" and ")}`,
    ...Object.entries(rest).map(([name, value]) => value && `${name.toLowerCase().replace(/^by/, "by ")} ${value}`),
    COUNT && counted(COUNT, "time"),
    UNTIL && `until ${showMoment(UNTIL)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function people(entry: Component, name: string): string {
  const show = ({ raw, parameters }: Property): string => {
    const [address, called] = [raw.replace(/^mailto:/i, ""), parameters.get("CN")];
    const declined = parameters.get("PARTSTAT")?.toUpperCase() === "DECLINED" ? " (declined)" : "";
    return (called && called !== address ? `${called} <${address}>` : address) + declined;
  };
  return allOf(entry, name).map(show).join(", ");
}

function addEntry(builder: DocumentBuilder, entry: Component): void {
  const [summary, status] = [valueIn(entry, "SUMMARY"), valueIn(entry, "STATUS").toLowerCase()];
  const [start, end] = [moments(entry, "DTSTART"), moments(entry, "DTEND")];
  const lasts = [...valueIn(entry, "DURATION").matchAll(/([1-9]\d*)([WDHMS])/g)].map(([, count = "", unit]) =>
    counted(count, unit),
  );
  builder.heading(1, summary);
  builder.add(
    "paragraph",
    fieldsText([
      [entry.name === "VTODO" ? "Task" : "Event", summary],
      ["Status", status === "confirmed" ? "" : status],
      ["When", end && end !== start ? `${start} to ${end}` : start],
      ["Lasts", lasts.join(" ")],
      ["Due", moments(entry, "DUE")],
      ["Repeats", showRule(valueIn(entry, "RRULE"))],
      ["Also on", moments(entry, "RDATE")],
      ["Except", moments(entry, "EXDATE")],
      ["In place of", moments(entry, "RECURRENCE-ID")],
      ["Where", valueIn(entry, "LOCATION")],
      ["Organiser", people(entry, "ORGANIZER")],
      ["Invited", people(entry, "ATTENDEE")],
      ["Link", valueIn(entry, "URL")],
    ]),
  );
  const description = valueIn(entry, "DESCRIPTION");
  if (/<(?:br|p|a|b|ul)[\s/>]/i.test(description)) addHtml(builder, parseHtml(description), 1);
  else for (const line of description.split("\n")) builder.add("paragraph", line);
}

/** iCalendar. A repeating event is given with its rule, and not once for each time. */
export const read: FormatModule["read"] = ofText((text, options) => {
  const builder = new DocumentBuilder(options);
  for (const component of componentsOf(text)) {
    builder.title ||= valueIn(component, "X-WR-CALNAME");
    if (ENTRIES.has(component.name)) addEntry(builder, component);
  }
  builder.titleFromHeading();
  return builder.finish("ics");
});
