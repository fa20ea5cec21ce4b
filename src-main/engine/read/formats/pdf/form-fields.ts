import { FILLED_IN } from "../../layout/geometry.ts";
import type { Annotation } from "./annotation.ts";
import { pointAt } from "./paint/paths.ts";
import type { Matrix, Stroke } from "./paint/types.ts";

const USUAL_SIZE = 10;
const LETTER_WIDTH = 0.45;
const LINE_SPACING = 1.15;

function shownValue(annotation: Annotation): string {
  const { subtype, fieldType, fieldValue, options } = annotation;
  if (subtype === "FreeText") return annotation.contentsObj?.str ?? "";
  if (subtype !== "Widget" || annotation.hidden || annotation.password) return "";
  if (annotation.checkBox || annotation.radioButton) {
    const ticked =
      fieldValue && fieldValue !== "Off" && fieldValue === (annotation.exportValue ?? annotation.buttonValue);
    return ticked ? "☒" : "☐";
  }
  if (fieldType !== "Tx" && fieldType !== "Ch") return "";
  const values = [fieldValue ?? []].flat();
  return values.map((value) => options?.find((each) => each.exportValue === value)?.displayValue ?? value).join(", ");
}

/** Sets a value in its field roughly as a viewer does. What would not fit is set smaller, so that it stays inside. */
function typeset(annotation: Annotation, view: Matrix): Stroke[] {
  const value = shownValue(annotation).trim();
  const [left = 0, bottom = 0, right = 0, top = 0] = annotation.rect;
  const [room, height] = [Math.max(1, right - left - 2), Math.max(1, top - bottom)];
  const wanted = Math.min(annotation.defaultAppearanceData?.fontSize || USUAL_SIZE, height);
  const wraps = annotation.multiLine || annotation.subtype === "FreeText";
  const perLine = wraps ? Math.ceil(room / (LETTER_WIDTH * Math.max(1, wanted))) : value.length;
  const lines = value.match(new RegExp(String.raw`\S.{0,${perLine}}(?!\S)|\S+`, "g")) ?? [];
  const size = lines.length > 1 ? Math.min(wanted, height / (LINE_SPACING * lines.length)) : wanted;
  const firstBaseline = wraps || lines.length > 1 ? top - size : (top + bottom) / 2 - 0.3 * size;
  return lines.map((str, index) => {
    const width = annotation.comb ? room : Math.min(room, str.length * LETTER_WIDTH * wanted);
    const indent = ((room - width) * (annotation.textAlignment ?? 0)) / 2;
    const { left: x, top: y } = pointAt(view, left + 1 + indent, firstBaseline - index * LINE_SPACING * size);
    const unit = Math.hypot(view[0], view[1]);
    const line = { x, y, dx: view[0] / unit, dy: view[1] / unit, length: width * unit, size: size * unit };
    // As one glyph, since it is in the order of reading already.
    return {
      ...line,
      face: FILLED_IN,
      isVertical: false,
      ink: "mixed",
      glyphs: [str],
      offsets: [0],
      strings: 1,
      above: 0,
    };
  });
}

/** The values of a form's fields, and notes typed on the page, as if they were printed where they stand. */
export function filledInText(annotations: readonly Annotation[], view: Matrix): Stroke[] {
  return annotations.filter(shownValue).flatMap((annotation) => typeset(annotation, view));
}
