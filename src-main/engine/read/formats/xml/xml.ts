import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import { type Element, elementsOf, findAll, parseXml, textOf } from "../../base/tree.ts";
import type { ReadOptions } from "../../base/types.ts";

const holdsText = ({ children }: Element): boolean =>
  children.some((child) => typeof child === "string" && child.trim());
const isLeaf = (element: Element): boolean => holdsText(element) || elementsOf(element).length === 0;

function attributesOf(element: Element): string[] {
  return Object.entries(element.attributes)
    .filter(([name, value]) => value && !/^(?:xmlns|xsi:|xml:)/.test(name))
    .map(([name, value]) => `${element.name} ${name}: ${value}`);
}

function fieldsOf(leaf: Element): string[] {
  const text = textOf(leaf).trim();
  return [...attributesOf(leaf), ...(text ? [`${leaf.name}: ${text}`] : [])];
}

/** Neighbouring values stay together as one record. Prose gets a block of its own. */
function addElement(builder: DocumentBuilder, parent: Element): void {
  let fields = attributesOf(parent);
  const names = new Set<string>();
  for (const child of elementsOf(parent)) {
    if (!isLeaf(child) || names.has(child.name)) {
      builder.add("paragraph", fields.join("; "));
      fields = [];
      names.clear();
    }
    if (isLeaf(child)) {
      fields.push(...fieldsOf(child));
      names.add(child.name);
    } else addElement(builder, child);
  }
  builder.add("paragraph", fields.join("; "));
}

/** XML of no known vocabulary: each value with the name of its element. */
function readXml(xml: string, options: ReadOptions): Document {
  const builder = new DocumentBuilder(options);
  addElement(builder, parseXml(xml));
  return builder.finish("xml");
}

/** The labels of a drawing, without its coordinates. */
function readSvg(xml: string, options: ReadOptions): Document {
  const builder = new DocumentBuilder(options);
  for (const label of findAll(parseXml(xml), ({ name }) => ["text", "title", "desc"].includes(name))) {
    builder.add(
      "paragraph",
      textOf(label, (line) => `${textOf(line)} `),
    );
  }
  return builder.finish("svg");
}

export const read: FormatModule["read"] = (file, context) =>
  ofText(file.root === "svg" ? readSvg : readXml)(file, context);
