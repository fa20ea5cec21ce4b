import { cutWhere, median } from "../../../support/lists.ts";
import { type Box, centreOf, heightOf, widthOf } from "../../layout/geometry.ts";
import type { Grey } from "../grey.ts";
import type { Recogniser, ScanLine, ScanWord } from "../lines.ts";
import { findMarks } from "../marks.ts";
import { findLines } from "./find-lines.ts";
import { inReadingOrder } from "./line-order.ts";
import { type Networks, openNetworks } from "./networks.ts";
import { cutOut, type Patch, wholeOf } from "./patch.ts";

/** In pixels, of a line as the recogniser takes it. */
const [HEIGHT, NARROWEST, WIDEST] = [48, 16, 6400];
/** The size of type, as a share of its line's patch. */
const EM = 0.72;
/** In close type, a space is often less likely than nothing at all. */
const LEAST_SPACE_CHANCE = 0.2;

interface Character {
  text: string;
  chance: number;
  /** In pixels, from the left of the line as it was read. */
  along: number;
}

/** The likeliest symbol at each step. One that lasts several steps is one character. */
function decode(chances: Float32Array, symbols: readonly string[], width: number): Character[] {
  const steps = chances.length / symbols.length;
  const characters: Character[] = [];
  for (let step = 0, previous = 0; step < steps; step++) {
    let [best, chance] = [0, 0];
    for (let symbol = 0, at = step * symbols.length; symbol < symbols.length && chance <= 0.5; symbol++, at++) {
      if ((chances[at] ?? 0) > chance) [best, chance] = [symbol, chances[at] ?? 0];
    }
    const last = characters.at(-1);
    // A doubtful space after a digit or a point would split a figure.
    if (
      best === 0 &&
      /\p{L}/u.test(last?.text ?? "") &&
      (chances[(step + 1) * symbols.length - 1] ?? 0) > LEAST_SPACE_CHANCE
    )
      best = symbols.length - 1;
    if (best > 0 && best !== previous)
      characters.push({ text: symbols[best] ?? "", chance, along: ((step + 0.5) / steps) * width });
    else if (best > 0 && last) last.chance = Math.max(last.chance, chance);
    previous = best;
  }
  return characters;
}

const isSpace = ({ text }: Character): boolean => text.trim() === "";

/** The recogniser passes over a letter that it doesn't know, and is no less sure of the rest. Only the ink shows it. */
function countSkipped(line: Grey, characters: readonly Character[]): number {
  const isNear = (mark: Box, { text, along }: Character): boolean =>
    Math.abs(along - centreOf(mark)) < widthOf(mark) / 2 + (/\p{Lo}/u.test(text) ? 0.5 : 0.08) * HEIGHT;
  const read = characters.filter((character) => !isSpace(character));
  return findMarks(line)
    .filter((mark) => mark.top < HEIGHT / 2 && mark.bottom > HEIGHT / 2 && heightOf(mark) > 0.25 * HEIGHT)
    .filter((mark) => widthOf(mark) > 0.2 * HEIGHT && !read.some((character) => isNear(mark, character))).length;
}

/** `scale` is the page's pixels for each of the line's. */
function toLine(characters: readonly Character[], patch: Patch, scale: number): ScanLine {
  const height = EM * patch.height;
  const baseline = patch.y + 0.3 * height;
  const pitch = scale * median(characters.slice(1).map(({ along }, at) => along - (characters[at]?.along ?? 0)));
  const reach = Math.min(pitch || height / 2, height) / 2;
  const place = (character: Character | undefined): number =>
    patch.x + ((character?.along ?? 0) * scale - patch.width / 2) * Math.cos(patch.angle);
  const isLatin = !characters.some(({ text }) => /\p{Lo}/u.test(text));
  // Among Latin letters, a wide bracket or colon is an ordinary one.
  const spell = ({ text }: Character): string => (isLatin && /[！-～]/.test(text) ? text.normalize("NFKC") : text);
  const words = cutWhere(characters, (each, previous) => isSpace(each) || isSpace(previous))
    .filter((word) => !word.some(isSpace))
    .map(
      (word): ScanWord => ({
        text: word.map(spell).join(""),
        confidence: 100 * Math.min(...word.map(({ chance }) => chance)),
        left: place(word[0]) - reach,
        right: place(word.at(-1)) + reach,
      }),
    );
  return { words, baseline, height };
}

/** PP-OCR: one network finds the lines, and another reads each. */
export class Paddle implements Recogniser {
  static #opened?: { folder: string; paddle: Paddle };
  readonly #networks: Networks;
  readonly #alphabet: ReadonlySet<string>;

  private constructor(networks: Networks) {
    this.#networks = networks;
    this.#alphabet = new Set(networks.symbols);
  }

  /** It stays open for the files that follow. */
  static async open(folder: string): Promise<Paddle> {
    if (Paddle.#opened?.folder !== folder) Paddle.#opened = { folder, paddle: new Paddle(await openNetworks(folder)) };
    return Paddle.#opened.paddle;
  }

  canSpell(text: string): boolean {
    return [...text].every((character) => this.#alphabet.has(character));
  }

  async readRows(rows: readonly Grey[]): Promise<ScanLine[]> {
    const lines: ScanLine[] = [];
    for (const row of rows) lines.push(await this.#readLine(row, wholeOf(row)));
    return lines;
  }

  async readPage(page: Grey, onProgress?: () => void): Promise<ScanLine[]> {
    const lines: ScanLine[] = [];
    for (const patch of await findLines(page, this.#networks.detect)) {
      lines.push(await this.#readLine(page, patch));
      onProgress?.();
    }
    return inReadingOrder(lines);
  }

  async #readLine(grey: Grey, patch: Patch): Promise<ScanLine> {
    const { recognise, symbols } = this.#networks;
    const width = Math.min(WIDEST, NARROWEST * Math.ceil((HEIGHT * patch.width) / patch.height / NARROWEST));
    const line = cutOut(grey, patch, width, HEIGHT);
    const characters = decode(await recognise(line), symbols, width);
    return { ...toLine(characters, patch, patch.width / width), skipped: countSkipped(line, characters) };
  }
}
