import { DocumentBuilder } from "../../base/builder.ts";
import { fieldsText } from "../../base/clean.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import {
  allOf,
  type Component,
  componentsOf,
  DAY_OF_YEAR,
  NO_YEAR,
  type Property,
  unescaped,
  valueIn,
} from "./components.ts";

/** Photos, keys, sounds and each program's own fields are left out. */
const LABELS = new Map(
  Object.entries({
    ...{ NICKNAME: "Nickname", ORG: "Organisation", TITLE: "Title", ROLE: "Role", TEL: "Phone", EMAIL: "Email" },
    ...{ ADR: "Address", URL: "Website", IMPP: "Messaging", BDAY: "Birthday", ANNIVERSARY: "Anniversary" },
    ...{ CATEGORIES: "Groups", RELATED: "Related", "X-ABRELATEDNAMES": "Related" },
  }),
);
const KINDS = /\b(?:home|work|cell|fax|pager)\b/g;

const partsOf = (raw: string): string[] => raw.split(/(?<!\\);/).map((part) => unescaped(part).trim());

function showDay(value: string): string {
  const [, year, month, day] = /^(\d{4}|-)-?(\d\d)-?(\d\d)/.exec(value) ?? [];
  if (!year) return value;
  const hasYear = year !== NO_YEAR && year !== "-";
  return hasYear ? `${year}-${month}-${day}` : DAY_OF_YEAR.format(Date.UTC(2000, Number(month) - 1, Number(day)));
}

function fieldOf({ name, parameters, raw }: Property): [string, string][] {
  const label = LABELS.get(name);
  if (!label) return [];
  const kinds = parameters.get("TYPE")?.toLowerCase().match(KINDS)?.join(" ").replace("cell", "mobile");
  const value = partsOf(raw.replace(/^(?:tel|mailto):/i, ""))
    .filter(Boolean)
    .join(", ");
  const isDay = name === "BDAY" || name === "ANNIVERSARY";
  return [[kinds ? `${label} (${kinds})` : label, isDay ? showDay(value) : value]];
}

function nameOf(contact: Component): string {
  const [family, given, middle, prefix, suffix] = partsOf(allOf(contact, "N")[0]?.raw ?? "");
  return valueIn(contact, "FN") || [prefix, given, middle, family, suffix].filter(Boolean).join(" ");
}

/** vCard 2.1, 3 and 4. */
export const read: FormatModule["read"] = ofText((text, options) => {
  const builder = new DocumentBuilder(options);
  for (const contact of componentsOf(text)) {
    const name = nameOf(contact);
    builder.heading(1, name);
    builder.add("paragraph", fieldsText([["Name", name], ...contact.properties.flatMap(fieldOf)]));
    for (const { raw } of allOf(contact, "NOTE")) builder.add("paragraph", unescaped(raw));
  }
  builder.titleFromHeading();
  return builder.finish("vcf");
});
