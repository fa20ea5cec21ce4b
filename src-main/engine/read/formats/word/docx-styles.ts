import type { TextStyle } from "../../base/text-style.ts";
import { attribute, type Element, elementsOf, findAll } from "../../base/tree.ts";

const DEEPEST = 20;

/** What a run's properties say, without the keys of which they say nothing. */
export function textStyleIn(properties: Element | undefined): TextStyle {
  const valuesOf = (...names: string[]): string[] =>
    names.flatMap((name) => elementsOf(properties, name)).map((setting) => attribute(setting, "val") ?? "on");
  const [struck, hidden, [position]] = [valuesOf("strike", "dstrike"), valuesOf("vanish"), valuesOf("vertAlign")];
  const font = attribute(elementsOf(properties, "rFonts")[0], "ascii");
  const isOn = (value: string): boolean => !/^(?:0|false|off)$/.test(value);
  return {
    ...(struck.length > 0 && { isStruck: struck.some(isOn) }),
    ...(hidden.length > 0 && { isHidden: hidden.some(isOn) }),
    ...(font && { font }),
    ...(position && { isRaised: position === "superscript" }),
  };
}

/** By their ids, with what they inherit. */
export function textStylesIn(styles: Element): Map<unknown, TextStyle> {
  const byId = new Map(findAll(styles, "style").map((style) => [attribute(style, "styleId"), style]));
  function resolve(style: Element | undefined, depth = 0): TextStyle {
    if (!style || depth > DEEPEST) return {};
    const base = byId.get(attribute(elementsOf(style, "basedOn")[0], "val") ?? "");
    return { ...resolve(base, depth + 1), ...textStyleIn(elementsOf(style, "rPr")[0]) };
  }
  return new Map([...byId].map(([id, style]) => [id, resolve(style)]));
}
