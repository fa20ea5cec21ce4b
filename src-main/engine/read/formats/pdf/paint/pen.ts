import { addTo } from "../../../../support/lists.ts";
import type { Box } from "../../../layout/geometry.ts";
import { type Ink, type Matrix, multiply, type Stroke } from "./types.ts";

/** In ems: the gaps that are a space between words, and how far a glyph may step back or aside within one stroke. */
const [NARROWEST_SPACE, NARROWEST_TYPED_SPACE, WIDEST_SPACE] = [0.102, 0.03, 0.6];
const [FURTHEST_BACK, FURTHEST_ASIDE] = [0.2, 0.2];
const BLANK = /^[\s\p{Cf}]*$/u;
const MARK = /^\p{Mn}/u;

/** What pdf.js tells about a font and a glyph, as far as it is used here. */
export interface Font {
  loadedName: string;
  vertical?: boolean;
  isType3Font?: boolean;
  fontMatrix?: number[];
  bbox?: number[];
}

export interface Glyph {
  unicode: string;
  width: number;
  vmetric?: number[];
  isSpace?: boolean;
}

export interface TextState {
  font?: Font;
  fontSize: number;
  charSpacing: number;
  wordSpacing: number;
  stretch: number;
  rise: number;
}

/** A font that is drawn as pictures has units of its own, so its size is that of its glyphs. */
function heightOf({ isType3Font, bbox = [], fontMatrix = [] }: Font, fontSize: number): number {
  const own = Math.abs(((bbox[3] ?? 0) - (bbox[1] ?? 0)) * (fontMatrix[3] ?? 0));
  return Math.abs(fontSize) * (isType3Font && fontSize <= 1 && fontMatrix[0] !== 0.001 && own > 0 ? own : 1);
}

/** Joins the glyphs of a page into strokes, as they are drawn. */
export class Pen {
  readonly strokes: Stroke[] = [];
  #open?: Stroke;
  #isAfterSpace = false;
  readonly #overprinted = new Set<Stroke>();
  /** Of overprinted strokes: the spaces that were typed. */
  readonly #typedSpaces = new Map<Stroke, number[]>();

  /** Returns the text matrix, moved on past the glyphs. Those outside `clip` are not shown. */
  write(
    glyphs: readonly (Glyph | number | null)[],
    state: TextState,
    toPage: Matrix,
    textMatrix: Matrix,
    paint: { ink: Ink; clip: Box; above: number },
  ): Matrix {
    const { font, fontSize, charSpacing, wordSpacing, stretch, rise } = state;
    if (!font) return textMatrix;
    const [a, b, c, d, e, f] = multiply(toPage, textMatrix);
    const isVertical = Boolean(font.vertical);
    // One unit of advance, on the page.
    const [stepX, stepY] = isVertical ? [-c, -d] : [a * stretch, b * stretch];
    const unit = Math.hypot(stepX, stepY) * Math.sign(fontSize);
    const size = Math.hypot(c, d) * heightOf(font, fontSize);
    const [dx, dy] = [stepX / unit, stepY / unit];
    const scale = (font.fontMatrix?.[0] ?? 0.001) * fontSize;
    const { ink, clip, above } = paint;
    const face = font.loadedName;
    const isDrawn = size > 0 && Number.isFinite(size + dx + dy + e + f);
    const last = this.#open;
    const goesOn =
      last?.face === face &&
      last.ink === ink &&
      last.above === above &&
      Math.abs(last.size - size) < 0.01 * size &&
      last.dx * dx + last.dy * dy > 0.999;
    if (!goesOn) this.#open = undefined;
    else last.strings++;
    let advance = 0;
    for (const glyph of glyphs) {
      if (typeof glyph === "number") advance += ((isVertical ? glyph : -glyph) * fontSize) / 1000;
      if (!glyph || typeof glyph === "number") continue;
      const width = (isVertical ? -(glyph.vmetric?.[0] ?? -glyph.width) : glyph.width) * scale;
      const x = e + c * rise + stepX * advance;
      const y = f + d * rise + stepY * advance;
      advance += width + charSpacing + (glyph.isSpace ? wordSpacing : 0);
      // Some fonts give a space as a part of a glyph.
      const text = glyph.unicode.length > 1 ? glyph.unicode.trim() || " " : glyph.unicode;
      const isPlain = text > " " && text < "\x7f";
      if (!isPlain && (text === " " || (text !== "\u00ad" && BLANK.test(text)))) this.#isAfterSpace ||= /\s/.test(text);
      else if (!isPlain && this.#open && MARK.test(text)) this.#put(this.#open, text, this.#open.length, 0);
      else if (
        isDrawn &&
        x > clip.left - size &&
        x < clip.right + 0.2 * size &&
        y > clip.top - 0.2 * size &&
        y < clip.bottom + size
      ) {
        if (!this.#continues(text, x, y, width * unit)) {
          this.#open = {
            x,
            y,
            dx,
            dy,
            length: width * unit,
            size,
            face,
            isVertical,
            ink,
            glyphs: [text],
            offsets: [0],
            strings: 1,
            above,
          };
          this.strokes.push(this.#open);
        }
        this.#isAfterSpace = false;
      }
    }
    return multiply(textMatrix, isVertical ? [1, 0, 0, 1, 0, -advance] : [1, 0, 0, 1, advance * stretch, 0]);
  }

  /** Overprinted letters are placed one by one, and unevenly. Where their spaces are typed, no other gap is one. */
  lift(): void {
    for (const [stroke, typed] of this.#typedSpaces) {
      const { glyphs, offsets } = stroke;
      const isKept = (_: unknown, at: number): boolean => glyphs[at] !== " " || typed.includes(at);
      Object.assign(stroke, { glyphs: glyphs.filter(isKept), offsets: offsets.filter(isKept) });
    }
  }

  /** Adds a glyph to the open stroke, if that is where it stands. */
  #continues(text: string, x: number, y: number, width: number): boolean {
    const stroke = this.#open;
    if (!stroke) return false;
    const { dx, dy, size, length, glyphs, offsets } = stroke;
    const along = (x - stroke.x) * dx + (y - stroke.y) * dy;
    if (Math.abs((y - stroke.y) * dx - (x - stroke.x) * dy) > FURTHEST_ASIDE * size) return false;
    // Some programs make bold type by printing each letter again, a hair away.
    if (text === glyphs[glyphs.length - 1] && Math.abs(along - (offsets[offsets.length - 1] ?? 0)) < 0.3 * width) {
      this.#overprinted.add(stroke);
      return true;
    }
    const gap = (along - length) / size;
    if (gap < -FURTHEST_BACK || gap > WIDEST_SPACE) return false;
    if (gap > (this.#isAfterSpace ? NARROWEST_TYPED_SPACE : NARROWEST_SPACE)) {
      if (this.#isAfterSpace && this.#overprinted.has(stroke)) addTo(this.#typedSpaces, stroke, glyphs.length);
      this.#put(stroke, " ", length, 0);
    }
    this.#put(stroke, text, along, width);
    return true;
  }

  #put(stroke: Stroke, text: string, along: number, width: number): void {
    stroke.glyphs.push(text);
    stroke.offsets.push(along);
    stroke.length = along + width;
  }
}
