import type { PDFPageProxy } from "pdfjs-dist/legacy/build/pdf.mjs";

/** A scan may carry this much real text: a page number, a court's stamp, the scanner's name. */
const MOST_CHARACTERS_ON_A_SCAN = 200;
/** Text that was turned into outlines takes at least a shape for each word or line. */
const FEWEST_SHAPES_FOR_TEXT = 5;

/**
 * Whether a page may show words that its text lacks. It does not wait for pictures to be decoded: a picture is
 * a unit square, so the area that the page scales that square to is the picture's.
 */
export async function needsOcr(page: PDFPageProxy, characters: number): Promise<boolean> {
  if (characters > MOST_CHARACTERS_ON_A_SCAN) return false;
  const { AnnotationMode, OPS } = await import("pdfjs-dist/legacy/build/pdf.mjs");
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  const { width, height } = page.getViewport({ scale: 1 });
  const saved: number[] = [];
  let [unitArea, pictureArea, shapes] = [1, 0, 0];
  const scaleBy = ([a = 1, b = 0, c = 0, d = 1]: Iterable<number>): void => {
    unitArea *= Math.abs(a * d - b * c);
    if (unitArea > 400) pictureArea += unitArea;
  };
  for (const [index, operator] of fnArray.entries()) {
    if (operator === OPS.save || operator === OPS.paintFormXObjectBegin) saved.push(unitArea);
    if (operator === OPS.restore || operator === OPS.paintFormXObjectEnd) unitArea = saved.pop() ?? 1;
    if (operator === OPS.transform) scaleBy(argsArray[index]);
    if (operator === OPS.paintFormXObjectBegin) scaleBy(argsArray[index][0] ?? []);
    if (operator === OPS.constructPath) shapes++;
    if (operator === OPS.showText && /\S/.test(argsArray[index][0][0]?.unicode ?? "")) shapes++;
  }
  if (characters > 0) return pictureArea > 0.5 * width * height;
  return pictureArea > 0 || shapes >= FEWEST_SHAPES_FOR_TEXT;
}
