import type { Block, Document, MailHeaders, Place, Table } from "../../../../src-shared/document.ts";
import { cleanCode, cleanText } from "./clean.ts";
import { withoutEncodedData } from "./encoded-data.ts";
import { LIMITS } from "./limits.ts";
import { tooLarge } from "./problems.ts";
import { raised } from "./raised.ts";
import { inUnicode } from "./symbol-fonts.ts";
import { encodeRow } from "./tables/row-text.ts";
import type { StyledRun, TextStyle } from "./text-style.ts";

const BLOCKS_BETWEEN_REPORTS = 2000;
const MOST_WARNINGS = 50;

/** Collects a reader's blocks: cleans their text, drops the empty ones, and holds the file to its limit. */
export class DocumentBuilder {
  title = "";
  /** Given to each block that is added from now on. */
  place: Place = {};
  private readonly blocks: Block[] = [];
  private readonly tables: Table[] = [];
  private readonly warnings = new Set<string>();
  readonly onProgress: (() => void) | undefined;
  /** In the blocks so far. */
  characters = 0;
  private awaitsOcr = false;

  constructor({ onProgress }: { onProgress?: () => void } = {}) {
    this.onProgress = onProgress;
  }

  get isFull(): boolean {
    return this.characters > LIMITS.characters;
  }

  /** How many blocks there are so far. */
  get length(): number {
    return this.blocks.length;
  }

  add(kind: "paragraph" | "item" | "note" | "code", text: string): void {
    const words = withoutEncodedData(text);
    this.push({ kind, text: kind === "code" ? cleanCode(words) : cleanText(words), ...this.place });
  }

  /** What a stretch of text says, given how it is set. Hidden or struck through, it does not apply, and says nothing. */
  styled(stored: string, { isStruck, isRaised, isHidden, font }: TextStyle): string {
    const text = font ? inUnicode(stored, font) : stored;
    if (!(isStruck || isHidden) || !text.trim()) return isRaised ? raised(text) : text;
    this.warn(isHidden ? "Hidden text was left out." : "Struck-through text was left out.");
    return !isHidden && /^\s|\s$/.test(text) ? " " : "";
  }

  /** The same for a text whose styles are kept apart from it, in order. They count from `offset` characters before it. */
  styledByRuns(text: string, runs: readonly StyledRun[], offset = 0): string {
    let [shown, reached] = ["", 0];
    for (const run of runs) {
      const [from, to] = [Math.max(reached, run.start - offset), Math.min(text.length, run.end - offset)];
      if (from >= to) continue;
      shown += text.slice(reached, from) + this.styled(text.slice(from, to), run);
      reached = to;
    }
    return shown + text.slice(reached);
  }

  heading(level: number, text: string): void {
    this.push({ kind: "heading", text: cleanText(text), level, ...this.place });
  }

  /** `shown` is the line that stands for them in the text. */
  mailHeaders(shown: string, headers: MailHeaders): void {
    const given = Object.entries(headers).map(([name, value = ""]) => [name, cleanText(value)]);
    const mail: MailHeaders = Object.fromEntries(given.filter(([, value]) => value));
    this.push({ kind: "paragraph", text: cleanText(withoutEncodedData(shown)), mail, ...this.place });
  }

  /** Returns the index to give to `row`. A header is also added as its table's first row, by the caller. */
  table(columns: readonly string[]): number {
    return this.tables.push({ columns: columns.map(cleanText) }) - 1;
  }

  row(
    table: number,
    shown: readonly string[],
    details: Pick<Block, "row" | "values" | "merged" | "hidden"> = {},
  ): void {
    const cells = shown.map(cleanText);
    const { text } = encodeRow(cells, this.tables[table]?.columns ?? []);
    this.push({ kind: "row", text, table, cells, ...this.place, ...details });
  }

  warn(warning: string): void {
    if (this.warnings.size < MOST_WARNINGS) this.warnings.add(warning);
    else this.warnings.add("More was left out than is listed here.");
  }

  /** Begins with blocks that have been laid out already, and keeps their pages and boxes. */
  adopt({ blocks, tables = [] }: Pick<Document, "blocks" | "tables">): void {
    for (const table of tables) this.tables.push(table);
    for (const block of blocks) this.push(block);
  }

  /** Takes in another document, with its headings `levels` deeper. Its pages are not this file's, so they go. */
  embed(inner: Document, levels = 0): void {
    const firstTable = this.tables.length;
    for (const table of inner.tables ?? []) this.tables.push(table);
    for (const { page, printedPage, spans, illustration, ...block } of inner.blocks) {
      if (block.table !== undefined) block.table += firstTable;
      if (block.level !== undefined) block.level += levels;
      const part = [this.place.part, block.part, page && `p. ${page}`].filter(Boolean).join(", ");
      this.push({ ...block, ...this.place, ...(part && { part }) });
    }
    for (const warning of inner.warnings ?? []) this.warn(this.place.part ? `${this.place.part}: ${warning}` : warning);
    if (inner.awaitingOcr?.length) this.awaitsOcr = true;
  }

  /** A heading that opens the document, and is the only one of its rank, is its title. */
  titleFromHeading(): void {
    const [first] = this.blocks;
    if (first?.level !== 1 || this.blocks.some((block) => block !== first && block.level === 1)) return;
    this.title ||= first.text;
  }

  finish(format: string): Document {
    return {
      title: cleanText(this.title),
      format,
      blocks: this.blocks,
      ...(this.tables.length > 0 && { tables: this.tables }),
      // A file without pages counts as one page, so that it is read again when OCR's turn comes.
      ...(this.awaitsOcr && { awaitingOcr: [1] }),
      ...(this.warnings.size > 0 && { warnings: [...this.warnings] }),
    };
  }

  private push(block: Block): void {
    if (!block.text) return;
    this.characters += block.text.length;
    if (this.isFull) {
      throw tooLarge(`This file holds more than ${LIMITS.characters.toLocaleString("en")} characters of text.`);
    }
    if (this.blocks.push(block) % BLOCKS_BETWEEN_REPORTS === 0) this.onProgress?.();
  }
}
