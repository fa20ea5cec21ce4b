import type { DocumentBuilder } from "../../base/builder.ts";
import { attribute, type Element, find, findAll } from "../../base/tree.ts";

const STYLED = new Set(["span", "p", "h", "table-cell"]);

interface Style {
  isStruck?: boolean;
  isRaised?: boolean;
}

/** Rewrites text that is struck through or raised. It is shown each element as it closes, so styles come before their uses. */
export class TextStyles {
  readonly #builder: DocumentBuilder;
  readonly #styles = new Map<string | undefined, Style>();

  constructor(builder: DocumentBuilder, common: Element | undefined) {
    this.#builder = builder;
    for (const style of findAll(find(common, "styles"), "style")) this.#learn(style);
  }

  apply(element: Element): void {
    if (element.name === "style") this.#learn(element);
    const style = STYLED.has(element.name) ? this.#styleOf(element) : undefined;
    if (!style?.isStruck && !style?.isRaised) return;
    this.#rewrite(element, style);
    // A cell also holds its value apart from its text.
    if (style.isStruck) for (const name of ["office:value", "office:date-value"]) delete element.attributes[name];
  }

  #styleOf(element: Element): Style | undefined {
    return this.#styles.get(attribute(element, "style-name"));
  }

  #learn(style: Element): void {
    const text = find(style, "text-properties");
    const [line, position] = [attribute(text, "text-line-through-style"), attribute(text, "text-position")];
    this.#styles.set(attribute(style, "name") ?? "", {
      ...this.#styles.get(attribute(style, "parent-style-name")),
      ...(line && { isStruck: line !== "none" }),
      ...(position && { isRaised: position.startsWith("super") || Number.parseFloat(position) > 0 }),
    });
  }

  #rewrite(element: Element, style: Style): void {
    element.children = element.children.map((child) => {
      if (typeof child === "string") return this.#builder.styled(child, style);
      if (STYLED.has(child.name) || child.name === "a") this.#rewrite(child, { ...style, ...this.#styleOf(child) });
      return child;
    });
  }
}
