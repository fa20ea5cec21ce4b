import { describe, expect, test } from "vitest";
import { openLedgers, statementPdf } from "./support.ts";

const lines = (...rows: string[]) => rows.join("\n");
const HEADER = "Date,Description,Amount,Balance";
const JANUARY = lines(
  HEADER,
  "2025-01-02,Pine Works,2000.00,2500.00",
  "2025-01-15,Birch Bakery,-4.50,2495.50",
  "2025-01-15,Birch Bakery,-4.50,2491.00",
  "2025-01-28,Oak Garage,-300.00,2191.00",
);
const MARCH = lines(
  HEADER,
  "2025-03-02,Pine Works,2000.00,5000.00",
  "2025-03-14,Oak Garage,-80.00,4920.00",
  "2025-03-27,Birch Bakery,-20.00,4900.00",
);

async function only(files: Parameters<typeof openLedgers>[0]) {
  const [ledger, ...others] = await openLedgers(files);
  if (!ledger || others.length > 0) throw new Error(`${others.length + Number(Boolean(ledger))} ledgers`);
  return ledger;
}

describe("the period", () => {
  test("a missing month is named, and has no figure", async () => {
    const { total, compute } = await only({ "jan.csv": JANUARY, "mar.csv": MARCH });
    expect(await total("Money out")).toMatchObject({
      value: 409,
      caveats: ["February 2025 is missing from the statements."],
      ledger: { covers: "part", balance: "agrees", gaps: [{ from: "2025-02-01", to: "2025-02-28" }] },
    });
    expect(await total("Money out", { Date: "March" })).toMatchObject({
      value: 100,
      caveats: [],
      ledger: { covers: "all" },
    });
    for (const period of ["February 2025", "February", "2024", "Q3 2025"]) {
      const result = await compute({
        measure: { of: "count" },
        where: [{ column: "Date", test: "is", values: [period] }],
      });
      expect([result.ledger?.covers, result.value, result.figure]).toEqual(["none", undefined, undefined]);
      expect(result.caveats[0]).toMatch(/^Your statements don't cover/);
    }
    expect((await total("Money out", { Date: "2025" })).caveats[0]).toBe(
      "The statements cover only 2 January to 27 March 2025.",
    );
  });

  test("a month in which nothing happened is no gap, where the balance carries on", async () => {
    const later = lines(HEADER, "2025-03-02,Pine Works,9.00,2200.00", "2025-03-20,Oak Garage,-80.00,2120.00");
    const { total } = await only({ "jan.csv": JANUARY, "mar.csv": later });
    expect((await total("Money out")).ledger).toMatchObject({ covers: "all", gaps: [] });
  });

  test("an export that ends in the middle of a day loses neither of two equal payments", async () => {
    const [header = "", ...rows] = JANUARY.split("\n");
    const { total } = await only({
      "a.csv": lines(header, ...rows.slice(0, 2)),
      "b.csv": lines(header, ...rows.slice(2)),
    });
    expect(await total("Money out")).toMatchObject({ value: 309, ledger: { countedOnce: 0, balance: "agrees" } });
  });
});

describe("the proof", () => {
  const table = [
    ["Date", "Details", "Debit", "Credit"],
    ["02/01/2025", "Pine Works", "", "900.00"],
    ["14/01/2025", "Oak Garage", "80.00", ""],
    ["20/01/2025", "Elm Books", "12.35", ""],
    ["27/01/2025", "Ash Water", "30.00", ""],
  ];

  test("a misread amount fails the running balance, on its day", async () => {
    const { total } = await only({ "jan.csv": JANUARY.replace("-300.00", "-800.00") });
    expect(await total("Money out")).toMatchObject({
      ledger: { balance: "disagrees" },
      caveats: [expect.stringContaining("jan.csv (28 January 2025)")],
    });
  });

  test.each([
    ["balances", ["Opening balance 100.00"], [], ["Closing balance 877.65"]],
    ["totals", [], [["", "Total", "122.35", "900.00"]], []],
  ])("printed %s prove the rows, and show a lost one", async (_, head, totals, foot) => {
    const verdict = async (rows: string[][]) =>
      (await (await only({ "jan.pdf": statementPdf(head, [...rows, ...totals], foot) })).total("Money out")).ledger
        ?.balance;
    expect([await verdict(table), await verdict(table.toSpliced(3, 1))]).toEqual(["agrees", "disagrees"]);
  });

  test("balances that stand among the amounts are no income", async () => {
    const { total } = await only({
      "janvier.csv": lines(
        "Date;Libellé;Débit;Crédit",
        "01/01/2025;Ancien solde;;500,00",
        "14/01/2025;Boulangerie;12,50;",
        "20/01/2025;Salaire;;1 200,00",
        "31/01/2025;Nouveau solde;;1 687,50",
      ),
    });
    expect(await total("Money in")).toMatchObject({ value: 1200, ledger: { balance: "agrees" } });
  });
});

test("no row is left out in silence", async () => {
  const { total } = await only({
    "jan.csv": lines(JANUARY, "2025-01-29,Elm Books,,", "2025-01-30,Ash Water,to follow,"),
  });
  expect(await total("Money out")).toMatchObject({
    value: 309,
    remarks: expect.arrayContaining(["1 row of jan.csv gave no amount, and is left out."]),
    caveats: ["1 row of jan.csv could not be read, and is left out."],
  });
});

describe("accounts", () => {
  const savings = lines(
    HEADER,
    "2025-01-08,Interest,1.10,901.10",
    "2025-01-29,Oak Garage,300.00,1201.10",
    "2025-01-30,Fee,-1.00,1200.10",
  );

  test("those with one header stay apart, by their rows, their numbers or their currencies", async () => {
    const filesOf = async (files: Record<string, string>) =>
      (await openLedgers(files)).map((each) => each.files).sort();
    expect(await filesOf({ "a.csv": JANUARY, "b.csv": savings })).toEqual([["a.csv"], ["b.csv"]]);
    for (const [one, other] of [
      ["Account number:,40017788", "Account number:,40019921"],
      ["Currency:,EUR", "Currency:,CHF"],
    ])
      expect(await filesOf({ "a.csv": `${one}\n\n${JANUARY}`, "b.csv": `${other}\n\n${MARCH}` })).toEqual([
        ["a.csv"],
        ["b.csv"],
      ]);
  });

  test("the currencies of one file each have their balance and their result", async () => {
    const { total } = await only({
      "wallet.csv": lines(
        "Date,Description,Amount,Currency,Balance",
        "2025-01-02,Pine Works,100.00,GBP,100.00",
        "2025-01-03,Elm Books,-10.00,GBP,90.00",
        "2025-01-04,Ash Water,-5.00,GBP,85.00",
        "2025-01-05,Cafe Sol,-7.00,EUR,43.00",
        "2025-01-06,Museo,-3.00,EUR,40.00",
      ),
    });
    expect(await total("Money out")).toMatchObject({
      rows: [
        ["£", 15],
        ["€", 10],
      ],
      ledger: { balance: "agrees" },
    });
  });

  test("transfers, repayments and refunds are told from spending, and the working says what was done with them", async () => {
    const ledgers = await openLedgers({
      "current.csv": lines(
        "Date,Description,Amount",
        "2025-01-02,Pine Works,2000.00",
        "2025-01-05,Transfer J Smith,-400.00",
        "2025-01-09,Transfer to Ivy Plumbing,-150.00",
        "2025-01-12,Elm Books,-30.00",
        "2025-01-18,Elm Books,12.00",
        "2025-01-25,DD LANTERN,-250.00",
      ),
      "rainy day.csv": lines(HEADER, "2025-01-06,Transfer received,400.00,900.00", "2025-01-15,Interest,1.10,901.10"),
      "visa.csv": lines(
        "Posted,Merchant,Amount",
        "2025-01-03,Oak Garage,80.00",
        "2025-01-11,Birch Bakery,6.00",
        "2025-01-14,Ash Water,31.00",
        "2025-01-20,Oak Garage,-20.00",
        "2025-01-26,Direct debit,-250.00",
      ),
    });
    const of = (name: string) => ledgers.find(({ files }) => files.join() === name);
    const kinds = async (name: string) =>
      (await of(name)?.compute({}))?.rows.map((row) => row.find((cell) => /^[a-z ]+$/.test(String(cell)) && cell));
    expect(await kinds("current.csv")).toEqual([
      "income",
      "transfer",
      "payment",
      "payment",
      "refund",
      "card repayment",
    ]);
    expect(await kinds("visa.csv")).toEqual(["payment", "payment", "payment", "refund", "card repayment"]);
    expect(await of("current.csv")?.total("Money out", { Kind: "payment" })).toMatchObject({
      value: 180,
      remarks: expect.arrayContaining([
        "1 transfer between your own accounts (400.00) is left out.",
        "1 refund (12.00) is not taken off.",
        "1 card repayment (250.00) is left out.",
      ]),
    });
    expect((await of("current.csv")?.total("Money out"))?.remarks).toContain("1 card repayment (250.00) is included.");
  });
});

test.each([
  [
    "sales",
    [
      "Date,Customer,Amount,Running",
      "2025-01-02,Alder,10.50,10.50",
      "2025-01-03,Beech,20.00,30.50",
      "2025-01-04,Cedar,5.00,35.50",
    ],
  ],
  ["stock", ["Date,Item,In,Out,Left", "2025-01-02,Bolts,50,,50", "2025-01-03,Bolts,,20,30", "2025-01-04,Bolts,,5,25"]],
  [
    "weather",
    [
      "Date,Station,Low,High",
      "2025-01-02,Hill,-3.25,1.50",
      "2025-01-03,Vale,-1.50,4.25",
      "2025-01-04,Hill,-6.00,-0.50",
    ],
  ],
  ["a journal", ["Date,Account,Debit,Credit", "2025-01-02,Stationery,12.00,", "2025-01-02,Cash,,12.00"]],
])("a table of %s is no statement", async (_, rows) => {
  expect(await openLedgers({ "table.csv": lines(...rows) })).toEqual([]);
});
