import { attribute, type Element, elementsOf, textOf } from "../base/tree.ts";

const setting = (node: Element, name: string): string | undefined =>
  attribute(elementsOf(elementsOf(node, `${node.name}Pr`)[0], name)[0], "val");

/** In brackets, unless it is one number, one letter, or in brackets already. */
const unit = (text: string): string => (/^(?:[\d.]+|\p{L}\p{M}*|.|\([^()]*\))$/u.test(text) ? text : `(${text})`);
const after = (sign: string, text: string): string => text && sign + unit(text);

/** An equation of Word or PowerPoint, written on one line: "x^2", "(a+b)/2", "∑_(k=0)^n". */
export function linear(node: Element): string {
  const all = (name: string): string[] => elementsOf(node, name).map(linear);
  const part = (name: string): string => all(name).join("");
  const scripts = (): string => after("_", part("sub")) + after("^", part("sup"));
  switch (node.name) {
    case "t":
      return textOf(node);
    case "del":
      return "";
    case "f":
      return setting(node, "type") === "noBar"
        ? `${part("num")} choose ${part("den")}`
        : `${unit(part("num"))}/${unit(part("den"))}`;
    case "sSub":
    case "sSup":
    case "sSubSup":
      return `${part("e")}${scripts()} `;
    case "sPre":
      return scripts() + part("e");
    case "d":
      return (
        (setting(node, "begChr") ?? "(") +
        all("e").join(setting(node, "sepChr") ?? "|") +
        (setting(node, "endChr") ?? ")")
      );
    case "nary":
      return `${setting(node, "chr") ?? "∫"}${scripts()} ${part("e")}`;
    case "rad":
      return `${part("deg") && `(${part("deg")})`}√${unit(part("e"))}`;
    case "func":
      return `${part("fName")} ${part("e")}`;
    case "limLow":
    case "limUpp":
      return part("e") + after(node.name === "limLow" ? "_" : "^", part("lim"));
    case "acc":
      return part("e") + (setting(node, "chr") ?? "\u0302");
    case "bar":
      return `${unit(part("e"))}\u0305`;
    case "m":
      return `[${all("mr").join("; ")}]`;
    case "mr":
      return all("e").join(", ");
    case "eqArr":
      return all("e").join("; ");
    default:
      return elementsOf(node).map(linear).join("").trimEnd();
  }
}
