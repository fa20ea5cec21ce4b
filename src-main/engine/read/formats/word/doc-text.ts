import { isDeepStrictEqual } from "node:util";
import { cutWhere } from "../../../support/lists.ts";
import type { DocumentBuilder } from "../../base/builder.ts";
import { inUnicode, isSymbolFont, symbolOfField } from "../../base/symbol-fonts.ts";
import { type Piece, piecesIn } from "./doc-pieces.ts";
import { Formatting, type Properties } from "./doc-properties.ts";
import { StyleSheet } from "./doc-styles.ts";
import { formFieldAt, shownIn } from "./form-field.ts";

/** Where the header has the place and the size of each of these in the table stream. */
const PART = { styles: 0xa2, characters: 0xfa, paragraphs: 0x102, fonts: 0x112, pieces: 0x1a2 };
const DELETED = 0x800;
const CHARACTER = { font: 0x4a4f, symbol: 0x6a09, data: 0x6a03 };
/** Where the name begins in a font's record. */
const FONT_NAME_AT = 40;
const PARAGRAPH = { inTable: 0x2416, endsRow: 0x2417 };
const [CELL_END, FIELD_START, FIELD_RESULT, FIELD_END] = ["\x07", "\x13", "\x14", "\x15"];
const MARKS = new RegExp(`([\r\f${CELL_END}${FIELD_START}${FIELD_RESULT}${FIELD_END}])`);
const STAND_INS: Record<string, string> = { "\x0e": " ", "\x1e": "\u2011" };
/** The anchors of pictures, notes and comments, optional hyphens, and the two above. */
const CONTROLS = /[^\P{Cc}\s\x80-\x9f]/gu;
/** The style sheet opens with Normal and the nine headings. */
const LAST_HEADING = 9;

export interface Paragraph {
  text: string;
  headingLevel?: number;
  /** In a table: whether it ends its cell, is the mark after a row's last cell, or neither. */
  table?: "cell" | "row" | "inside";
}

const isOn = (properties: Properties, code: number): boolean => ((properties.get(code) ?? 0) & 1) === 1;

const withoutControls = (text: string): string => text.replace(CONTROLS, (control) => STAND_INS[control] ?? "");

/** By their numbers. Only the fonts of symbols are named, since no other changes what a text says. */
function symbolFontsIn(part: Buffer): (string | undefined)[] {
  const fonts: (string | undefined)[] = [];
  for (let at = 4; at < part.length; at += 1 + part.readUInt8(at)) {
    const [name] = part.toString("utf16le", at + FONT_NAME_AT, at + 1 + part.readUInt8(at)).split("\0");
    fonts.push(isSymbolFont(name) ? name : undefined);
  }
  return fonts;
}

interface Stretch {
  text: string;
  /** Where it begins in the main stream. */
  byte: number;
  properties: Properties;
}

/** The text of a Word 97 file, after Microsoft's [MS-DOC]. The body, the notes and so on follow each other in it. */
export class WordText {
  readonly #main: Buffer;
  readonly #data: Buffer | undefined;
  readonly #fonts: (string | undefined)[];
  readonly #pieces: Piece[];
  readonly #styles: StyleSheet;
  readonly #characters: Formatting;
  readonly #paragraphs: Formatting;

  constructor(main: Buffer, table: Buffer, data: Buffer | undefined) {
    const part = (at: number): Buffer =>
      table.subarray(main.readUInt32LE(at), main.readUInt32LE(at) + main.readUInt32LE(at + 4));
    this.#main = main;
    this.#data = data;
    this.#fonts = symbolFontsIn(part(PART.fonts));
    this.#pieces = piecesIn(part(PART.pieces));
    this.#styles = new StyleSheet(part(PART.styles));
    this.#characters = new Formatting("character", part(PART.characters), main);
    this.#paragraphs = new Formatting("paragraph", part(PART.paragraphs), main, data);
  }

