import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { decodeAs, isKnownEncoding } from "../../base/code-pages.ts";
import { asBuffer } from "../../base/decode.ts";
import { addMargins } from "../../base/margins.ts";
import { damaged } from "../../base/problems.ts";
import { inUnicode, isSymbolFont, symbolOfField } from "../../base/symbol-fonts.ts";
import { addTable } from "../../base/tables/add-table.ts";
import type { Content, ReadOptions } from "../../base/types.ts";
import { type FormField, shownIn } from "../word/form-field.ts";

const DEEPEST_GROUP = 10_000;
const TOKEN = /\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'([\da-fA-F]{2})|\\([^'])|([{}])|([^\\{}\r\n]+)|[\s\S]/y;
/** Groups that hold no text of the document. Any other that starts with `\*` is passed over too. */
const UNSHOWN =
  /^(?:fonttbl|colortbl|stylesheet|info|pict|objdata|fldinst|listtable|listoverridetable|revtbl|nonshppict|shprslt|sp|upr|xe|tc|nonesttables|pntext[ab]|pntxt[ab])$/;
/** Groups whose text stands beside the paragraph that holds them. */
const ASIDES = new Map<string, "note" | "paragraph">([
  ["footnote", "note"],
  ["annotation", "note"],
  ["shptxt", "paragraph"],
  ["dptxbxtext", "paragraph"],
]);
const MARGIN = /^(?:header|footer)[lrf]?$/;
/** Groups that start with `\*` and do hold text. */
const SHOWN = new Set(["shpinst", "do", "ud", ...ASIDES.keys()]);
const SYMBOLS = new Map(
  Object.entries({
    ...{ tab: " ", line: " ", nestcell: " ", nestrow: " ", emspace: " ", enspace: " ", "~": " ", _: "-", emdash: "—" },
    ...{
      endash: "–",
      bullet: "•",
      lquote: "‘",
      rquote: "’",
      ldblquote: "“",
      rdblquote: "”",
      "\\": "\\",
      "{": "{",
      "}": "}",
    },
  }),
);
const PARAGRAPH_ENDS = new Set(["par", "sect", "page", "\n", "\r"]);
/** By a font's `\fcharset`. */
const CODE_PAGES: Readonly<Record<number, number>> = {
  ...{ 0: 1252, 77: 10_000, 128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258 },
  ...{ 177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250 },
};

/** Text that is not shown, but says how other text is. */
interface Setting {
  text: string;
}

interface Field extends Omit<FormField, "entries"> {
  instruction: Setting;
  entries: Setting[];
}

const valueIn = ({ instruction, entries, ...form }: Field): string | undefined =>
  symbolOfField(instruction.text) ?? shownIn({ ...form, entries: entries.map(({ text }) => text) });

/** What a group inherits, and gives back when it closes. */
interface State {
  unshown: boolean;
  /** In a tracked change. */
  deleted: boolean;
  isHidden: boolean;
  isStruck: boolean;
  isRaised: boolean;
  fontNumber: number;
  inFontTable?: boolean;
  field?: Field;
  /** Takes the text in place of `target`. */
  setting?: Setting;
  /** How many characters follow each `\u`, for readers without Unicode. */
  fallback: number;
  inTable: boolean;
  outline: number;
  /** Where text goes: the paragraph, or a note in it. */
  target: { kind: "note" | "paragraph"; text: string };
}

class RtfReader {
  private readonly builder: DocumentBuilder;
  private readonly paragraph: State["target"] = { kind: "paragraph", text: "" };
  private state: State = {
    unshown: false,
    deleted: false,
    isHidden: false,
    isStruck: false,
    isRaised: false,
    fontNumber: 0,
    fallback: 1,
    inTable: false,
    outline: 0,
    target: this.paragraph,
  };
  private readonly outer: State[] = [];
  private readonly fontPages = new Map<number, number | undefined>();
  private readonly fontNames = new Map<number, Setting>();
  private codePage = 1252;
  private defaultFont = 0;
  /** Bytes are decoded in runs, since one character may take two. */
  private pending = "";
  private toSkip = 0;
  private starred = false;
  private readonly asides: State["target"][] = [];
  private readonly margins: State["target"][] = [];
  private readonly cells: string[] = [];
  private readonly rows: string[][] = [];

  constructor(builder: DocumentBuilder) {
    this.builder = builder;
  }

  read(source: string): void {
    const tokens = new RegExp(TOKEN);
    for (let token = tokens.exec(source); token; token = tokens.exec(source)) {
      const [, word, number, hex, symbol, brace, text] = token;
      if (hex || text) this.takeBytes(text ?? String.fromCharCode(Number.parseInt(hex ?? "", 16)));
      else if (word === "bin") tokens.lastIndex += Math.max(0, Number(number ?? 0));
      else if (brace) this.takeBrace(brace);
      else if (word || symbol) this.takeControl(word ?? symbol ?? "", Number(number ?? 1));
      if (brace === "}" && this.outer.length === 0) break;
    }
    if (this.outer.length > 0) this.builder.warn("The file ends early, so its last part may be missing.");
    this.decodePending();
    this.endParagraph();
    addMargins(
      this.builder,
      this.margins.map(({ text }) => text),
    );
  }

  private takeBytes(bytes: string): void {
    if (!this.state.unshown || this.state.setting) this.pending += bytes.slice(this.toSkip);
    this.toSkip = Math.max(0, this.toSkip - bytes.length);
  }

  private takeBrace(brace: string): void {
    this.decodePending();
    this.toSkip = 0;
    const { field } = this.state;
    if (brace === "}") this.state = this.outer.pop() ?? this.state;
    else if (this.outer.push({ ...this.state }) > DEEPEST_GROUP) throw damaged("document");
    if (field && field !== this.state.field) this.write(valueIn(field) ?? "");
  }

