import type { TextStyle } from "../../base/text-style.ts";
import { type Properties, propertiesIn } from "./doc-properties.ts";

const CODE = { struck: 0x837, hidden: 0x83c, position: 0x2a48, doublyStruck: 0x2a53, characterStyle: 0x4a30 };
const [FOR_PARAGRAPHS, FOR_CHARACTERS] = [1, 2];
const [RAISED, AS_STYLE] = [1, 0x80];
const DEEPEST = 20;

interface Style {
  base: number;
  properties: Properties;
}

function styleIn(record: Buffer, headSize: number): Style | undefined {
  if (record.length < headSize + 2) return undefined;
  const [kind, base] = [record.readUInt16LE(2) & 15, record.readUInt16LE(2) >> 4];
  // After its name come its paragraphs' properties, if it has any, and then its characters'.
  let at = headSize + 4 + 2 * record.readUInt16LE(headSize);
  if (kind === FOR_PARAGRAPHS && at + 2 <= record.length) at += 2 + ((record.readUInt16LE(at) + 1) & ~1);
  if ((kind !== FOR_PARAGRAPHS && kind !== FOR_CHARACTERS) || at + 2 > record.length) return undefined;
  return { base, properties: propertiesIn(record.subarray(at + 2, at + 2 + record.readUInt16LE(at))) };
}

/** A switch is off or on, or else the same as in the style beneath it, or the opposite. */
function over(beneath: TextStyle, properties: Properties): TextStyle {
  const isOn = (code: number, before = false): boolean => {
    const value = properties.get(code) ?? AS_STYLE;
    return (value >= AS_STYLE && before) !== ((value & 1) === 1);
  };
  return {
    isStruck: isOn(CODE.struck, beneath.isStruck) || isOn(CODE.doublyStruck),
    isHidden: isOn(CODE.hidden, beneath.isHidden),
    isRaised: properties.has(CODE.position) ? properties.get(CODE.position) === RAISED : Boolean(beneath.isRaised),
  };
}

export class StyleSheet {
  readonly #styles: (Style | undefined)[] = [];

  constructor(part: Buffer) {
    if (part.length < 6) return;
    for (let at = 2 + part.readUInt16LE(0); at + 2 <= part.length; at += 2 + part.readUInt16LE(at))
      this.#styles.push(styleIn(part.subarray(at + 2, at + 2 + part.readUInt16LE(at)), part.readUInt16LE(4)));
  }

  /** How characters with these properties are set in a paragraph of that style. */
  textStyle(paragraphStyle: number, properties: Properties): TextStyle {
    const layers = [
      ...this.#lineage(paragraphStyle),
      ...this.#lineage(properties.get(CODE.characterStyle)),
      properties,
    ];
    return layers.reduce(over, {});
  }

  #lineage(number: number | undefined, depth = 0): Properties[] {
    const style = number === undefined || depth > DEEPEST ? undefined : this.#styles[number];
    return style ? [...this.#lineage(style.base, depth + 1), style.properties] : [];
  }
}
