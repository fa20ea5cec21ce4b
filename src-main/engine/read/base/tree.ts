import { Parser } from "htmlparser2";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { decodeMarkup, wideEncoding } from "./decode.ts";
import type { Zip } from "./zip.ts";

/** Deeper elements become siblings, as in a browser, so that readers may recurse. Old pages never close `<font>`. */
const DEEPEST_KEPT = 400;
const DEEPEST_ALLOWED = 10_000;

export interface Element {
  /** In XML, without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  children: Child[];
}
export type Child = Element | string;

/** Is shown each element as it closes, and returns true to leave it out of the tree. This is how sheets stream. */
export type Take = (element: Element, parent: Element) => boolean;

/** htmlparser2 reads no DTD, so entities can neither multiply nor fetch anything. */
class TreeParser {
  private readonly root: Element = { name: "", attributes: {}, children: [] };
  private readonly open: Element[] = [this.root];
  private readonly parser: Parser;

  constructor(dialect: "xml" | "html" | "xhtml", take?: Take) {
    const xmlMode = dialect === "xml";
    this.parser = new Parser(
      {
        onopentag: (tag, attributes) => {
          if (this.open.length > DEEPEST_ALLOWED) {
            const cause = `Its elements are nested more than ${DEEPEST_ALLOWED.toLocaleString("en")} deep.`;
            throw new FootnoteError("too-large", `${cause} Save it again from the program that shows it.`);
          }
          const element = { name: xmlMode ? tag.slice(tag.indexOf(":") + 1) : tag, attributes, children: [] };
          this.parent().children.push(element);
          this.open.push(element);
        },
        ontext: (text) => {
          this.parent().children.push(text);
        },
        onclosetag: () => {
          const element = this.open.length > 1 ? this.open.pop() : undefined;
          if (element && take?.(element, this.parent())) this.parent().children.pop();
        },
      },
      { xmlMode, recognizeSelfClosing: dialect !== "html", recognizeCDATA: dialect !== "html" },
    );
  }

  write(text: string): this {
    this.parser.write(text);
    return this;
  }

  end(): Element {
    this.parser.end();
    return this.root;
  }

  private parent(): Element {
    return this.open[Math.min(this.open.length - 1, DEEPEST_KEPT)] ?? this.root;
  }
}

export function parseXml(text: string, take?: Take): Element {
  return new TreeParser("xml", take).write(text).end();
}

export function parseHtml(text: string): Element {
  const isXhtml = /<\?xml|xmlns="http:\/\/www.w3.org\/1999\/xhtml"/.test(text.slice(0, 1000));
  return new TreeParser(isXhtml ? "xhtml" : "html").write(text).end();
}

/** An XML part of a zipped document. A part that isn't there reads as an empty one. */
export async function readPart(zip: Zip, name: string | undefined): Promise<Element> {
  return parseXml(name !== undefined && zip.has(name) ? (await decodeMarkup(zip.read(name))).text : "");
}

/** For parts too large to hold: whatever `take` takes is let go at once. */
export async function streamPart(zip: Zip, name: string, take: Take, onProgress?: () => void): Promise<Element> {
  const parser = new TreeParser("xml", take);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of zip.stream(name)) {
    decoder ??= new TextDecoder(wideEncoding(chunk));
    parser.write(decoder.decode(chunk, { stream: true }));
    onProgress?.();
  }
  return parser.end();
}

export function elementsOf(parent: Element | undefined, name?: string): Element[] {
  const isWanted = (child: Child): child is Element => typeof child !== "string" && (!name || child.name === name);
  return parent?.children.filter(isWanted) ?? [];
}

/** The outermost elements that match, in the document's order. */
export function findAll(parent: Element | undefined, match: string | ((element: Element) => boolean)): Element[] {
  const found: Element[] = [];
  const visit = (child: Child): void => {
    if (typeof child === "string") return;
    if (typeof match === "string" ? child.name === match : match(child)) found.push(child);
    else child.children.forEach(visit);
  };
  parent?.children.forEach(visit);
  return found;
}

export function find(parent: Element | undefined, name: string): Element | undefined {
  for (const child of parent?.children ?? []) {
    const found = typeof child === "string" ? undefined : child.name === name ? child : find(child, name);
    if (found) return found;
  }
  return undefined;
}

/** An attribute by its name without a prefix, since each file chooses its own prefixes. */
export function attribute(element: Element | undefined, name: string): string | undefined {
  for (const key in element?.attributes) {
    if (key.endsWith(name) && (key === name || key.at(-name.length - 1) === ":")) return element.attributes[key];
  }
  return undefined;
}

/** All the text inside. `instead` may give what an element stands for, such as "" or a space. */
export function textOf(node: Child | undefined, instead?: (element: Element) => string | undefined): string {
  if (typeof node !== "object") return node ?? "";
  let text = "";
  for (const child of node.children) {
    text += typeof child === "string" ? child : (instead?.(child) ?? textOf(child, instead));
  }
  return text;
}
