export interface Stretch {
  start: number;
  end: number;
}

/** A piece of evidence. With no places, any passage of its page, or else of its file, finds it. */
export interface Target {
  version: string;
  page?: number;
  /** Where its quote stands. Any one of them will do. */
  places: Stretch[];
}

/** A search result or a citation. */
export interface Shown extends Stretch {
  version: string;
  page?: number;
}

export interface Finding {
  /** Of the result that completed it, from 1. */
  rank: number;
  /** The characters of the results that must be read to come to it. */
  read: number;
}

/** Half of a quote counts as the quote, and so do this many characters of a long one. */
const ENOUGH = 300;

function overlap(a: Stretch, b: Stretch): number {
  return Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start));
}

function liesIn(shown: Shown, { version, page }: Target): boolean {
  return shown.version === version && (page === undefined || shown.page === page);
}

export function touches(shown: Shown, target: Target): boolean {
  return (
    liesIn(shown, target) && (target.places.length === 0 || target.places.some((place) => overlap(shown, place) > 0))
  );
}

/** Reads the results in order. Parts of a quote add up, so it does not matter how the text was cut into passages. */
export function finding(results: readonly Shown[], target: Target): Finding | undefined {
  const places = target.places.map((place) => ({
    ...place,
    missing: Math.min(ENOUGH, Math.ceil((place.end - place.start) / 2)),
  }));
  let read = 0;
  for (const [index, result] of results.entries()) {
    if (liesIn(result, target)) {
      if (places.length === 0) return { rank: index + 1, read };
      for (const place of places) {
        const shared = overlap(result, place);
        if (shared >= place.missing) {
          return { rank: index + 1, read: read + Math.max(0, place.start - result.start) + place.missing };
        }
        place.missing -= shared;
      }
    }
    read += result.end - result.start;
  }
  return undefined;
}
