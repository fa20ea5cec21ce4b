import { DocumentBuilder } from "../../base/builder.ts";
import { fieldsText } from "../../base/clean.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import { parseHtml } from "../../base/tree.ts";
import { addHtml } from "../html/html.ts";
import { allOf, type Component, componentsOf, DAY_OF_YEAR, NO_YEAR, type Property, valueIn } from "./components.ts";

const ENTRIES = new Set(["VEVENT", "VTODO", "VJOURNAL"]);
const MOMENT = /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)\d*(Z?))?/;
const DAY = new Intl.DateTimeFormat("en-GB", { dateStyle: "full", timeZone: "UTC" });
const WORDS: Readonly<Record<string, string>> = {
  ...{ MO: "Monday", TU: "Tuesday", WE: "Wednesday", TH: "Thursday", FR: "Friday", SA: "Saturday", SU: "Sunday" },
  ...{ HOURLY: "hour", DAILY: "day", WEEKLY: "week", MONTHLY: "month", YEARLY: "year" },
  ...{ W: "week", D: "day", H: "hour", M: "minute", S: "second" },
};
const PLACES = ["first", "second", "third", "fourth", "fifth"];

const counted = (count: string, unit = ""): string => `${count} ${WORDS[unit] ?? unit}${count === "1" ? "" : "s"}`;

/** Shows a date or a time as the file writes it. */
type ShowMoment = (raw: string, zone?: string, daysEarlier?: number) => string;

function clockIn(timeZone: string): Intl.DateTimeFormat | undefined {
  try {
    // Swedish writes a moment as 2025-03-04 19:00.
    return new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "short" });
  } catch {
    return undefined;
  }
}

/** A time in UTC is shown in the calendar's own zone, as its owner sees it. Any other stays in the zone that it names. */
function momentsIn(home: string): ShowMoment {
  const clock = home ? clockIn(home) : undefined;
  return function show(raw, zone, daysEarlier = 0): string {
    const [, year, month, day, hour, minute, utc] = MOMENT.exec(raw) ?? [];
    if (!year) return raw;
    const midnight = Date.UTC(Number(year), Number(month) - 1, Number(day) - daysEarlier);
    if (utc && clock) {
      const local = clock.format(midnight + 60_000 * (60 * Number(hour) + Number(minute)));
      return show(local.replace(" ", "T").replace(/[-:]/g, ""), home);
    }
    const date = year === NO_YEAR ? DAY_OF_YEAR.format(midnight) : DAY.format(midnight).replace(",", "");
    const named = utc ? "UTC" : zone;
    return hour ? `${date}, ${hour}:${minute}${named ? ` (${named})` : ""}` : date;
  };
}

function showPlace(place: string): string {
  const number = Number(place);
  if (number < 0) return number === -1 ? "last" : `${showPlace(String(-number))} to last`;
  return PLACES[number - 1] ?? `no. ${number}`;
}

function showRule(rule: string, showMoment: ShowMoment): string {
  const settings: Record<string, string | undefined> = Object.fromEntries(
    rule.split(";").map((pair) => pair.split("=")),
  );
  const { FREQ, INTERVAL = "1", BYDAY, BYSETPOS, COUNT, UNTIL, WKST: _weekStart, ...rest } = settings;
  if (!FREQ) return rule;
  const days = BYDAY?.split(",").map((day) => {
    const place = day.slice(0, -2);
    return `${place && `the ${showPlace(place)} `}${WORDS[day.slice(-2)] ?? day}`;
  });
  // It picks among the days that the rest of the rule gives.
  const picked = BYSETPOS && `the ${BYSETPOS.split(",").map(showPlace).join(" and ")}`;
  return [
    `every ${counted(INTERVAL, FREQ).replace(/^1 /, "")}`,
    days && (picked ? `on ${picked} ${days.join(" or ")}` : `on ${days.join(" and ")}`),
    ...Object.entries(rest).map(([name, value]) => value && `${name.toLowerCase().replace(/^by/, "by ")} ${value}`),
    picked && !days && `only ${picked} of these`,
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

function addEntry(builder: DocumentBuilder, entry: Component, showMoment: ShowMoment): void {
  const moments = (name: string): string =>
    allOf(entry, name)
      .flatMap(({ raw, parameters }) =>
        // A whole day's event is stored as ending on the day after.
        raw
          .split(",")
          .map((each) => showMoment(each, parameters.get("TZID"), Number(name === "DTEND" && each.length === 8))),
      )
      .join(" and ");
  const [summary, status] = [valueIn(entry, "SUMMARY"), valueIn(entry, "STATUS").toLowerCase()];
  const [start, end] = [moments("DTSTART"), moments("DTEND")];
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
      ["Due", moments("DUE")],
      ["Repeats", showRule(valueIn(entry, "RRULE"), showMoment)],
      ["Also on", moments("RDATE")],
      ["Except", moments("EXDATE")],
      ["In place of", moments("RECURRENCE-ID")],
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
  let showMoment = momentsIn("");
  for (const component of componentsOf(text)) {
    if (component.name === "VCALENDAR") showMoment = momentsIn(valueIn(component, "X-WR-TIMEZONE").trim());
    builder.title ||= valueIn(component, "X-WR-CALNAME");
    if (ENTRIES.has(component.name)) addEntry(builder, component, showMoment);
  }
  builder.titleFromHeading();
  return builder.finish("ics");
});
