import { AnnotationMode, OPS, type PDFPageProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import { type Box, enclose, heightOf, widthOf } from "../../../layout/geometry.ts";
import type { Shape } from "../../../layout/illustrations.ts";
import { boxAt, figuresOf, intersect } from "./paths.ts";
import { type Font, Pen, type TextState } from "./pen.ts";
import { type Ink, type Matrix, multiply, type Painting } from "./types.ts";

const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
const FILLS = new Set([
  OPS.fill,
  OPS.eoFill,
  OPS.fillStroke,
  OPS.eoFillStroke,
  OPS.closeFillStroke,
  OPS.closeEOFillStroke,
]);
const ONLY_FILLS = new Set([OPS.fill, OPS.eoFill]);
const [FILLED, OUTLINED, UNPAINTED] = [0, 1, 3];
const WHITE = "#ffffff";
/** In points. */
const THICKEST_RULE = 2.5;
const SMALLEST_PICTURE = 30;
/** A page with more is a map or a plan, and the rest are not looked at one by one. */
const MOST_SHAPES = 6000;

/** Whether a layer that can be switched off is on. */
export type IsShown = (layer: unknown) => boolean;

interface State extends TextState {
  toPage: Matrix;
  fill: Ink;
  stroke: Ink;
  opacity: number;
  /** Whether a mask, a blend or a shaped clip keeps paint from simply covering what lies below. */
  blends: boolean;
  clip: Box;
  leading: number;
  textMode: number;
}

// biome-ignore lint/suspicious/noExplicitAny: each of pdf.js's operators has arguments of its own, and none is typed
type Arguments = any[];

/** Follows a page's operators, and notes what they would paint. */
class Painter {
  readonly #pen = new Pen();
  readonly #painting: Painting = {
    strokes: this.#pen.strokes,
    areas: [],
    rules: [],
    pictures: [],
    shapes: [],
    paths: 0,
  };
  readonly #fonts: ReadonlyMap<string, Font>;
  readonly #isShown: IsShown;
  readonly #saved: State[] = [];
  /** For each marked stretch and group that is open, whether it shows. */
  readonly #shown: boolean[] = [];
  #state: State;
  #lineMatrix = IDENTITY;
  #textMatrix = IDENTITY;
  #willClip = false;
  #unusedScale?: Box;

  constructor(toPage: Matrix, clip: Box, fonts: ReadonlyMap<string, Font>, isShown: IsShown) {
    const text = { fontSize: 0, charSpacing: 0, wordSpacing: 0, stretch: 1, rise: 0, leading: 0, textMode: FILLED };
    this.#state = { ...text, toPage, clip, fill: "#000000", stroke: "#000000", opacity: 1, blends: false };
    [this.#fonts, this.#isShown] = [fonts, isShown];
  }

  follow(operator: number, args: Arguments): void {
    if (operator === OPS.showText) this.#write(args[0]);
    else if (operator === OPS.constructPath) this.#paintPath(args[0], args[1][0]);
    else if (operator === OPS.beginText) this.#startLine(IDENTITY);
    else if (operator === OPS.setTextMatrix) this.#startLine(multiply(IDENTITY, args[0]));
    else if (operator === OPS.nextLine) this.#moveLine(0, -this.#state.leading);
    else if (operator === OPS.moveText) this.#moveLine(args[0], args[1]);
    else if (operator === OPS.setLeadingMoveText) {
      this.#state.leading = -args[1];
      this.#moveLine(args[0], args[1]);
    } else if (operator === OPS.transform) this.#transform(args);
    else if (operator === OPS.save) this.#save();
    else if (operator === OPS.paintFormXObjectBegin) this.#beginForm(args[0], args[1]);
    else if (operator === OPS.restore || operator === OPS.paintFormXObjectEnd) this.#restore();
    else if (operator === OPS.shadingFill) this.#paintArea(this.#state.clip, "mixed");
    else this.#set(operator, args);
  }

  finish(): Painting {
    this.#notePicture();
    this.#pen.lift();
    return this.#painting;
  }

  /**
   * Pictures are not decoded, so their operators are missing. But a picture is a unit square: where that square has
   * been scaled up, and nothing else is painted at that scale, there is one.
   */
  #notePicture(): void {
    const box = this.#unusedScale;
    this.#unusedScale = undefined;
    if (!box || this.#shown.includes(false)) return;
    this.#paintArea(box, "mixed");
    if (Math.max(widthOf(box), heightOf(box)) <= SMALLEST_PICTURE) return;
    this.#painting.pictures.push(intersect(box, this.#state.clip));
    this.#noteShape(box, "picture");
  }

  #noteShape(box: Box, kind: Shape["kind"]): void {
    const { shapes } = this.#painting;
    const shape = { ...intersect(box, this.#state.clip), kind };
    if (shapes.length < MOST_SHAPES && widthOf(shape) >= 0 && heightOf(shape) >= 0) shapes.push(shape);
  }

  #set(operator: number, args: Arguments): void {
    const state = this.#state;
    if (operator === OPS.setFont) [state.font, state.fontSize] = [this.#fonts.get(args[0]), args[1]];
    else if (operator === OPS.setFillRGBColor) state.fill = args[0];
    else if (operator === OPS.setStrokeRGBColor) state.stroke = args[0];
    else if (operator === OPS.setFillColorN || operator === OPS.setFillTransparent) state.fill = "mixed";
    else if (operator === OPS.setStrokeColorN || operator === OPS.setStrokeTransparent) state.stroke = "mixed";
    else if (operator === OPS.setCharSpacing) state.charSpacing = args[0];
    else if (operator === OPS.setWordSpacing) state.wordSpacing = args[0];
    else if (operator === OPS.setHScale) state.stretch = args[0] / 100;
    else if (operator === OPS.setLeading) state.leading = args[0];
    else if (operator === OPS.setTextRise) state.rise = args[0];
    else if (operator === OPS.setTextRenderingMode) state.textMode = args[0];
    else if (operator === OPS.clip || operator === OPS.eoClip) this.#willClip = true;
    else if (operator === OPS.setGState) for (const [key, value] of args[0]) this.#setByName(key, value);
    else if (operator === OPS.beginMarkedContent) this.#shown.push(true);
    else if (operator === OPS.beginMarkedContentProps)
      this.#shown.push(args[0] !== "OC" || !args[1] || this.#isShown(args[1]));
    else if (operator === OPS.beginGroup) this.#shown.push(!args[0].smask);
    else if (operator === OPS.endMarkedContent || operator === OPS.endGroup) this.#shown.pop();
  }

  #setByName(key: string, value: Arguments[0]): void {
    if (key === "Font") this.#set(OPS.setFont, value);
    else if (key === "ca") this.#state.opacity = value;
    else if ((key === "BM" && value !== "source-over") || (key === "SMask" && value)) this.#state.blends = true;
  }

  #startLine(matrix: Matrix): void {
    this.#lineMatrix = this.#textMatrix = matrix;
  }

  #moveLine(across: number, up: number): void {
    this.#startLine(multiply(this.#lineMatrix, [1, 0, 0, 1, across, up]));
  }

  #transform(by: ArrayLike<number>): void {
    const before = this.#state.toPage;
    this.#state.toPage = multiply(before, by);
    const box = boxAt(this.#state.toPage);
    const isLarge = Math.max(widthOf(box), heightOf(box)) > 8;
    // Some programs undo a picture's scale with another transform.
    if (!isLarge) this.#notePicture();
    this.#unusedScale = isLarge ? box : undefined;
  }

  #save(): void {
    this.#saved.push({ ...this.#state });
  }

  #restore(): void {
    this.#notePicture();
    this.#state = this.#saved.pop() ?? this.#state;
  }

  #beginForm(matrix: ArrayLike<number> | null, bounds: Iterable<number> | null): void {
    this.#save();
    const state = this.#state;
    // A form may reset the opacity inside, and is see-through as a whole all the same.
    state.blends ||= state.opacity < 1;
    if (matrix) this.#transform(matrix);
    if (bounds) state.clip = intersect(state.clip, boxAt(state.toPage, bounds));
  }

  #inkOf(colour: Ink): Ink {
    const { opacity, blends } = this.#state;
    return opacity === 0 ? "none" : opacity < 1 || blends ? "mixed" : colour;
  }

  #write(glyphs: Arguments): void {
    const state = this.#state;
    const { textMode, fill, stroke, clip, toPage } = state;
    const isPlain = (textMode === FILLED || fill === stroke) && textMode < UNPAINTED && !state.font?.isType3Font;
    const painted = textMode === OUTLINED ? stroke : isPlain ? this.#inkOf(fill) : "mixed";
    const ink = textMode === UNPAINTED || this.#shown.includes(false) ? "none" : painted;
    this.#unusedScale = undefined;
    this.#textMatrix = this.#pen.write(glyphs, state, toPage, this.#textMatrix, {
      ink,
      clip,
      above: this.#painting.areas.length,
    });
  }

  #paintPath(operator: number, steps: Float32Array | null): void {
    const state = this.#state;
    const figures = steps ? figuresOf(steps, state.toPage) : [];
    if (operator !== OPS.endPath && !this.#shown.includes(false)) {
      this.#unusedScale = undefined;
      this.#painting.paths++;
      for (const figure of figures) {
        const isThin = Math.min(widthOf(figure), heightOf(figure)) <= THICKEST_RULE;
        const isPanel = FILLS.has(operator) && !isThin && state.fill !== WHITE;
        if (!ONLY_FILLS.has(operator) || state.fill !== WHITE)
          this.#noteShape(figure, !figure.isSquared && !isThin ? "curve" : isPanel ? "panel" : "rule");
        if (!ONLY_FILLS.has(operator)) for (const side of figure.sides) this.#paintRule(side, state.stroke);
        if (!FILLS.has(operator)) continue;
        // Several figures in one path may cut holes into each other.
        if (!isThin)
          this.#paintArea(figure, figure.isRectangle && figures.length === 1 ? this.#inkOf(state.fill) : "mixed");
        else if (figure.sides.length >= 2) this.#paintRule(figure, this.#inkOf(state.fill));
      }
    }
    if (this.#willClip && figures.length > 0) {
      state.clip = intersect(state.clip, enclose(figures));
      state.blends ||= figures.length > 1 || !figures[0]?.isRectangle;
    }
    this.#willClip = false;
  }

  #paintRule(box: Box, ink: Ink): void {
    const { rules } = this.#painting;
    const { left, top, right, bottom } = intersect(box, this.#state.clip);
    if (
      ink !== "none" &&
      rules.length < MOST_SHAPES &&
      Math.max(right - left, bottom - top) > THICKEST_RULE &&
      Math.min(right - left, bottom - top) > -1
    )
      rules.push({ left, top, right, bottom, ink });
  }

  #paintArea(box: Box, ink: Ink): void {
    const { areas } = this.#painting;
    this.#unusedScale = undefined;
    if (ink === "none" || areas.length > MOST_SHAPES) return;
    const { left, top, right, bottom } = intersect(box, this.#state.clip);
    areas.push(
      areas.length < MOST_SHAPES
        ? { left, top, right, bottom, ink }
        : { left: 0, top: 0, right: Infinity, bottom: Infinity, ink: "mixed" },
    );
  }
}

