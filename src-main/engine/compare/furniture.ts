import type { Block, Document } from "../../../src-shared/document.ts";
import { groupBy } from "../support/lists.ts";

const PAGE_NUMBER = /^(?:[-–—] ?)?(page )?(\d{1,4})( ?(?:of|\/) ?\d{1,4})?(?: ?[-–—])?$/i;
const LONGEST_LINE = 150;
/** The readers of these put the page's headers and footers last, as notes. */
const WITH_MARGINS = new Set(["docx", "doc", "odt", "rtf"]);
const SENTENCE_END = /[.!?。]["”’)]?$/;

const withoutNumbers = ({ text }: Block): string => text.replace(/[\d\s]+/g, " ").trim();

function marginsOf({ format, blocks }: Document): Block[] {
  if (!WITH_MARGINS.has(format)) return [];
  const notes = blocks.slice(blocks.findLastIndex(({ kind, part }) => kind !== "note" || part) + 1);
  // A last footnote stands there too, so what reads as a sentence is compared.
  return notes.filter(({ text }) => text.length <= LONGEST_LINE && !SENTENCE_END.test(text));
}

/** Page numbers that were left in a text, and the lines that recur beside them. */
function pageLines({ blocks }: Document): Block[] {
  const found = blocks.flatMap((block, at) => {
    const [, word, digits] = (block.kind !== "row" && PAGE_NUMBER.exec(block.text)) || [];
    return digits ? [{ block, at, number: Number(digits), isNamed: Boolean(word) }] : [];
  });
  // A number alone may be a value. A page's keeps step with the others, and has a page of text between.
  const isNext = (a?: (typeof found)[number], b?: (typeof found)[number]): boolean =>
    Boolean(
      a && b && b.number === a.number + 1 && blocks.slice(a.at, b.at).some(({ text }) => text.length > LONGEST_LINE),
    );
  const numbers = found.filter(
    (each, at) => each.isNamed || isNext(found[at - 1], each) || isNext(each, found[at + 1]),
  );
  const beside = [...new Set(numbers.flatMap(({ at }) => [blocks[at - 1] ?? [], blocks[at + 1] ?? []].flat()))];
  const recurring = [...groupBy(beside, ({ text }) => text).values()].filter(
    (same) => same.length > Math.max(1, numbers.length / 2) && (same[0]?.text.length ?? 0) <= LONGEST_LINE,
  );
  return [...numbers.map(({ block }) => block), ...recurring.flat()];
}

/** A table's header, where a new page has it again. */
function repeatedHeaders({ blocks, tables = [] }: Document): Block[] {
  return blocks.filter(({ table, cells, page }, at) => {
    const above = blocks[at - 1];
    const columns = above?.table === undefined || table === undefined ? undefined : tables[above.table]?.columns;
    return page !== above?.page && columns !== undefined && cells?.join("\n") === columns.join("\n");
  });
}

/** The names of a workbook's sheets, where the other file has no sheets to name. */
function sheetNames(documents: readonly Document[]): Block[] {
  const names = documents.map(({ blocks }) =>
    blocks.filter(({ kind, text, sheet }) => kind === "heading" && text === sheet),
  );
  return names.some(({ length }) => length === 0) ? names.flat() : [];
}

/** The blocks that belong to the page and not to the text. A header that one file marks as such is known in the other. */
export function furnitureOf(documents: readonly Document[]): Set<Block> {
  const margins = documents.flatMap(marginsOf);
  const lines = new Set(margins.map(withoutNumbers));
  const atPageEdge = documents.flatMap(({ blocks }) =>
    blocks.filter(
      (block, at) =>
        block.page !== undefined &&
        (blocks[at - 1]?.page !== block.page || blocks[at + 1]?.page !== block.page) &&
        lines.has(withoutNumbers(block)) &&
        // A title is often the header too.
        !documents.some((other) => other.blocks !== blocks && other.blocks[0]?.text === block.text),
    ),
  );
  return new Set([
    ...margins,
    ...atPageEdge,
    ...sheetNames(documents),
    ...documents.flatMap(pageLines),
    ...documents.flatMap(repeatedHeaders),
  ]);
}