  /** Fields give their results, and tracked changes count as accepted. */
  *paragraphs(from: number, to: number, builder: DocumentBuilder): Generator<Paragraph> {
    /** For each open field, whether its instructions are still running. */
    const fields: boolean[] = [];
    let instructions = 0;
    const stretches: Stretch[] = [];
    let instruction: Stretch[] = [];
    for (const stretch of this.#stretches(from, to)) {
      const { text, properties } = stretch;
      if (text === FIELD_START) {
        fields.push(true);
        instructions++;
        instruction = [];
      } else if (text === FIELD_RESULT || text === FIELD_END) {
        if (fields.pop()) instructions--;
        const value = instructions === 0 && !isOn(properties, DELETED) && this.#valueOf(instruction.splice(0));
        if (value) stretches.push({ ...stretch, text: value });
        // The value takes the place of any saved result.
        if (text === FIELD_RESULT) fields.push(Boolean(value));
        if (text === FIELD_RESULT && value) instructions++;
      } else if (text !== CELL_END && instructions > 0) instruction.push(stretch);
      else if (text !== CELL_END && isOn(properties, DELETED)) continue;
      else if (MARKS.test(text)) yield this.#paragraph(stretches.splice(0), stretch, builder);
      else stretches.push({ ...stretch, text: this.#inUnicode(stretch) });
    }
    yield this.#paragraph(stretches, undefined, builder);
  }

  /** Of a field that shows something without having it as its result: a symbol, a check box or a drop-down. */
  #valueOf(instruction: readonly Stretch[]): string | undefined {
    const words = instruction.map(({ text }) => text).join("");
    if (!/^\s*FORM(?:CHECKBOX|DROPDOWN)/.test(words)) return symbolOfField(words);
    const at = instruction.find(({ text }) => text.includes("\x01"))?.properties.get(CHARACTER.data);
    const field = this.#data && at !== undefined ? formFieldAt(this.#data, at) : undefined;
    return field && shownIn(field);
  }

  /** An inserted symbol is a "(" in the text, and has its font and its code as a property. */
  #inUnicode({ text, properties }: Stretch): string {
    const symbol = properties.get(CHARACTER.symbol);
    if (symbol === undefined) return inUnicode(text, this.#fonts[properties.get(CHARACTER.font) ?? -1]);
    return text.replaceAll("(", () => inUnicode(String.fromCharCode(symbol >>> 16), this.#fonts[symbol & 0xffff]));
  }

  /** Its formatting is that of the mark that ends it. */
  #paragraph(stretches: readonly Stretch[], mark: Stretch | undefined, builder: DocumentBuilder): Paragraph {
    const { style, properties } = this.#paragraphs.at(mark?.byte ?? -1);
    const runs = stretches.map((each) => ({ text: each.text, style: this.#styles.textStyle(style, each.properties) }));
    // Word cuts runs at every edit, even inside a raised "th".
    const text = cutWhere(runs, (run, previous) => !isDeepStrictEqual(run.style, previous.style))
      .map((alike) => builder.styled(withoutControls(alike.map((run) => run.text).join("")), alike[0]?.style ?? {}))
      .join("");
    const has = (code: number): boolean => isOn(mark?.properties.has(code) ? mark.properties : properties, code);
    if (mark?.text === CELL_END) return { text, table: has(PARAGRAPH.endsRow) ? "row" : "cell" };
    if (has(PARAGRAPH.inTable)) return { text, table: "inside" };
    return style > 0 && style <= LAST_HEADING ? { text, headingLevel: style } : { text };
  }

  /** Text of one formatting. Each mark comes alone. */
  *#stretches(from: number, to: number): Generator<Stretch> {
    for (const { start, end, byte: first, width, edits } of this.#pieces) {
      const last = first + (Math.min(to, end) - start) * width;
      for (let byte = first + Math.max(0, from - start) * width; byte < last; ) {
        if (last > this.#main.length) throw new Error("The text is cut short.");
        const { end: changes, properties: saved } = this.#characters.at(byte);
        const properties = edits ? new Map([...saved, ...edits]) : saved;
        const stop = byte + Math.ceil((Math.min(changes, last) - byte) / width) * width;
        for (const text of this.#main.toString(width === 2 ? "utf16le" : "latin1", byte, stop).split(MARKS)) {
          if (text) yield { text, byte, properties };
          byte += text.length * width;
        }
      }
    }
  }
}
