/** Those whose months, units and amounts are read. English comes last, so that it wins any clash. */
export const LANGUAGES: readonly string[] = ["ru", "pl", "sv", "da", "nl", "pt", "it", "es", "fr", "de", "en"];

/** Makes a table on first use, since loading the data of so many languages slows the start. */
export function lazily<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

/** One of the tables of `locale-words.ts`. */
export function tableOf<Value>(entries: string): () => ReadonlyMap<string, Value> {
  return lazily(() => new Map(JSON.parse(entries) as [string, Value][]));
}
