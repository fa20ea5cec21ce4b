import { splitLines } from "../../base/clean.ts";
import { decodeAs, isKnownEncoding } from "../../base/code-pages.ts";

export interface Property {
  /** In capitals, as are the names of its parameters. */
  name: string;
  parameters: Map<string, string>;
  /** Still escaped, since some values are divided by semicolons. */
  raw: string;
}

/** An event, a contact, or what holds them. */
export interface Component {
  name: string;
  properties: Property[];
}

/** What Apple writes for a birthday whose year is not known. */
export const NO_YEAR = "1604";
export const DAY_OF_YEAR = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "long", timeZone: "UTC" });

const LINE = /^(?:[\w-]+\.)?([\w-]+)((?:;(?:[^":]|"[^"]*")*)?):(.*)$/s;
const IS_QUOTED_PRINTABLE = /^[^:]{0,200}QUOTED-PRINTABLE/i;

/** A line goes on after a space, or in vCard 2.1 after an equals sign. */
function unfold(text: string): string[] {
  const lines: string[][] = [];
  for (const line of splitLines(text)) {
    const open = lines.at(-1);
    if (open?.at(-1)?.endsWith("=") && IS_QUOTED_PRINTABLE.test(open[0] ?? ""))
      open.push((open.pop() ?? "").slice(0, -1), line);
    else if (open && /^[ \t]/.test(line)) open.push(line.slice(1));
    else lines.push([line]);
  }
  return lines.map((pieces) => pieces.join(""));
}

function toProperty(line: string): Property | undefined {
  const [, name, settings = "", value = ""] = LINE.exec(line) ?? [];
  if (!name) return undefined;
  const parameters = new Map<string, string>();
  // vCard 2.1 gives a type without saying TYPE.
  for (const [, given = "TYPE", setting = ""] of settings.matchAll(/;(?:([\w-]+)=)?("[^"]*"|[^;]*)/g)) {
    const key = given.toUpperCase();
    parameters.set(key, [parameters.get(key) ?? [], setting.replaceAll('"', "")].flat().join(","));
  }
  const charset = parameters.get("CHARSET")?.toLowerCase() ?? "";
  const decode = (run: string): string => {
    const bytes = Buffer.from(run.replaceAll("=", ""), "hex");
    return decodeAs(bytes, isKnownEncoding(charset) ? charset : "utf-8");
  };
  const raw = IS_QUOTED_PRINTABLE.test(line) ? value.replace(/(?:=[\da-f]{2})+/gi, decode) : value;
  return { name: name.toUpperCase(), parameters, raw };
}

/** The components of an ICS or VCF file, in the order in which they begin. A line that makes no sense is passed over. */
export function componentsOf(text: string): Component[] {
  const [all, open]: [Component[], Component[]] = [[], []];
  for (const property of unfold(text).map(toProperty)) {
    if (property?.name === "BEGIN") {
      const component = { name: property.raw.trim().toUpperCase(), properties: [] };
      all.push(component);
      open.push(component);
    } else if (property?.name === "END") open.pop();
    else if (property) open.at(-1)?.properties.push(property);
  }
  return all;
}

export const unescaped = (raw: string): string =>
  raw.replace(/\\(.)/g, (_all, escaped: string) => (/n/i.test(escaped) ? "\n" : escaped));

export const allOf = ({ properties }: Component, name: string): Property[] =>
  properties.filter((property) => property.name === name);

export const valueIn = (component: Component, name: string): string => unescaped(allOf(component, name)[0]?.raw ?? "");
