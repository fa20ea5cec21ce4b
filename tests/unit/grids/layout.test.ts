import { expect, test } from "vitest";
import { billIn } from "../../../src-main/engine/answer/extract/bill.ts";
import { GUESS } from "../../../src-main/engine/answer/extract/form.ts";
import { paperIn } from "../../../src-main/engine/answer/extract/paper.ts";
import { contractPartiesIn } from "../../../src-main/engine/answer/extract/parties.ts";
import type { Block } from "../../../src-shared/document.ts";

/** A line is a heading after "# ", and a row if it has bars. */
const blocksOf = (text: string): Block[] =>
  text.split("\n").map((line) => {
    const own = line.trim();
    if (own.startsWith("# ")) return { kind: "heading", level: 1, text: own.slice(2) };
    return own.includes("|") ? { kind: "row", text: own, cells: own.split(" | ") } : { kind: "paragraph", text: own };
  });

/** A value in doubt ends in a question mark. */
function read(text: string) {
  const { kind, ...values } = billIn(blocksOf(text));
  const shown = Object.entries(values).flatMap(([field, own]) =>
    own ? [[field, own.doubt ? `${own.value}?` : own.value]] : [],
  );
  return { kind, ...Object.fromEntries(shown) };
}

test.each([
  [
    `# Holzbau Lindner GmbH
    Kunde: Praxis Dr. Vogt
    # Rechnung
    Rechnungsnummer: RE-2025-014
    Kundennummer: 5521
    Rechnungsdatum: 03.04.2025
    Regal | 2 | 450,00 € | 900,00 €
    Montage | 1 | 300,00 € | 300,00 €
    Nettobetrag | 1.200,00 €
    zzgl. 19 % MwSt. | 228,00 €
    Gesamtbetrag | 1.428,00 €
    Zahlbar bis 17.04.2025`,
    {
      number: "RE-2025-014",
      supplier: "Holzbau Lindner GmbH?",
      customer: "Praxis Dr. Vogt",
      date: 20250403,
      due: 20250417,
      net: 1200,
      tax: 228,
      total: 1428,
      currency: "€",
    },
  ],
  [
    `# Facture n° F2025-31 du 05/06/2025
    Fournisseur : | Client :
    Atelier Brune | Mairie de Sauve
    Affiches | 1 250,00 €
    Total HT | 1 250,00 €
    TVA 20 % | 250,00 €
    Total TTC | 1 500,00 €
    Acompte versé | 500,00 €
    Net à payer | 1 000,00 €
    Échéance : 05/07/2025`,
    {
      number: "F2025-31",
      supplier: "Atelier Brune",
      customer: "Mairie de Sauve",
      date: 20250605,
      due: 20250705,
      total: 1500,
      balance: 1000,
    },
  ],
  [
    `# Fattura
    Fattura n. | Data | Scadenza
    77/A | 12/02/2025 | 14/03/2025
    Imponibile | 800,00
    IVA 22% | 176,00
    Totale documento EUR | 976,00`,
    { number: "77/A", date: 20250212, due: 20250314, net: 800, tax: 176, total: 976, currency: "€" },
  ],
  [
    `# INVOICE
    # # 2209
    Bill To:
    Juniper Labs, Inc.
    Invoice Date: 20-10-2015
    PO Number: 8841
    Balance Due: | $216.00
    Design | $150.00
    Hosting | $70.00
    Subtotal | $220.00
    Discount | $20.00
    Tax (8%) | $16.00
    Total | $216.00`,
    { number: "2209", customer: "Juniper Labs, Inc.", date: 20151020, total: 216 },
  ],
  [
    `# Receipt
    Bread 2.49
    Soap 4.99
    Total 7.48
    Rounding 0.02
    Total 7.50
    Cash 10.00
    Change 2.50
    VAT included in total 0.83`,
    { total: 7.5, tax: 0.83 },
  ],
  [
    `# Your water bill
    Previous balance | £40.00
    Current charges | £62.10
    Amount due | £102.10`,
    { total: 62.1, balance: 102.1 },
  ],
  [
    "# Credit note CN-7\nFor invoice 1041\nReturned planks | £50.00\nVAT | £10.00\nTotal | £60.00",
    { kind: "credit-note", number: "CN-7", total: 60 },
  ],
  ["# Presupuesto 18\nBase imponible | 100,00 €\nIVA | 21,00 €\nTotal | 121,00 €", { kind: "quotation", total: 121 }],
  ["# Invoice 5\nPurchase order: 991\nTotal: £30.00", { kind: "invoice", number: "5", total: 30 }],
  ["# Invoice 6\nDate: 03/04/2025\nTotal: $30.00", { date: "20250403?" }],
])("a bill is read by its labels and sums: %#", (text, values) => {
  expect(read(text)).toMatchObject({ kind: "invoice", ...values });
});

