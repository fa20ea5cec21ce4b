import mammoth from "mammoth";
import { decodeMarkup } from "../../base/decode.ts";
import { symbolOfField } from "../../base/symbol-fonts.ts";
import type { TextStyle } from "../../base/text-style.ts";
import { attribute, find, findAll, parseXml, readPart, textOf } from "../../base/tree.ts";
import type { Zip } from "../../base/zip.ts";
import { linear } from "../../office/equations.ts";
import type { Relationships } from "../../office/relationships.ts";
import { Numbering } from "./docx-numbering.ts";
import { textStyleIn, textStylesIn } from "./docx-styles.ts";

/** What is used of mammoth's document model, which has no published types. */
export interface WordNode {
  type: string;
  children?: WordNode[];
  value?: string;
  styleId?: string | null;
  styleName?: string | null;
  numbering?: object | null;
  isBold?: boolean;
  font?: string | null;
  /** See `withTextStyle`. */
  highlight?: string | null;
  checked?: boolean;
  colSpan?: number;
  rowSpan?: number;
  commentId?: string;
}

export interface WordDocument {
  children: WordNode[];
  notes: { resolve(reference: WordNode): { body: WordNode[] } | null };
  /** Not mammoth's. */
  textStyles: Map<unknown, TextStyle>;
  comments: { commentId: string; authorName?: string | null; body: WordNode[] }[];
}

/** Before a link's id, as a text of its own, it stands for a picture. No document may hold this character. */
export const PICTURE = "\ufdd0";

/** mammoth drops these with all that is in them: fields, shapes with text, ruby and equations. */
const UNKNOWN_WRAPPERS =
  /<(\/?)(?:w:(?:fldSimple|dir|bdo|ruby|rubyBase)|wp:(?:anchor|inline)|a:graphic(?:Data)?|wps:(?:wsp|txbx)|wpg:(?:wgp|grpSp)|wpc:wpc|v:(?:oval|line|polyline|arc|curve)|pic:(?:pic|blipFill)|m:oMathPara)(?=[\s/>])/g;
const PROPERTIES = /<w:pPr>(?:(?!<\/?w:pPr>).){0,5000}(?:<w:pPr>.{0,5000}?<\/w:pPr>.{0,100}?)?<\/w:pPr>/gs;
const RUN_PROPERTIES = /(?<=<w:r(?:\s[^<>]{0,200})?>\s{0,50})<w:rPr>(?:(?!<\/?w:rPr>|<w:rPrChange).){0,5000}/gs;
const EQUATION = /<m:oMath[\s>](?:(?!<m:oMath[\s>]).)*?<\/m:oMath>/gs;

/** From a drop-down's list to the end of its field, unless the field has text of its own. */
const DROP_DOWN =
  /(<w:ddList>(?:(?!<\/?w:ddList>).)*<\/w:ddList>)(?:(?!<w:t[\s>]|<w:ddList>).){0,5000}?(?=<w:fldChar [^<>]*"end")/gs;
const SYMBOL_FIELD = /<w:instrText[^<>]*>\s*SYMBOL\s[^<>]*<\/w:instrText>/g;

const shown = (text = ""): string => `<w:t>${text.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</w:t>`;
const run = (text: string): string => `<w:r>${shown(text)}</w:r>`;

function choiceIn(xml: string): string | undefined {
  const list = parseXml(xml);
  const place = attribute(find(list, "result") ?? find(list, "default"), "val") ?? 0;
  return attribute(findAll(list, "listEntry")[Number(place)], "val");
}

/** mammoth passes over hidden text, and can't tell "off" from "as in the style". So the settings travel as a highlight's colour. */
function withTextStyle(properties: string): string {
  if (!/<w:(?:d?strike|vanish|vertAlign)/.test(properties)) return properties;
  const style = JSON.stringify({ ...textStyleIn(find(parseXml(properties), "rPr")), font: undefined });
  return properties.replace(/<w:highlight [^<>]*\/>/, "").replace(">", `><w:highlight w:val='${style}'/>`);
}

/** How a run is set, by its own properties and by its style. */
export function textStyleOf({ highlight, styleId, font }: WordNode, { textStyles }: WordDocument): TextStyle {
  return {
    ...textStyles.get(styleId),
    ...(highlight?.startsWith("{") && JSON.parse(highlight)),
    ...(font && { font }),
  };
}

/** Rewrites a part into the elements that mammoth knows. It reads through a smart tag, and lifts out a picture's text. */
function simplify(xml: string, numbering: Numbering): string {
  const numbered = (properties: string): string => {
    if (!/<w:(?:numPr|pStyle)/.test(properties) || properties.includes("<w:del ")) return properties;
    const current = find(parseXml(properties.replace(/<w:pPrChange.*/s, "")), "pPr");
    const label = current && numbering.next(current);
    return label ? properties + run(`${label} `) : properties;
  };
  return xml
    .replace(/<mc:Choice\b(?:(?!<\/?mc:Choice\b).)*?<\/mc:Choice>(?=\s*<mc:Fallback)/gs, "")
    .replace(/<(\/?)mc:Choice\b/g, "<$1mc:Fallback")
    .replace(PROPERTIES, numbered)
    .replace(EQUATION, (equation) => run(linear(parseXml(equation))))
    .replace(DROP_DOWN, (field, list: string) => field + shown(choiceIn(list)))
    .replace(SYMBOL_FIELD, (field) => shown(symbolOfField(textOf(parseXml(field)))))
    .replace(RUN_PROPERTIES, withTextStyle)
    .replace(
      /<(?:a:blip|v:imagedata)\s[^<>]*?r:(?:embed|id)="([\w-]+)"[^<>]*?(\/?)>/g,
      (tag, id: string) => run(PICTURE + id) + tag,
    )
    .replace(UNKNOWN_WRAPPERS, "<$1w:smartTag")
    .replace(/<(\/?)w:drawing(?=[\s/>])/g, "<$1w:pict");
}

export async function parseDocx(zip: Zip, links: Relationships): Promise<WordDocument> {
  const [lists, styles] = ["numbering", "styles"].map((type) => links.targets(type)[0]);
  const styleSheet = await readPart(zip, styles);
  const numbering = new Numbering(await readPart(zip, lists), styleSheet);
  const file = {
    exists: (name: string): boolean => zip.has(name),
    read: async (name: string): Promise<string> => {
      const { text } = await decodeMarkup(zip.read(name));
      return /<w:(?:document|footnotes|endnotes|comments)\b/.test(text.slice(0, 1000))
        ? simplify(text, numbering)
        : text;
    },
  };
  let parsed: WordDocument | undefined;
  const transformDocument = (document: WordDocument): WordDocument => {
    parsed = document;
    // The model is all that is wanted, so mammoth is left nothing to turn into HTML.
    return { ...document, children: [] };
  };
  // mammoth takes an open zip as `file`, which its types leave out. It keeps the unpacking within the limits.
  const input = { file } as unknown as { buffer: Buffer };
  await mammoth.convertToHtml(input, { transformDocument, includeEmbeddedStyleMap: false });
  if (!parsed) throw new Error("mammoth gave no document.");
  return { ...parsed, textStyles: textStylesIn(styleSheet) };
}
