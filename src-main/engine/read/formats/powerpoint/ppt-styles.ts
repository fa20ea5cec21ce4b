import type { StyledRun } from "../../base/text-style.ts";

/** A run opens with flags that say which fields follow. These are the flags for each, in the order of the fields. */
const PARAGRAPH = {
  short: [0xf, 0x80, 0x10, 0x40, 0x800, 0x1000, 0x2000, 0x4000, 0x100, 0x400, 0x8000],
  colour: 0x20,
  tabs: 0x100000,
  shortAfterTabs: [0x10000, 0xe0000, 0x200000],
};
const CHARACTER = {
  short: [0xffff, 0x10000, 0x200000, 0x400000, 0x800000, 0x20000],
  colour: 0x40000,
  position: 0x80000,
};

/** The runs of a text of this length, from the record of styles after it. Those of its paragraphs come first. PPT has no strike-through. */
export function runsIn(styles: Buffer, length: number): StyledRun[] {
  let [at, flags] = [0, 0];
  const take = (bytes: number): number => {
    at += bytes;
    return at <= styles.length ? styles.readIntLE(at - bytes, bytes) : 0;
  };
  const field = (flag: number, bytes = 2): number => (flags & flag ? take(bytes) : 0);

  for (let covered = 0; covered <= length && at < styles.length; ) {
    covered += take(4) >>> 0;
    take(2);
    flags = take(4);
    for (const flag of PARAGRAPH.short) field(flag);
    field(PARAGRAPH.colour, 4);
    const tabs = field(PARAGRAPH.tabs) & 0xffff;
    at += 4 * tabs;
    for (const flag of PARAGRAPH.shortAfterTabs) field(flag);
  }
  const runs: StyledRun[] = [];
  for (let start = 0; start < length && at < styles.length; ) {
    const end = start + (take(4) >>> 0);
    flags = take(4);
    for (const flag of CHARACTER.short) field(flag);
    field(CHARACTER.colour, 4);
    runs.push({ start, end, isRaised: field(CHARACTER.position) > 0 });
    start = end;
  }
  return runs;
}
