import type { DocumentBuilder } from "../../base/builder.ts";
import { MOST_COLUMNS } from "../../base/tables/sheet.ts";
import { isPlain, type TextStyle } from "../../base/text-style.ts";
import { attribute, type Element, find, findAll } from "../../base/tree.ts";

const STYLED = new Set(["span", "p", "h", "table-cell"]);

/** Rewrites text that is struck through, raised, hidden or in a font of symbols. It is shown each element as it closes, so styles come before their uses. */
export class TextStyles {
  readonly #builder: DocumentBuilder;
  readonly #styles = new Map<string | undefined, TextStyle>();
  /** Of the table under way. A cell without a style has its column's. */
  #columnStyles: (string | undefined)[] = [];
  #column = 0;

  constructor(builder: DocumentBuilder, common: Element | undefined) {
    this.#builder = builder;
    for (const style of findAll(find(common, "styles"), "style")) this.#learn(style);
  }

  apply(element: Element): void {
    if (element.name === "style") this.#learn(element);
    const inherited = this.#followColumns(element);
    const style = STYLED.has(element.name) ? this.#styleOf(element, inherited) : undefined;
    if (!style || isPlain(style)) return;
    this.#rewrite(element, style);
    // A cell also holds its value apart from its text.
    if (style.isStruck) for (const name of ["office:value", "office:date-value"]) delete element.attributes[name];
  }

  #styleOf(element: Element, inherited?: string): TextStyle | undefined {
    return this.#styles.get(attribute(element, "style-name") ?? inherited);
  }

  /** For a cell, gives the name of its column's style. */
  #followColumns(element: Element): string | undefined {
    const width = (): number => Math.min(MOST_COLUMNS, Number(attribute(element, "number-columns-repeated")) || 1);
    if (element.name === "table") this.#columnStyles = [];
    if (element.name === "table-row") this.#column = 0;
    if (element.name === "table-column") {
      const end = Math.min(MOST_COLUMNS, this.#columnStyles.length + width());
      while (this.#columnStyles.length < end) this.#columnStyles.push(attribute(element, "default-cell-style-name"));
    }
    if (!element.name.endsWith("table-cell")) return undefined;
    this.#column += width();
    return this.#columnStyles[this.#column - width()];
  }

  #learn(style: Element): void {
    const text = find(style, "text-properties");
    const [line, position] = [
      attribute(text, "text-line-through-style") ?? attribute(text, "text-line-through-type"),
      attribute(text, "text-position"),
    ];
    const display = attribute(text, "display");
    // A second declaration of a font has a digit after its name.
    const font = attribute(text, "font-name")?.replace(/(?<=[a-z])\d$/, "");
    this.#styles.set(attribute(style, "name") ?? "", {
      ...this.#styles.get(attribute(style, "parent-style-name")),
      ...(line && { isStruck: line !== "none" }),
      ...(font && { font }),
      ...(display && { isHidden: display === "none" }),
      ...(position && { isRaised: position.startsWith("super") || Number.parseFloat(position) > 0 }),
    });
  }

  #rewrite(element: Element, style: TextStyle): void {
    element.children = element.children.map((child) => {
      if (typeof child === "string") return this.#builder.styled(child, style);
      if (STYLED.has(child.name) || child.name === "a") this.#rewrite(child, { ...style, ...this.#styleOf(child) });
      return child;
    });
  }
}
