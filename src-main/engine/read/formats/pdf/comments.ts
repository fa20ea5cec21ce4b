import { cleanText } from "../../base/clean.ts";
import type { Box } from "../../layout/geometry.ts";
import type { Annotation } from "./annotation.ts";
import { boxAt } from "./paint/paths.ts";
import type { Matrix, Rule } from "./paint/types.ts";

/** A pop-up repeats its comment, and typed notes and fields are read as part of the page. */
const NO_COMMENTS = new Set(["Popup", "FreeText", "Widget", "Link", "Watermark", "PrinterMark"]);

export interface Comment {
  text: string;
  box: Box;
}

export function commentsOf(annotations: readonly Annotation[], view: Matrix): Comment[] {
  return annotations.flatMap(({ subtype = "", rect, titleObj, contentsObj, richText }) => {
    const [author, text] = [cleanText(titleObj?.str ?? ""), cleanText(contentsObj?.str || (richText?.str ?? ""))];
    if (!text || NO_COMMENTS.has(subtype)) return [];
    return { text: `Comment${author && ` by ${author}`}: ${text}`, box: boxAt(view, rect) };
  });
}

/** The lines with which a reviewer has struck text out. */
export function strikeOuts(annotations: readonly Annotation[], view: Matrix): Rule[] {
  return annotations.flatMap(({ subtype, quadPoints }) =>
    Array.from({ length: subtype === "StrikeOut" ? (quadPoints?.length ?? 0) / 8 : 0 }, (_, line) => {
      const [left = 0, top = 0, right = 0, , , bottom = 0] = Array.from(quadPoints ?? []).slice(8 * line);
      const height = bottom + 0.47 * (top - bottom);
      return { ...boxAt(view, [left, height, right, height]), ink: "mixed" };
    }),
  );
}
