const PAGE_BYTES = 512;
/** By the top three bits of a property's code. 0 is for those that state their own. */
const OPERAND_BYTES = [1, 1, 2, 4, 2, 2, 0, 3];
/** It alone states its size in two bytes. */
const TABLE_DEFINITION = 0xd608;
/** Says where in the stream `Data` a list lies that is too long for its page. */
const MOVED = 0x6646;

/** The first bytes of each property's value, by its code. */
export type Properties = ReadonlyMap<number, number>;

/** The formatting of a stretch of the main stream. */
export interface Formatted {
  /** The byte at which the next stretch begins. */
  end: number;
  /** Of a paragraph, its style's place in the style sheet. */
  style: number;
  properties: Properties;
}

interface Entry {
  start: number;
  end: number;
  page: Buffer;
  /** Where its properties lie on the page. 0 if it has none. */
  at: number;
}

export function propertiesIn(list: Buffer): Map<number, number> {
  const properties = new Map<number, number>();
  for (let at = 0; at + 2 < list.length; ) {
    const code = list.readUInt16LE(at);
    at += 2;
    const fixed = OPERAND_BYTES[code >> 13];
    const size = fixed || 1 + (list[at] ?? 0) + (code === TABLE_DEFINITION ? 256 * (list[at + 1] ?? 0) : 0);
    if (fixed && at + size <= list.length) properties.set(code, list.readUIntLE(at, size));
    at += size;
  }
  return properties;
}

/** Word keeps formatting apart from the text, on pages of the main stream that an index lists. */
export class Formatting {
  readonly #entries: Entry[] = [];
  readonly #kind: "character" | "paragraph";
  readonly #data: Buffer | undefined;

  constructor(kind: "character" | "paragraph", index: Buffer, main: Buffer, data?: Buffer) {
    this.#kind = kind;
    this.#data = data;
    const count = Math.max(0, (index.length - 4) >> 3);
    const pages = Array.from({ length: count }, (_, at) => index.readUInt32LE(4 * (count + 1 + at)) & 0x3fffff);
    for (const number of new Set(pages)) {
      const page = main.subarray(number * PAGE_BYTES, (number + 1) * PAGE_BYTES);
      const runs = page.readUInt8(PAGE_BYTES - 1);
      for (let run = 0; run < runs; run++) {
        const at = 2 * page.readUInt8(4 * (runs + 1) + run * (kind === "character" ? 1 : 13));
        this.#entries.push({ start: page.readUInt32LE(4 * run), end: page.readUInt32LE(4 * run + 4), page, at });
      }
    }
    this.#entries.sort((a, b) => a.end - b.end);
  }

  at(byte: number): Formatted {
    let [low, high] = [0, this.#entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#entries[middle] as Entry).end <= byte) low = middle + 1;
      else high = middle;
    }
    const entry = this.#entries[low];
    const unformatted = { style: 0, properties: new Map() };
    if (!entry || entry.start > byte) return { ...unformatted, end: entry?.start ?? Number.POSITIVE_INFINITY };
    return { ...unformatted, end: entry.end, ...(entry.at > 0 && this.#read(entry)) };
  }

  #read({ page, at }: Entry): Partial<Formatted> {
    const size = page.readUInt8(at);
    if (this.#kind === "character") return { properties: propertiesIn(page.subarray(at + 1, at + 1 + size)) };
    const list =
      size > 0 ? page.subarray(at + 1, at + 2 * size) : page.subarray(at + 2, at + 2 + 2 * page.readUInt8(at + 1));
    const own = propertiesIn(list.subarray(2));
    const movedTo = own.get(MOVED);
    const moved = movedTo === undefined ? undefined : this.#data?.subarray(movedTo);
    return {
      style: list.readUInt16LE(0),
      properties: moved ? propertiesIn(moved.subarray(2, 2 + moved.readUInt16LE(0))) : own,
    };
  }
}
