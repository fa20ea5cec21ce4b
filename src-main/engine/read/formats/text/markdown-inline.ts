import type { DocumentBuilder } from "../../base/builder.ts";

const MARKUP = /[\\`*_~[<]/;
/** Repeats are bounded, so that a line of unclosed marks costs time in proportion to its length. */
const LITERAL = /\\([!-/:-@[-`{-~])|``(.{1,500}?)``|`([^`]{1,500})`|<((?:https?|mailto):[^\s<>]{1,2000})>/g;
const TARGET = String.raw`\(((?:[^()]|\([^()]{0,200}\)){0,2000})\)`;
const LINK = new RegExp(String.raw`!?\[([^[\]]{0,500})\]${TARGET}`, "g");
const ONLY_LINK = new RegExp(String.raw`^\[?!?\[([^[\]]{0,500})\]${TARGET}(?:\]${TARGET})?([.,;:]?)$`);
const EMPHASIS = /(\*{1,3})(?=[^\s*])([^*]{0,1000}?[^\s*])\1/g;
const STRUCK = /~~(?=[^\s~])[^~]{0,1000}?[^\s~]~~|<(s|del|strike)>[^<]{1,1000}<\/\1>/g;
const RAISED = /<sup>([^<[\uffff]{1,20})<\/sup>/g;
const UNDERSCORES = /(?<![\p{L}\p{N}_/])(_{1,3})(?=[^\s_])([^_]{0,1000}?[^\s_])\1(?![\p{L}\p{N}_])/gu;
/** Only HTML's own names count: `List<String>` and `<ada@example.org>` are text. */
const TAG = String.raw`</?(?:a|b|blockquote|br|center|code|details|div|em|font|i|img|kbd|li|ol|p|picture|source|span|strong|sub|summary|sup|t[dhr]|table|tbody|thead|u|ul|video)(?:[\s/][^<>]{0,2000})?>\s*`;
const EDGE_TAGS = new RegExp(`^(?:${TAG}){1,50}|(?:${TAG}){1,8}$`, "gi");
/** Stands in for a piece of literal text while the marks around it are taken out. */
const HELD = "\uffff";
/** The same for one that was struck through. */
const DROPPED = "\ufffe";

/**
 * Takes out Markdown's marks, but no letter or digit from inside the text, so that a quote can be found in the
 * file. That is why a link keeps its target, unless it is the whole block. Struck-through text goes.
 */
export function plainInline(source: string, builder: DocumentBuilder): string {
  if (!MARKUP.test(source)) return source;
  const literals: string[] = [];
  const text = source
    .trim()
    .replace(/[\ufffe\uffff]/g, "")
    .replace(LITERAL, (_all, escaped?: string, double?: string, single?: string, address?: string) => {
      literals.push(escaped ?? double ?? single ?? address ?? "");
      return HELD;
    })
    .replace(
      STRUCK,
      (struck) => builder.styled(struck, { isStruck: true }) + DROPPED.repeat(struck.split(HELD).length - 1),
    )
    .replace(RAISED, (_all, mark: string) => builder.styled(mark, { isRaised: true }))
    .replace(EDGE_TAGS, (tags) => (tags.includes(HELD) ? tags : ""))
    .replace(ONLY_LINK, (all, label: string, ...rest: string[]) => (all.includes(HELD) ? all : label + rest[2]))
    .replace(LINK, (_all, label: string, target: string) => (target ? `${label} (${target})` : label))
    .replace(EMPHASIS, "$2")
    .replace(EMPHASIS, "$2")
    .replace(UNDERSCORES, "$2");
  let next = 0;
  return text.replace(/[\ufffe\uffff]/g, (mark) => {
    const literal = literals[next++] ?? "";
    return mark === HELD ? literal : "";
  });
}
