import { addTo } from "../../support/lists.ts";
import { plain } from "./words.ts";

/** A description without its card numbers, dates and references. */
export function nameIn(description: string): string {
  return description
    .split(/[\s*]+/)
    .filter((part) => /\p{L}/u.test(part) && !/\d.*\d/.test(part))
    .join(" ");
}

/** What a counterparty is known by, and its category is kept under. */
export function counterpartyKey(description: string): string {
  return plain(nameIn(description) || description);
}

export function shareAWord(a: string, b: string): boolean {
  const own = new Set(counterpartyKey(a).split(" "));
  return counterpartyKey(b)
    .split(" ")
    .some((word) => own.has(word));
}

/** Finds in a description the longest of some names, which other statements give in a column of their own. */
export function nameFinder(names: Iterable<string>): (description: string) => string | undefined {
  const byFirstWord = new Map<string, { key: string; name: string }[]>();
  for (const name of new Set(names)) {
    const key = counterpartyKey(name);
    if (key) addTo(byFirstWord, key.split(" ")[0] ?? "", { key, name });
  }
  return (description) => {
    const own = counterpartyKey(description);
    return own
      .split(" ")
      .flatMap((word) => byFirstWord.get(word) ?? [])
      .filter(({ key }) => ` ${own} `.includes(` ${key} `))
      .sort((a, b) => b.key.length - a.key.length)[0]?.name;
  };
}
