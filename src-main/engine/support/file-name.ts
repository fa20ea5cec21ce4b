const LONGEST = 60;
const RESERVED_ON_WINDOWS = /^(?:con|prn|aux|nul|com\d|lpt\d)$/i;

/** A name that every system allows. `otherwise` stands in where nothing is left of `title`. */
export function fileNameFor(title: string, extension: string, otherwise: string): string {
  const words = title.replace(/[^\p{L}\p{M}\p{N}]+/gu, " ").trim();
  const stem = [...words].slice(0, LONGEST).join("").trim();
  return `${stem === "" || RESERVED_ON_WINDOWS.test(stem) ? otherwise : stem}.${extension}`;
}
