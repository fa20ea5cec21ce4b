import { expect, test } from "vitest";
import { type Debt, type Payment, settle } from "../../../src-main/engine/answer/tools/match/settle.ts";
import { sum } from "../../../src-main/engine/support/lists.ts";
import { seededRandom, shuffled } from "../../../src-main/engine/support/seeded.ts";
import { addDays } from "../../../src-main/engine/text/facts/days.ts";

const PARTIES = ["Alder Timber Ltd", "Müller & Söhne GmbH", "Cove Glass", "Ines Okonjo", "Quillfeather Printing"];
const IN_BANK = ["ALDER TIMBER", "MUELLER SOEHNE", "COVEGLASS.COM", "I OKONJO", "QUILLFEATH PRINT"];

/** Bills that are paid in each way that people pay, among rows that pay none. */
function books(seed: string) {
  const random = seededRandom(seed);
  const below = (most: number) => Math.floor(random() * most);
  const [debts, payments]: [(Debt & { open: number })[], Payment[]] = [[], []];
  for (const [at, party] of PARTIES.entries()) {
    const isSent = random() < 0.5;
    for (let round = 0; round < 3; round++) {
      const day = addDays(20250101, round * 110 + below(20));
      const bill = (cents = 5000 + below(300_000), open = 0) => {
        const debt = { party, isSent, day, cents, open, number: `R-${2400 + debts.length}` };
        debts.push(debt);
        return debt;
      };
      const pay = (cents: number, text = IN_BANK[at]) =>
        payments.push({ day: addDays(day, 1 + below(40)), cents: isSent ? cents : -cents, text });
      const own = bill();
      const part = 1000 + below(3000);
      const ways = [
        () => pay(own.cents),
        () => pay(own.cents, `TRANSFER ${own.number.replace("-", random() < 0.5 ? "" : " ")}`),
        () => pay(own.cents + bill().cents),
        () => pay(own.cents + bill(-part).cents),
        () => [pay(part), pay(own.cents - part)],
        () => [pay(part, `${IN_BANK[at]} ${own.number}`), Object.assign(own, { open: own.cents - part })],
        () => [pay(-own.cents), Object.assign(own, { open: own.cents })],
        () => Object.assign(own, { open: own.cents }),
      ];
      ways[below(ways.length)]();
      pay(100 + below(800), `CORNER SHOP CARD ${2400 + below(20)}`);
    }
  }
  return { debts, payments: shuffled(payments, (each) => JSON.stringify(each)) };
}

test("each bill is left with what was not paid of it, and no cent is used twice", () => {
  for (let seed = 0; seed < 150; seed++) {
    const { debts, payments } = books(`books ${seed}`);
    const settled = settle(debts, payments);
    expect(
      settled.map(({ left }) => left),
      `seed ${seed}`,
    ).toEqual(debts.map(({ open }) => open));
    for (const payment of payments) {
      const shares = settled.flatMap((each) => each.shares).filter((share) => share.payment === payment);
      expect(sum(shares, ({ cents }) => cents)).toBeLessThanOrEqual(Math.abs(payment.cents));
    }
  }
});

const owed = { party: "Cove Glass", number: "77", day: 20250301, cents: 12_000, currency: "£", isSent: false };

test.each([
  ["from before the bill", { day: 20250110, text: "COVE GLASS" }, undefined],
  ["in another currency", { text: "COVE GLASS", currency: "€" }, undefined],
  ["that names nobody", { text: "CHEQUE" }, "amount alone"],
  ["of a part, with no number", { text: "COVE GLASS", cents: -5000 }, "name alone"],
])("a payment %s", (_, row, by) => {
  expect(settle([owed], [{ day: 20250310, cents: -12_000, ...row }])[0]?.shares[0]?.by).toBe(by);
});

test("of equal monthly bills, the one whose month has no payment is left", () => {
  const debts = [1, 2, 3].map((month) => ({ ...owed, number: undefined, day: 20250001 + month * 100 }));
  const payments = [1, 3].map((month) => ({ day: 20250014 + month * 100, cents: -12_000, text: "COVE GLASS" }));
  expect(settle(debts, payments).map(({ left }) => left)).toEqual([0, 12_000, 0]);
});