/**
 * pdf.js's own text says nothing of colours, rules and pictures, and asking for both would take twice as long. So the
 * text, too, is taken from the operators.
 */
export async function paintingOf(page: PDFPageProxy, isShown: IsShown): Promise<Painting> {
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  // A damaged page comes as an empty one. Only asking for its text tells the two apart.
  if (fnArray.length === 0) await page.getTextContent();
  const fonts = new Map<string, Font>();
  for (const [at, operator] of fnArray.entries()) {
    const args: Arguments = argsArray[at];
    const [name] =
      operator === OPS.setFont
        ? args
        : operator === OPS.setGState
          ? (args[0].find(([key]: string[]) => key === "Font")?.[1] ?? [])
          : [];
    if (name === undefined || fonts.has(name)) continue;
    // For a font that failed to load, pdf.js keeps the reason.
    const font = await new Promise<Font | string>((resolve) => page.commonObjs.get(name, resolve));
    fonts.set(
      name,
      typeof font === "string"
        ? { loadedName: name }
        : {
            loadedName: name,
            vertical: font.vertical,
            isType3Font: font.isType3Font,
            fontMatrix: font.fontMatrix,
            bbox: font.bbox,
          },
    );
  }
  const { transform, width, height } = page.getViewport({ scale: 1 });
  const painter = new Painter(
    multiply(IDENTITY, transform),
    { left: 0, top: 0, right: width, bottom: height },
    fonts,
    isShown,
  );
  for (const [at, operator] of fnArray.entries()) painter.follow(operator, argsArray[at]);
  return painter.finish();
}
