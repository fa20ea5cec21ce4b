import fc from "fast-check";
import { expect, test } from "vitest";
import { sum } from "../../../src-main/engine/support/lists.ts";
import { csv } from "../tables/support.ts";
import { openLedgers, statementPdf } from "./support.ts";

interface Payment {
  month: number;
  day: number;
  party: string;
  cents: number;
  balance: number;
}

const two = (number: number) => String(number).padStart(2, "0");
const point = (cents: number) => (cents / 100).toLocaleString("en", { minimumFractionDigits: 2 });
const comma = (cents: number) => (cents / 100).toLocaleString("de", { minimumFractionDigits: 2 });
const iso = ({ month, day }: Payment) => `2025-${two(month)}-${two(day)}`;
const dotted = ({ month, day }: Payment) => `${two(day)}.${two(month)}.2025`;
const slashed = ({ month, day }: Payment) => `${two(day)}/${two(month)}/2025`;
const sides = ({ cents }: Payment, write = point) => (cents < 0 ? [write(-cents), ""] : ["", write(cents)]);

/** The header, and a row. A header of made-up words leaves only the arithmetic to go by. */
const FORMATS: [string[], (payment: Payment, next?: Payment) => string[]][] = [
  [["Date", "Details", "Paid out", "Paid in", "Balance"], (p) => [slashed(p), p.party, ...sides(p), point(p.balance)]],
  [["Date", "Payee", "Amount"], (p) => [iso(p), p.party, point(p.cents)]],
  [
    ["Buchungstag", "Empfänger", "Umsatz", "S/H"],
    (p) => [dotted(p), p.party, comma(Math.abs(p.cents)), p.cents < 0 ? "S" : "H"],
  ],
  [["Date", "Libellé", "Débit", "Crédit"], (p) => [slashed(p), p.party, ...sides(p, comma)]],
  [["Fecha", "Concepto", "Importe", "Saldo"], (p) => [slashed(p), p.party, comma(p.cents), comma(p.balance)]],
  [
    ["Posted", "Narrative", "Amount"],
    (p) => [iso(p), p.party, `${point(Math.abs(p.cents))} ${p.cents < 0 ? "DR" : "CR"}`],
  ],
  [["Kun", "Kim", "Qoldiq", "Chiqim", "Kirim"], (p) => [iso(p), p.party, point(p.balance), ...sides(p)]],
  [
    ["Päivä", "Saaja", "Suunta", "Määrä", "Tila"],
    (p) => [dotted(p), p.party, p.cents < 0 ? "otto" : "pano", comma(Math.abs(p.cents)), comma(p.balance)],
  ],
  [
    ["Day", "Description", "Withdrawals", "Deposits", "Balance"],
    (p, next) => [iso(p), p.party, ...sides(p), next && iso(next) === iso(p) ? "" : point(p.balance)],
  ],
];

const month = fc.record({
  spent: fc.array(
    fc.record({
      day: fc.integer({ min: 1, max: 28 }),
      party: fc.constantFrom("Birch Bakery", "Oak Garage", "Elm Books", "Ash Water"),
      cents: fc.integer({ min: 100, max: 150_000 }),
      isTwice: fc.boolean(),
    }),
    { minLength: 2, maxLength: 5 },
  ),
  format: fc.nat(FORMATS.length - 1),
  isNewestFirst: fc.boolean(),
  isPdf: fc.constantFrom(false, false, false, true),
  /** Its file also has the month before. */
  overlaps: fc.constantFrom(false, false, true),
  isLost: fc.constantFrom(false, false, false, false, true),
});

test("statements of any formats give the plain sum, or name what is missing", { timeout: 120_000 }, async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(month, { minLength: 2, maxLength: 5 }), async (months) => {
      let balance = 123_456;
      const payments = months.flatMap(({ spent }, at) =>
        [
          { day: 2, party: "Pine Works", cents: 200_001 + at },
          { day: 15, party: "Yew Lettings", cents: -70_013 },
          { day: 27, party: "Fir Power", cents: -4507 - at },
          ...spent.flatMap(({ isTwice, ...each }) => Array(isTwice ? 2 : 1).fill({ ...each, cents: -each.cents })),
        ]
          .sort((a, b) => a.day - b.day)
          .map((each): Payment => {
            balance += each.cents;
            return { ...each, month: at + 1, balance };
          }),
      );
      const [files, kept] = [{} as Record<string, string | Uint8Array>, new Set<Payment>()];
      for (const [at, { format, isNewestFirst, isPdf, overlaps, isLost }] of months.entries()) {
        if (isLost && at > 0 && at < months.length - 1) continue;
        const own = payments.filter((each) => each.month === at + 1 || (overlaps && each.month === at));
        const [header, toRow] = FORMATS[format] as (typeof FORMATS)[number];
        const rows = own.map((each, row) => toRow(each, own[row + 1]));
        const table = [header, ...(isNewestFirst ? rows.toReversed() : rows)];
        for (const each of own) kept.add(each);
        if (isPdf) files[`${at + 1}.pdf`] = statementPdf(["Account number 40017788"], table);
        else files[`${at + 1}.csv`] = csv(table, ";");
      }

      const ledgers = await openLedgers(files);
      const shown = Object.entries(files).map(([name, text]) => `${name}\n${typeof text === "string" ? text : ""}`);
      const what = `${JSON.stringify(ledgers.map((each) => each.files))}\n${shown.join("\n")}`;
      expect(
        ledgers.map((each) => each.files.length),
        what,
      ).toEqual([Object.keys(files).length]);
      for (const [column, sign] of [
        ["Money out", -1],
        ["Money in", 1],
      ] as const) {
        const result = await ledgers[0]?.total(column);
        expect(result?.value, what).toBe(sum([...kept], ({ cents }) => Math.max(0, sign * cents)) / 100);
        expect(result?.ledger?.balance, what).not.toBe("disagrees");
        expect(result?.ledger?.covers, what).toBe(kept.size === payments.length ? "all" : "part");
      }
    }),
    { seed: 29, numRuns: 60, endOnFailure: true },
  );
});