test.each([
  "# Statement of account\nInvoice 12 | £10.00\nInvoice 13 | £20.00\nTotal | £30.00",
  "Dear Ann,\nI have not yet had the invoice for the fence, which should be about £300.00.",
])("what only speaks of bills is none: %#", (text) => {
  expect(read(text)).toEqual({ kind: "none" });
});

test("a total is sure when the lines and the tax come to it, and in doubt when one figure is changed", () => {
  let seed = 7;
  const next = (most: number) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return 100 + (seed % most);
  };
  for (let round = 0; round < 100; round++) {
    const items = Array.from({ length: 2 + (next(1000) % 6) }, () => next(90_000));
    const net = items.reduce((a, b) => a + b);
    const tax = Math.round(net * 0.2);
    const totalOf = (lines: number[], total: number) => {
      const rows = [...lines.map((cents) => ["Work", cents]), ["Subtotal", net], ["VAT", tax], ["Total", total]];
      return read(
        `# Invoice 9\n${rows.map(([label, cents]) => `${label} | £${(Number(cents) / 100).toFixed(2)}`).join("\n")}`,
      ).total;
    };
    expect(totalOf(items, net + tax)).toBe((net + tax) / 100);
    expect(totalOf(items, net + tax + 900)).toBe(`${(net + tax + 900) / 100}?`);
    expect(totalOf(items.with(0, items[0] + 900), net + tax)).toBe(`${(net + tax) / 100}?`);
  }
});

test.each([
  [
    'Made between Fenn & Daughters Ltd, a maker of pumps and valves (the "Supplier"), and Orla Quist of 4 Mill Lane (the "Buyer").',
    "Fenn & Daughters Ltd and Orla Quist",
    undefined,
  ],
  [
    "Vertrag zwischen Nordlicht GmbH („Vermieter“) und Jana Roth („Mieterin“)",
    "Nordlicht GmbH and Jana Roth",
    undefined,
  ],
  ["This lease is between Ida Moss and Tom Reed.", "Ida Moss and Tom Reed", GUESS],
  ['Between Ash Ltd ("A"), Birch Ltd ("B") and Cedar Ltd ("C").', "Ash Ltd and Cedar Ltd", GUESS],
  ["This is the entire agreement between the Parties and replaces all others.", undefined, undefined],
])("the parties of “%s”", (text, value, doubt) => {
  const found = contractPartiesIn(text);
  expect([found?.value, found?.doubt]).toEqual([value, doubt]);
});

test("a paper has a title, authors and a year that is not a cited one's", () => {
  const front = `# Tides in Shallow Lakes
    Mira Osei1, Jan van Dam2 and Li Wen1
    1 University of Tartu
    # Abstract
    We build on Hale (1998).
    arXiv:2310.01234v2 [physics] 9 Oct 2023`;
  expect(paperIn({ title: "", blocks: blocksOf(front) })).toMatchObject({
    title: { value: "Tides in Shallow Lakes" },
    authors: { value: ["Mira Osei", "Jan van Dam", "Li Wen"], doubt: undefined },
    year: { value: 2023, doubt: undefined },
  });
  expect(paperIn({ title: "", blocks: blocksOf("# Minutes\nAnn Lee, Bo Chan\nWe met in 2023.") })).toBeUndefined();
});
