import { encodeRow } from "../read/base/tables/row-text.ts";
import { looksLikeMarker } from "./numbering.ts";
import type { Both, Side, Token } from "./tokens.ts";

/** What a clause is called where the text refers to it by its number. */
const REFERENCE = /^(?:(?:sub)?(?:clause|section|article|paragraph)s?|§)$/;

export function writtenAs(tokens: readonly Token[], { text }: Side): string {
  return text.slice(tokens[0]?.start ?? 0, tokens.at(-1)?.end ?? 0);
}

/** The name of the column that a token stands in. */
export function columnOf({ block, start }: Token, { document, offsets }: Side): string | undefined {
  const { table, cells, text } = document.blocks[block] ?? {};
  const columns = table === undefined ? undefined : document.tables?.[table]?.columns;
  if (!columns?.length || !cells) return undefined;
  const row = encodeRow(cells, columns);
  const place = start - (offsets[block] ?? 0);
  return row.text === text ? columns[row.starts.findLastIndex((each) => each <= place)] : undefined;
}

/** Tells a difference in the text from one in how it was set, numbered or scanned. */
export class Differences {
  readonly #sides: Both<Side>;
  /** "4 5", where clause 4 has become clause 5. */
  readonly #renumbered = new Set<string>();
  readonly #mayBeScanned: boolean;

  constructor(sides: Both<Side>) {
    this.#sides = sides;
    this.#mayBeScanned = sides.some(({ document }) => document.pages !== undefined);
    for (const { number, partner } of sides[0].tokens)
      if (number && partner?.number) this.#renumbered.add(`${number} ${partner.number}`);
  }

  /** Beyond their keys, capitals count, and so does the column: a debit is no credit. */
  areSame(old: Token | undefined, now: Token | undefined): boolean {
    if (!old || !now || old.key !== now.key) return false;
    const [before, after] = this.#sides;
    const [oldBlock, newBlock] = [before.document.blocks[old.block], after.document.blocks[now.block]];
    if (!oldBlock || !newBlock || (old.isInRow && oldBlock.text === newBlock.text)) return true;
    if (old.isInRow && now.isInRow) {
      const [was, is] = [columnOf(old, before), columnOf(now, after)];
      const stillThere = after.document.tables?.[newBlock.table ?? 0]?.columns.indexOf(was ?? "") ?? -1;
      if (was && is && was !== is && stillThere >= 0 && newBlock.cells?.[stillThere] === "") return false;
    }
    const [one, other] = [before.text.slice(old.start, old.end), after.text.slice(now.start, now.end)];
    if (one === other || one.replace(/\P{Lu}/gu, "") === other.replace(/\P{Lu}/gu, "")) return true;
    // A style can set a heading in capitals.
    return [oldBlock, newBlock].some(({ kind, text }) => kind === "heading" || !/\p{Ll}/u.test(text)) && !old.isInRow;
  }

  /** `next` is the token that follows on each side. */
  isNoChange(edit: Both<Token[]>, next: Both<Token | undefined>): boolean {
    const [old, now] = edit;
    if (old.length > 0 && now.length > 0) return this.#isRespelt(edit) || this.#followsRenumbering(edit);
    // One format starts a paragraph at a clause's number, and the other runs on.
    const [side, other] = old.length > 0 ? ([0, 1] as const) : ([1, 0] as const);
    const [first] = edit[side];
    const standsApart = Boolean(first?.opens) || first?.key === "(";
    return standsApart && Boolean(next[other]?.number) && looksLikeMarker(writtenAs(edit[side], this.#sides[side]));
  }

  #isRespelt([old, now]: Both<Token[]>): boolean {
    const written = [writtenAs(old, this.#sides[0]), writtenAs(now, this.#sides[1])];
    const isBroken = this.#mayBeScanned || written.some((text) => /[-‐-―\n]/.test(text));
    const [one, other] = written.map((text) => {
      const plain = text.normalize("NFKC").replace(/[‐-―−]/g, "-");
      const joined = isBroken ? plain.replace(/(?<=\p{L})[-\s]+(?=\p{L})|\s+(?=\D)|(?<=\D)\s+/gu, "") : plain;
      return this.#mayBeScanned ? joined.replace(/[Il]/g, "1").replaceAll("O", "0") : joined;
    });
    // The same words that differ only in their column are a change.
    return one === other && written[0] !== written[1] && !(old[0]?.isInRow && old[0].key === now[0]?.key);
  }

  #followsRenumbering([old, now]: Both<Token[]>): boolean {
    const lead = this.#sides[0].tokens[(old[0]?.at ?? 0) - 1]?.key ?? "";
    const numbers = `${old[0]?.key} ${now[0]?.key}`;
    return old.length === 1 && now.length === 1 && REFERENCE.test(lead) && this.#renumbered.has(numbers);
  }
}
