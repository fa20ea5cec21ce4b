import type { Element, ElementContent, Root, RootContent } from "hast";

interface Stretch {
  start: number;
  end: number;
}

interface Run {
  text: string;
  /** The sentence that it belongs to, or -1. */
  sentence: number;
}

/**
 * Cuts a node's text where the sentences change. Markdown drops characters (escapes, indents, backticks) and adds
 * next to none, so each character that is shown is sought in the source from where the last was found.
 */
function runsOf(shown: string, source: string, within: Stretch, sentences: Stretch[]): { runs: Run[]; end: number } {
  const runs: Run[] = [];
  let next = within.start;
  for (const character of shown) {
    const found = source.indexOf(character, next);
    if (found >= 0 && found < within.end) next = found + character.length;
    const sentence = sentences.findIndex(({ start, end }) => start < next && next <= end);
    const run = runs.at(-1);
    if (run?.sentence === sentence) run.text += character;
    else runs.push({ text: character, sentence });
  }
  return { runs, end: next };
}

/**
 * A rehype plugin. It wraps each sentence's text in `<span data-sentence>`, by the sentences' offsets into the Markdown,
 * and sets `data-last` on each sentence's last span. Raw HTML becomes text.
 */
export function markSentences({ source, sentences }: { source: string; sentences: Stretch[] }): (tree: Root) => void {
  return (tree) => {
    const lastSpans = new Map<number, Element>();
    let cursor = 0;

    function toNode({ text, sentence }: Run): ElementContent {
      const node = { type: "text", value: text } as const;
      if (sentence < 0) return node;
      const span: Element = {
        type: "element",
        tagName: "span",
        properties: { dataSentence: sentence },
        children: [node],
      };
      if (text.trim()) lastSpans.set(sentence, span);
      return span;
    }

    function visit(node: RootContent, parentEnd: number, parent?: Element): RootContent[] {
      cursor = node.position?.start.offset ?? cursor;
      const end = node.position?.end.offset ?? parentEnd;
      if (node.type === "element") {
        node.children = node.children.flatMap((child) => visit(child, end, node)) as ElementContent[];
        return [node];
      }
      // Line ends between blocks stand nowhere in the source, and a table can't hold a span there.
      if (!("value" in node) || (!node.position && !node.value.trim())) return [node];
      // A block of code ends in a line end, which would put its marks on a line of their own.
      const cut = runsOf(
        parent?.tagName === "code" ? node.value.replace(/\n$/, "") : node.value,
        source,
        { start: cursor, end },
        sentences,
      );
      cursor = cut.end;
      return cut.runs.map(toNode);
    }

    tree.children = tree.children.flatMap((child) => visit(child, source.length));
    for (const span of lastSpans.values()) span.properties.dataLast = true;
  };
}
