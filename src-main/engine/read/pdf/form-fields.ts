import type { PDFPageProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { TextItem } from "pdfjs-dist/types/src/display/api.js";

import { FILLED_IN } from "./layout/geometry.ts";

const USUAL_SIZE = 10;
const LETTER_WIDTH = 0.45;
const LINE_SPACING = 1.15;

/** What pdf.js tells about an annotation, as far as it is used here. */
interface Annotation {
  subtype?: string;
  rect: number[];
  hidden?: boolean;
  password?: boolean;
  checkBox?: boolean;
  radioButton?: boolean;
  multiLine?: boolean;
  /** One box for each letter. */
  comb?: boolean;
  /** 0 for left, 1 for centred, 2 for right. */
  textAlignment?: number | null;
  fieldType?: string;
  fieldValue?: string | string[] | null;
  exportValue?: string;
  buttonValue?: string;
  options?: { exportValue: string; displayValue: string }[];
  contentsObj?: { str: string };
  defaultAppearanceData?: { fontSize?: number };
}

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
function typeset(annotation: Annotation): TextItem[] {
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
    const transform = [size, 0, 0, size, left + 1 + indent, firstBaseline - index * LINE_SPACING * size];
    return { str, dir: "ltr", transform, width, height: size, fontName: FILLED_IN, hasEOL: false };
  });
}

/** The values of a form's fields, and notes typed on the page, as if they were printed where they stand. */
export async function filledInText(page: PDFPageProxy): Promise<TextItem[]> {
  const annotations: Annotation[] = await page.getAnnotations();
  return annotations.filter(shownValue).flatMap(typeset);
}
