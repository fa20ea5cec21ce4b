import { expect, test } from "vitest";
import { seededRandom } from "../../../src-main/engine/support/seeded.ts";
import { documentText } from "../../../src-shared/document-text.ts";
import { makeDocx, wordParagraph } from "../../support/office.ts";
import { makePdf, textLines } from "../../support/pdf.ts";
import { brief, compare, readPair } from "./support.ts";

const WORDS =
  `the of and to in a that for with on as by report budget harbour river engine contract garden winter market
  council survey bridge school member payment delivery notice period service quality record system water energy village
  agrees covers shows needs follows explains reduces provides reviews holds early local annual public long-term`.split(
    /\s+/,
  );
const FRESH =
  `anvil basket candle dolphin ember falcon glacier hammock island jigsaw kettle lantern meadow nutmeg orchard
  pebble quiver ribbon saddle thimble umbrella velvet walnut yarrow zephyr acorn bonnet cactus dagger easel`.split(
    /\s+/,
  );
const SEEDS = Number(process.env.SEEDS ?? 40);

/** Each clause is a list of sentences. Returns both states, with the changes that a reader would list. */
function plant(random: () => number) {
  const below = (most: number) => Math.floor(random() * most);
  const words = (length: number, from = WORDS) => Array.from({ length }, () => from[below(from.length)]).join(" ");
  const sentence = (from = WORDS) => `The ${words(9 + below(12), from)}.`;
  const before = Array.from({ length: 40 }, () => Array.from({ length: 2 + below(3) }, () => sentence()));
  const after = before.map((clause) => [[...clause]]);
  const expected: string[] = [];
  for (let at = 1 + below(3); at < 36; at += 3 + below(3)) {
    const [old, [now]] = [before[at], after[at]];
    const which = below(old.length);
    const within = (was: string, is: string, flags: string) => {
      const [head, tail] = [words(4), words(5)];
      [old[which], now[which]] = [was, is].map((part) => `The ${head} ${part} ${tail}.`.replace("  ", " "));
      expected.push(`changed: ${was} → ${is} [${flags}]`);
    };
    const edits = [
      () => within(`$${100 + below(400)}`, `$${500 + below(400)}`, "figure"),
      () => within(`${1 + below(9)} March 2021`, `${11 + below(9)} March 2021`, "date"),
      () => within("Okonkwo", "Lindqvist", "name"),
      () => within("", "not", "negation"),
      () => within("weekly", "quarterly", ""),
      () => {
        const added = sentence(FRESH);
        now.splice(which, 0, added);
        expected.push(`added: ${added} []`);
      },
      () => expected.push(`removed: ${now.splice(which, 1)[0]} []`),
      () => {
        const added = [sentence(FRESH), sentence(FRESH)];
        after[at].push(added);
        expected.push(`added: ${added.join(" ")} []`);
      },
      () => expected.push(`removed: ${after[at].shift()?.join(" ")} []`),
      () => {
        if (at > 25 || after[39].length > 1) return;
        after[39].push(...after[at].splice(0));
        expected.push(`moved: ${old.join(" ")} []`);
      },
    ];
    edits[below(edits.length)]();
  }
  const numbered = (clauses: string[][]) => clauses.map((clause, at) => `${at + 1}. ${clause.join(" ")}`);
  return { before: numbered(before), after: numbered(after.flat()), expected };
}

const quoted = (text: string, open: string, close: string) =>
  text.replace(/\bbudget (\w+) /g, `${open}budget${close} $1 `);
const wrapped = (text: string, width: number) => text.match(new RegExp(`\\S.{0,${width}}(?= |$)`, "g")) ?? [];

function asPdf(clauses: string[]) {
  const lines = clauses.flatMap((clause) => {
    const own = wrapped(clause, 78);
    for (let at = 0; at < own.length - 1; at++) {
      const [, head, rest] = /^([a-z]{3})([a-z]{4,}\b.*)/.exec(own[at + 1]) ?? [];
      if (head) [own[at], own[at + 1]] = [`${own[at]} ${head}-`, rest];
    }
    return [...own, ""];
  });
  const pages = Array.from({ length: Math.ceil(lines.length / 38) }, (_, page) => ({
    texts: [
      { text: "Harbour terms", x: 72, y: 40, size: 9 },
      ...textLines(lines.slice(page * 38, page * 38 + 38)).filter(({ text }) => text),
      { text: `Page ${page + 1}`, x: 290, y: 760, size: 9 },
    ],
  }));
  return makePdf(pages);
}

const FORMATS = {
  pdf: asPdf,
  docx: (clauses: string[]) =>
    makeDocx(
      clauses.map((clause) => quoted(clause, "“", "”")),
      { header: wordParagraph("Harbour terms") },
    ),
  txt: (clauses: string[]) =>
    clauses
      .map(
        (clause, at) =>
          `${wrapped(quoted(clause, '"', '"'), 66).join("\r\n")}${at % 9 === 8 ? `\r\n\r\nPage ${(at + 1) / 9}` : ""}`,
      )
      .join("\r\n\r\n"),
  html: (clauses: string[]) =>
    `<ol>${clauses.map((clause) => `<li>${clause.replace(/^\d+\. /, "")}</li>`).join("")}</ol>`,
  md: (clauses: string[]) => clauses.map((clause) => quoted(clause, "'", "'")).join("\n\n"),
};

/** A quote is the file's own text, so it has the file's quotation marks and broken words. */
const plain = (text: string) => text.replace(/["'“”]|(?<=[a-z])- ?/g, "").replace(/\s+/g, " ");

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  "every planted edit is found, and nothing else: %i",
  async (seed) => {
    const { before, after, expected } = plant(seededRandom(`planted ${seed}`));
    const formats = Object.entries(FORMATS);
    const [[oldType, saveOld], [newType, saveNew]] = [seed, seed + 1 + (Math.floor(seed / 5) % 4)].map(
      (at) => formats[at % 5],
    );
    const given = [
      [`a.${oldType}`, saveOld(before)],
      [`b.${newType}`, saveNew(after)],
    ] as Parameters<typeof compare>;
    const { changes, rows = [] } = await compare(...given);
    expect(changes.map((change) => plain(`${brief(change)} [${change.flags}]`)).sort()).toEqual(
      expected.map(plain).sort(),
    );

    const flagged = changes.map(({ flags }) => flags.length > 0);
    expect(flagged).toEqual(flagged.toSorted().reverse());
    const [old, now] = (await readPair(...given)).map(({ document }) => documentText(document.blocks));
    for (const [side, text] of [
      ["before", old],
      ["after", now],
    ] as const) {
      for (const each of changes.flatMap((change) => change[side] ?? []))
        expect(text.slice(each.start, each.end)).toBe(each.quote);
      expect(rows.flatMap((row) => row[side].text || []).join("\n")).toBe(text);
    }
    expect((await compare(given[0], [`b.${newType}`, saveNew(before)])).changes.map(brief)).toEqual([]);
  },
);