  private takeControl(word: string, value: number): void {
    // The second byte of a Japanese or Chinese character may be a backslash or a brace.
    if ("\\{}".includes(word)) {
      this.takeBytes(word);
      return;
    }
    this.decodePending();
    const { state, starred } = this;
    const aside = ASIDES.get(word);
    this.starred = word === "*";
    if (UNSHOWN.test(word) || (starred && !SHOWN.has(word))) this.passOver(word);
    else if (word === "ud") state.unshown = this.outer.at(-2)?.unshown ?? false;
    else if (aside || MARGIN.test(word)) {
      state.target = { kind: aside ?? "note", text: "" };
      (aside ? this.asides : this.margins).push(state.target);
    } else if (word === "u") {
      this.write(String.fromCharCode(value));
      this.toSkip = state.fallback;
    } else if (SYMBOLS.has(word)) this.write(SYMBOLS.get(word) ?? "");
    else if (PARAGRAPH_ENDS.has(word) || word === "cell" || word === "row") this.takeBreak(word);
    else this.takeSetting(word, value);
  }

  private passOver(group: string): void {
    const { state } = this;
    state.unshown = true;
    state.inFontTable = group === "fonttbl";
    state.setting = group === "fldinst" ? state.field?.instruction : undefined;
    if (group !== "ffl") return;
    state.setting = { text: "" };
    state.field?.entries.push(state.setting);
  }

  private takeFont(number: number): void {
    this.state.fontNumber = number;
    if (!this.state.inFontTable) return;
    this.state.setting = { text: "" };
    this.fontNames.set(number, this.state.setting);
  }

  private takeSetting(word: string, value: number): void {
    const { state } = this;
    const { field } = state;
    if (word === "f") this.takeFont(value);
    else if (word === "field") state.field = { instruction: { text: "" }, entries: [] };
    else if (field && word === "fftype") field.type = value;
    else if (field && word === "ffres") field.result = value;
    else if (field && word === "ffdefres") field.preset = value;
    else if (field && word === "fldrslt") state.unshown ||= valueIn(field) !== undefined;
    else if (word === "uc") state.fallback = Math.max(0, value);
    else if (word === "deleted") state.deleted = value !== 0;
    else if (word === "v") state.isHidden = value !== 0;
    else if (word === "strike" || word === "striked") state.isStruck = value !== 0;
    else if (word === "super" || word === "sub" || word === "nosupersub") state.isRaised = word === "super";
    else if (word === "intbl") state.inTable = true;
    else if (word === "outlinelevel") state.outline = value >= 0 && value < 9 ? value + 1 : 0;
    else if (word === "pard") Object.assign(state, { inTable: false, outline: 0 });
    else if (word === "plain")
      Object.assign(state, {
        deleted: false,
        isHidden: false,
        isStruck: false,
        isRaised: false,
        fontNumber: this.defaultFont,
      });
    else if (word === "deff") this.defaultFont = state.fontNumber = value;
    else if (word === "ansicpg") this.codePage = value;
    else if (word === "mac") this.codePage = 10_000;
    else if (word === "fcharset")
      this.fontPages.set(state.fontNumber, this.codePage === 65_001 ? undefined : CODE_PAGES[value]);
  }

  private takeBreak(word: string): void {
    if (this.state.unshown) return;
    if (this.state.target !== this.paragraph) this.write(" ");
    else if (word === "cell") this.cells.push(this.takeParagraph());
    else if (word === "row") this.rows.push(this.cells.splice(0));
    else if (this.state.inTable) this.write(" ");
    else this.endParagraph();
  }

  private takeParagraph(): string {
    const { text } = this.paragraph;
    this.paragraph.text = "";
    return text;
  }

  private endParagraph(): void {
    addTable(this.builder, [...this.rows.splice(0), this.cells.splice(0)]);
    // The bullets of a font that is not known come in the private range.
    const [, bullet, text = ""] = /^(\s*[·•▪\uf000-\uf0ff]\s)?(.*)$/s.exec(this.takeParagraph()) ?? [];
    if (this.state.outline) this.builder.heading(this.state.outline, text);
    else this.builder.add(bullet ? "item" : "paragraph", text);
    for (const aside of this.asides.splice(0)) this.builder.add(aside.kind, aside.text);
  }

  private decodePending(): void {
    const bytes = this.pending;
    if (!bytes) return;
    this.pending = "";
    const page = isSymbolFont(this.fontName()) ? 1252 : (this.fontPages.get(this.state.fontNumber) ?? this.codePage);
    const named = { 10000: "macintosh", 65001: "utf-8" }[page] ?? `cp${page}`;
    const encoding = isKnownEncoding(named) ? named : "cp1252";
    this.write(/[\x80-\xff]/.test(bytes) ? decodeAs(Buffer.from(bytes, "latin1"), encoding) : bytes);
  }

  private fontName(): string | undefined {
    return this.fontNames.get(this.state.fontNumber)?.text.split(";", 1)[0]?.trim();
  }

  private write(text: string): void {
    const { unshown, deleted, target, setting } = this.state;
    if (setting) setting.text += text;
    else if (!(unshown || deleted)) target.text += this.builder.styled(inUnicode(text, this.fontName()), this.state);
  }
}

export function read({ bytes }: Content, options: ReadOptions): Document {
  const builder = new DocumentBuilder(options);
  const source = asBuffer(bytes).toString("latin1");
  new RtfReader(builder).read(source.slice(source.indexOf("{")));
  builder.titleFromHeading();
  return builder.finish("rtf");
}
