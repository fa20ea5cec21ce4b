import { isDeepStrictEqual } from "node:util";
import { cutWhere } from "../../../support/lists.ts";
import type { DocumentBuilder } from "../../base/builder.ts";
import { type Piece, piecesIn } from "./doc-pieces.ts";
import { Formatting, type Properties } from "./doc-properties.ts";
import { StyleSheet } from "./doc-styles.ts";

/** Where the header has the place and the size of each of these in the table stream. */
const PART = { styles: 0xa2, characters: 0xfa, paragraphs: 0x102, pieces: 0x1a2 };
const DELETED = 0x800;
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

interface Stretch {
  text: string;
  /** Where it begins in the main stream. */
  byte: number;
  properties: Properties;
}

/** The text of a Word 97 file, after Microsoft's [MS-DOC]. The body, the notes and so on follow each other in it. */
export class WordText {
  readonly #main: Buffer;
  readonly #pieces: Piece[];
  readonly #styles: StyleSheet;
  readonly #characters: Formatting;
  readonly #paragraphs: Formatting;

  constructor(main: Buffer, table: Buffer, data: Buffer | undefined) {
    const part = (at: number): Buffer =>
      table.subarray(main.readUInt32LE(at), main.readUInt32LE(at) + main.readUInt32LE(at + 4));
    this.#main = main;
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
    for (const stretch of this.#stretches(from, to)) {
      const { text, properties } = stretch;
      if (text === FIELD_START) {
        fields.push(true);
        instructions++;
      } else if (text === FIELD_RESULT || text === FIELD_END) {
        if (fields.pop()) instructions--;
        if (text === FIELD_RESULT) fields.push(false);
      } else if (text !== CELL_END && (instructions > 0 || isOn(properties, DELETED))) continue;
      else if (MARKS.test(text)) yield this.#paragraph(stretches.splice(0), stretch, builder);
      else stretches.push(stretch);
    }
    yield this.#paragraph(stretches, undefined, builder);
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
