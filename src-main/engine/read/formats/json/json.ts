import { type JSONVisitor, visit } from "jsonc-parser";
import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { splitLines } from "../../base/clean.ts";
import { tooLarge } from "../../base/problems.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import type { ReadOptions } from "../../base/types.ts";
import { readCode } from "../text/code.ts";
import { readMarkdown } from "../text/markdown.ts";

const DEEPEST = 200;
/** A record up to about this long stays in one block. */
const RECORD_CHARACTERS = 600;

const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** Numbers stay as they were written, since a long id doesn't survive as a double. */
function parse(text: string): unknown {
  const whole: unknown[] = [];
  const open: object[] = [whole];
  let key = "";
  function put(value: unknown): void {
    const parent = open.at(-1) ?? whole;
    Reflect.set(parent, Array.isArray(parent) ? parent.length : key, value);
  }
  function begin(value: object): void {
    put(value);
    if (open.push(value) > DEEPEST + 1) throw tooLarge(`Its values are nested more than ${DEEPEST} deep.`);
  }
  const visitor: JSONVisitor = {
    onObjectBegin: () => begin(Object.create(null)),
    onArrayBegin: () => begin([]),
    onObjectEnd: () => open.pop(),
    onArrayEnd: () => open.pop(),
    onObjectProperty: (name) => (key = name),
    onLiteralValue: (value, at, length) => put(typeof value === "number" ? text.slice(at, at + length) : value),
    onError() {
      throw new SyntaxError("This is not JSON.");
    },
  };
  try {
    visit(text, visitor, { allowTrailingComma: true });
    return whole[0];
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function parseLines(text: string): unknown[] | undefined {
  const records: unknown[] = [];
  for (const line of splitLines(text)) {
    if (line.trim() && !isRecord(records[records.push(parse(line)) - 1])) return undefined;
  }
  return records;
}

/** Writes each value after the keys that lead to it, and starts a block at each record of a list. */
class JsonReader {
  private readonly builder: DocumentBuilder;
  private fields = "";

  constructor(builder: DocumentBuilder) {
    this.builder = builder;
  }

  add(value: unknown, keys: string, inRecord: boolean): void {
    if (Array.isArray(value) && value.some(isRecord)) {
      for (const item of value) {
        if (!inRecord) this.flush();
        this.add(item, keys, true);
        if (!inRecord || this.fields.length > RECORD_CHARACTERS / 2) this.flush();
      }
    } else if (isRecord(value) && !Array.isArray(value)) {
      for (const [key, inner] of Object.entries(value)) this.add(inner, keys ? `${keys}.${key}` : key, inRecord);
    } else {
      const text = Array.isArray(value) ? value.join(", ") : String(value ?? "");
      if (this.fields.length > RECORD_CHARACTERS) this.flush();
      if (text) this.fields += `${this.fields && "; "}${keys && `${keys}: `}${text}`;
    }
  }

  flush(): void {
    this.builder.add("paragraph", this.fields);
    this.fields = "";
  }
}

/** A Jupyter notebook's prose, code and printed results, without its pictures. */
function addNotebook(builder: DocumentBuilder, cells: unknown[], options: ReadOptions): void {
  const joined = (lines: unknown): string =>
    Array.isArray(lines) ? lines.join("") : typeof lines === "string" ? lines : "";
  for (const { cell_type: type, source, outputs } of cells.filter(isRecord)) {
    if (type === "markdown") builder.embed(readMarkdown(joined(source), options));
    else builder.add("code", joined(source));
    for (const { text, data } of Array.isArray(outputs) ? outputs.filter(isRecord) : []) {
      builder.add("code", joined(isRecord(data) ? data["text/plain"] : text));
    }
  }
  builder.titleFromHeading();
}

/** A drawing's labels, without its coordinates. */
function addDrawing(builder: DocumentBuilder, elements: unknown[]): void {
  for (const { text, isDeleted } of elements.filter(isRecord))
    if (typeof text === "string" && !isDeleted) builder.add("paragraph", text);
}

/** JSON, with or without comments, and JSON Lines. Undefined where the text is none of these. */
function readJson(text: string, options: ReadOptions): Document | undefined {
  const value = parse(text) ?? parseLines(text);
  if (!isRecord(value)) return undefined;
  const builder = new DocumentBuilder(options);
  if (value.nbformat && Array.isArray(value.cells)) addNotebook(builder, value.cells, options);
  else if (value.type === "excalidraw" && Array.isArray(value.elements)) addDrawing(builder, value.elements);
  else {
    const reader = new JsonReader(builder);
    reader.add(value, "", false);
    reader.flush();
  }
  return builder.finish("json");
}

export const read: FormatModule["read"] = ofText((text, options) => readJson(text, options) ?? readCode(text, options));
