import { type Element, find, findAll } from "../../base/tree.ts";

const UNSHOWN = new Set([
  ...["head", "title", "script", "style", "template", "svg", "canvas", "iframe", "audio", "video", "select"],
  ...["datalist", "rt", "rp", "annotation", "xml"],
]);
const CONTROLS = new Set(["nav", "noscript", "dialog"]);
const CONTROL_ROLES = /^(?:navigation|search|menu|menubar|toolbar|dialog|alertdialog|doc-pagebreak)$/;
const EDGES = new Set(["header", "footer", "aside", "menu"]);
const MENU_NAME =
  /(?:^|[^a-z])(?:\w*nav(?:bar|box|igation)?|\w*menu|sidebar|breadcrumbs?|header|footer|banner|contentinfo|toc|share|social|related|pagination|catlinks|skip)(?:$|[^a-z])/i;
const NOTICE_NAME =
  /(?:cookie|consent)[-_]?(?:banner|bar|notice|popup|consent)|editsection|headerlink|sr-only|visually-hidden/i;

/** How much text an element holds, and how much of that is in links. */
interface Weight {
  text: number;
  linked: number;
}

function isUnshown({ name, attributes }: Element): boolean {
  if (name === "html" || name === "body") return false;
  const hidden = attributes.hidden !== undefined && attributes.hidden !== "until-found";
  return UNSHOWN.has(name) || hidden || /display:\s*none/i.test(attributes.style ?? "");
}

/** A name alone proves little: `<div class="with-sidebar">` may hold the article. It must be mostly links as well. */
function isMenu({ name, attributes }: Element, { text, linked }: Weight): boolean {
  if (name === "html" || name === "body" || name === "main") return false;
  const names = `${attributes.id ?? ""} ${attributes.class ?? ""} ${attributes.role ?? ""}`;
  if (CONTROLS.has(name) || CONTROL_ROLES.test(attributes.role ?? "")) return true;
  if (text < 1000 && NOTICE_NAME.test(names)) return true;
  return linked > text / 2 && (EDGES.has(name) || MENU_NAME.test(names));
}

function prune(parent: Element, dropMenus: boolean, weights: Map<Element, Weight>): Weight {
  const weight = { text: 0, linked: 0 };
  parent.children = parent.children.filter((child) => {
    if (typeof child === "string") {
      weight.text += child.trim().length;
      return true;
    }
    // Without its closing tag, a head holds the body.
    if (isUnshown(child) && !(child.name === "head" && find(child, "body"))) return false;
    const inner = prune(child, dropMenus, weights);
    if (dropMenus && isMenu(child, inner) && !find(child, "h1")) return false;
    weight.text += inner.text;
    weight.linked += child.name === "a" && child.attributes.href ? inner.text : inner.linked;
    return true;
  });
  weights.set(parent, weight);
  return weight;
}

/** Takes out what a browser doesn't show. For messages and books, which have no menus. */
export function withoutUnshown(root: Element): Element {
  prune(root, false, new Map());
  return root;
}

/** The part of a web page that is its content: no menus, and only its main region where that holds most of the prose. */
export function withoutClutter(root: Element): Element {
  const weights = new Map<Element, Weight>();
  prune(root, true, weights);
  const prose = (element: Element): number => (weights.get(element)?.text ?? 0) - (weights.get(element)?.linked ?? 0);
  const isMain = ({ name, attributes }: Element): boolean => name === "main" || attributes.role === "main";
  const mainProse = findAll(root, isMain).reduce((sum, main) => sum + prose(main), 0);
  if (mainProse <= prose(root) / 2) return root;
  return { ...root, children: findAll(root, (element) => isMain(element) || element.name === "h1") };
}
