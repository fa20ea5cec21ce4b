import type { PDFPageProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { TextItem } from "pdfjs-dist/types/src/display/api.js";

import { FILLED_IN } from "./layout/geometry.ts";

const USUAL_SIZE = 10;
const LETTER_WIDTH = 0.5;

/** What pdf.js tells about an annotation, as far as it is used here. */
interface Annotation {
  subtype?: string;
  rect: number[];
  hidden?: boolean;
  password?: boolean;
  checkBox?: boolean;
  radioButton?: boolean;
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

/** The values of a form's fields, and notes typed on the page, as if they were printed where they stand. */
export async function filledInText(page: PDFPageProxy): Promise<TextItem[]> {
  const annotations: Annotation[] = await page.getAnnotations();
  return annotations.flatMap((annotation): TextItem[] => {
    const str = shownValue(annotation).replace(/\s+/g, " ").trim();
    if (!str) return [];
    const [left = 0, bottom = 0, right = 0, top = 0] = annotation.rect;
    const size = Math.min(annotation.defaultAppearanceData?.fontSize || USUAL_SIZE, Math.max(1, top - bottom));
    const baseline = Math.max((top + bottom) / 2 - 0.3 * size, top - 1.6 * size);
    const width = Math.min(right - left, str.length * LETTER_WIDTH * size);
    const transform = [size, 0, 0, size, left + 1, baseline];
    return [{ str, dir: "ltr", transform, width, height: size, fontName: FILLED_IN, hasEOL: false }];
  });
}
