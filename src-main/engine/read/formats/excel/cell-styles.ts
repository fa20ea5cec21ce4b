import { isPlain, type StyledRun, type TextStyle } from "../../base/text-style.ts";

const [STRUCK, SUPERSCRIPT] = [8, 1];

/** Where a string changes its font: pairs of a character's place and a font's number, of two bytes each. */
export type FontChanges = Buffer;

/** The cells of a binary workbook that have struck or raised text, or a symbol font. XLS and XLSB differ only in how they pack this. */
export class CellStyles {
  readonly #fonts: TextStyle[] = [];
  /** The font of each cell format. */
  readonly #formats: number[] = [];
  readonly #runs = new Map<string, StyledRun[]>();

  /** Without such a font, no cell needs looking at. */
  get hasStyledFont(): boolean {
    return !this.#fonts.every(isPlain);
  }

  /** Returns how many there are. */
  addFont(flags: number, script: number, font?: string): number {
    return this.#fonts.push({ isStruck: (flags & STRUCK) !== 0, isRaised: script === SUPERSCRIPT, font });
  }

  addFormat(font: number): void {
    this.#formats.push(font);
  }

  addCell(place: [sheet: number, row: number, column: number], format: number, changes?: FontChanges): void {
    // A cell that is raised as a whole has no figure to run into.
    const { isStruck, font } = this.#fonts[this.#formats[format] ?? 0] ?? {};
    if (isPlain({ isStruck, font }) && !changes) return;
    const runs: StyledRun[] = [{ isStruck, font, start: 0, end: Number.POSITIVE_INFINITY }];
    for (let at = 0; changes && at + 4 <= changes.length; at += 4) {
      const start = changes.readUInt16LE(at);
      (runs.at(-1) as StyledRun).end = start;
      runs.push({ ...this.#fonts[changes.readUInt16LE(at + 2)], start, end: Number.POSITIVE_INFINITY });
    }
    if (!runs.every(isPlain)) this.#runs.set(place.join(), runs);
  }

  /** All three count from 0. */
  runsAt(sheet: number, row: number, column: number): StyledRun[] | undefined {
    return this.#runs.size > 0 ? this.#runs.get([sheet, row, column].join()) : undefined;
  }
}
