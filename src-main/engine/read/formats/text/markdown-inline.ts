import MarkdownIt, { type Token } from "markdown-it";
import type { DocumentBuilder } from "../../base/builder.ts";
import type { TextStyle } from "../../base/text-style.ts";

const MARKUP = /[\\`*_~[<]/;
/** Only HTML's own names count: `List<String>` is text. */
const TAG =
  /^<\/?(?:a|b|blockquote|br|center|code|details|div|em|font|i|img|kbd|li|ol|p|picture|source|span|strong|sub|summary|sup|t[dhr]|table|tbody|thead|u|ul|video)[\s/>]/i;
const STYLES: Readonly<Record<string, TextStyle>> = {
  s: { isStruck: true },
  del: { isStruck: true },
  strike: { isStruck: true },
  sup: { isRaised: true },
};

/** Put inside an entity, it keeps the parser from taking out its letters. */
const BREAK = "\uffff";

// Addresses stay as they are written. Nothing here is ever made into a page.
const parser = new MarkdownIt({ html: true });
parser.normalizeLink = parser.normalizeLinkText = (address) => address;
parser.validateLink = () => true;

/** A picture reads as a link that its description is the label of. */
function flatten(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token) => {
    if (token.type !== "image") return token.type === "text" && !token.content ? [] : token;
    const end = (nesting: 1 | -1): Token => Object.assign(Object.create(token), { tag: "a", nesting, content: "" });
    return [end(1), ...flatten(token.children ?? []), end(-1)];
  });
}

/** The element that a token opens or closes, whether it is written in Markdown or in HTML. */
function elementOf({ type, tag, nesting, content }: Token): [name: string, nesting: number] {
  const [, slash, name = ""] = (type === "html_inline" && /^<(\/?)(s|del|strike|sup)>$/.exec(content)) || [];
  return name ? [name, slash ? -1 : 1] : [tag, nesting];
}

/**
 * Takes out Markdown's marks, but no letter or digit from inside the text, so that a quote can be found in the
 * file. That is why a link keeps its target, unless it is the whole block. Struck-through text goes.
 */
export function plainInline(source: string, builder: DocumentBuilder): string {
  if (!MARKUP.test(source)) return source;
  const all = flatten(parser.parseInline(source.trim().replace(/&(?=#?\w+;)/g, `&${BREAK}`), {})[0]?.children ?? []);
  const isShown = ({ type, content }: Token): boolean =>
    type === "html_inline" ? !TAG.test(content) || /^<\/?sup>/.test(content) : type !== "text" || /\S/.test(content);
  const tokens = all.slice(all.findIndex(isShown), all.findLastIndex(isShown) + 1);
  const pieces: string[] = [];
  const open: { name: string; from: number; token: Token }[] = [];
  for (const [at, token] of tokens.entries()) {
    const [name, nesting] = elementOf(token);
    const opener = nesting < 0 && open.at(-1)?.name === name ? open.pop() : undefined;
    const style = STYLES[name];
    if (nesting > 0) open.push({ name, from: pieces.length, token });
    if (!opener) pieces.push(token.content);
    else if (style) pieces.push(builder.styled(pieces.splice(opener.from).slice(1).join(""), style));
    else if (name === "a" && opener.token.markup !== "autolink") {
      const isLast = tokens.length - at <= 3 && tokens.slice(at + 1).every(({ content }) => /^[.,;:]?$/.test(content));
      const isWhole = isLast && opener.from <= 2 && !pieces.slice(0, opener.from).join("");
      const target = opener.token.attrs?.flatMap(([, value]) => value || []).join(" ");
      if (target && !isWhole) pieces.push(` (${target})`);
    }
  }
  return pieces.join("").replaceAll(BREAK, "");
}
