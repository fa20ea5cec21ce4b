import { clip } from "../../../src-shared/clip.ts";

const LONGEST_ATTRIBUTE = 100;

/** Text for a prompt. None can close its tag, or open another. */
export function inTag(tag: string, attributes: Record<string, string | undefined>, text: string): string {
  const shown = Object.entries(attributes).flatMap(([name, value]) =>
    value ? [` ${name}="${clip(value, LONGEST_ATTRIBUTE).replace(/["<>]/g, "'")}"`] : [],
  );
  return `<${tag}${shown.join("")}>\n${text.replace(/<(?=\s*\/?\s*(?:source|notes|statement)\b)/gi, "‹")}\n</${tag}>`;
}
