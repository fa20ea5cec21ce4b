import { attribute, type Element, elementsOf, find, findAll } from "../../base/tree.ts";

const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

interface Level {
  start: number;
  format: string;
  /** Such as "%1.%2", where each number stands for the count at that level. */
  pattern: string;
}

interface List {
  levels: Level[];
  /** Shared by all lists of one definition, which is how Word carries numbers on. */
  counts: number[];
  /** Applied when the list is first used. */
  restarts: [level: number, start: number][];
}

const settingOf = (parent: Element | undefined, name: string): string | undefined =>
  attribute(elementsOf(parent, name)[0], "val");

function spell(count: number, format = ""): string {
  let text = String(count);
  if (count < 1 || count > 3999) return text;
  if (format.endsWith("Letter")) text = String.fromCharCode(97 + ((count - 1) % 26)).repeat(Math.ceil(count / 26));
  if (format.endsWith("Roman")) {
    let rest = count;
    text = "";
    for (const [letters, worth] of ROMAN) for (; rest >= worth; rest -= worth) text += letters;
  }
  return format.startsWith("upper") ? text.toUpperCase() : text;
}

function levelOf(level: Element): Level {
  const [start = "1", format = "decimal", pattern = ""] = ["start", "numFmt", "lvlText"].map((name) =>
    settingOf(level, name),
  );
  return { start: Number(start), format, pattern };
}

/** Works out the numbers that Word shows before paragraphs. They aren't in the text, and people ask by them. */
export class Numbering {
  private readonly lists = new Map<string | undefined, List>();
  private readonly styles: Map<string | undefined, Element>;

  constructor(numbering: Element, styles: Element) {
    this.styles = new Map(findAll(styles, "style").map((style) => [attribute(style, "styleId"), style]));
    const definitions = new Map(
      findAll(numbering, "abstractNum").map((definition) => [
        attribute(definition, "abstractNumId"),
        { levels: elementsOf(definition, "lvl").map(levelOf), counts: [] },
      ]),
    );
    for (const list of findAll(numbering, "num")) {
      const definition = definitions.get(settingOf(list, "abstractNumId"));
      const restarts = elementsOf(list, "lvlOverride")
        .map((override): [number, number] => [
          Number(attribute(override, "ilvl")),
          Number(settingOf(override, "startOverride")),
        ])
        .filter(([level, start]) => level < 9 && start >= 0);
      if (definition) this.lists.set(attribute(list, "numId"), { ...definition, restarts });
    }
  }

  /** The label of the next paragraph with these properties, or "" if it has a bullet or nothing. */
  next(properties: Element): string {
    const sources = [find(properties, "numPr")];
    let style = this.styles.get(settingOf(properties, "pStyle"));
    for (; style && sources.length < 10; style = this.styles.get(settingOf(style, "basedOn"))) {
      sources.push(find(style, "numPr"));
    }
    const inherited = (name: string): string | undefined =>
      sources.map((source) => settingOf(source, name)).find(Boolean);
    const list = this.lists.get(inherited("numId"));
    const depth = Number(inherited("ilvl") ?? 0);
    const level = list?.levels[depth];
    if (!list || !level || level.format === "bullet") return "";
    const { counts, levels, restarts } = list;
    for (const [at, start] of restarts.splice(0)) counts[at] = start - Number(at >= depth);
    counts[depth] = (counts[depth] ?? level.start - 1) + 1;
    counts.length = depth + 1;
    if (level.format === "none") return "";
    return level.pattern.replace(/%([1-9])/g, (_all, digit: string) => {
      const at = Number(digit) - 1;
      return spell(counts[at] ?? levels[at]?.start ?? 1, levels[at]?.format);
    });
  }
}
