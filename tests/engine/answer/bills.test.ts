import { afterAll, describe, expect, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { expectExactPlaces, namesCited, useScriptedModel } from "./support.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());

const pounds = (amount: number) => `£${amount.toFixed(2)}`;
const timber = (title: string, number: string, date: string, net: number) =>
  `Alder Timber Ltd\n\n${title}\n\n${title} number: ${number}\nDate: ${date}\nBill to: Wren Joinery\n\nSubtotal: ${pounds(net)}\nVAT: ${pounds(net / 5)}\nTotal: ${pounds(net * 1.2)}`;
const sent = (number: string, customer: string, date: string, total: number) =>
  `<h1>Wren Joinery</h1><h2>Invoice</h2><table><tr><td>Invoice no.</td><td>${number}</td></tr><tr><td>Invoice date</td><td>${date}</td></tr><tr><td>Customer</td><td>${customer}</td></tr><tr><td>Total due</td><td>${pounds(total)}</td></tr></table>`;
function statement(opening: number, rows: [string, string, number][]) {
  let balance = opening;
  const lines = rows.map(([day, text, amount]) => {
    balance += amount;
    return `${day},${text},${amount.toFixed(2)},${balance.toFixed(2)}`;
  });
  return ["Date,Description,Amount (GBP),Balance", ...lines].join("\n");
}
await addFiles(engine, {
  "Purchases/a.txt": timber("Invoice", "A-1041", "4 January 2025", 1000),
  "Purchases/a again.md": `${timber("Invoice", "A-1041", "4 January 2025", 1000).replaceAll("\n", "\n\n")}\n\nFiled.`,
  "Purchases/b.txt": timber("Invoice", "A-1077", "19 February 2025", 250),
  "Purchases/c.txt": timber("Credit note", "C-12", "21 February 2025", 50),
  "Purchases/d.txt": timber("Quotation", "Q-9", "25 February 2025", 4000),
  "Purchases/glass.txt":
    "Cove Glass\n\nInvoice 5120\n\nDate: 10 February 2025\n\nBill to: Wren Joinery\n\nTwo panes, toughened.\n\nAmount due: £95.50",
  "Purchases/hinges.txt":
    "Beschläge Köhler GmbH\n\nRechnung\n\nRechnungsnummer: 2025-88\nRechnungsdatum: 15.01.2025\n\nNettobetrag: 100,00 €\nMwSt. 19 %: 19,00 €\nGesamtbetrag: 119,00 €",
  "Sales/1.html": sent("WJ-001", "Harbour Hotel", "2025-01-08", 2000),
  "Sales/2.html": sent("WJ-002", "Harbour Hotel", "2025-01-20", 640),
  "Sales/3.html": sent("WJ-003", "Mabel Quist", "2025-02-03", 900),
  "Sales/4.html": sent("WJ-004", "Mabel Quist", "2025-06-02", 310),
  "Bank/current.csv": statement(5000, [
    ["2025-01-02", "CORNER SHOP", -12.4],
    ["2025-01-27", "ALDER TIMBER A1041", -1200],
    ["2025-02-06", "HARBOUR HOTEL LTD", 2640],
    ["2025-02-14", "FUEL STOP", -61],
    ["2025-02-25", "M QUIST WJ003", 400],
    ["2025-03-11", "ALDER TIMBER", -240],
    ["2025-03-20", "GAS BOARD", -80],
    ["2025-04-29", "CORNER SHOP", -8.15],
  ]),
});
const ask = (question: string) => engine.call("ask", { question, fresh: true });
const resultOf = async (question: string) => (await ask(question)).text.split("\n")[0];

describe("adding up", () => {
  test("a copy and a quotation are left out, and a credit note is taken off", async () => {
    const answer = await ask("How much has Alder invoiced me?");
    expect(answer.text).toMatch(/^\*\*£1,440\.00\*\*/);
    expect(answer.text).toMatch(/Left out:[\s\S]*a copy of/);
    expect(answer.text).toMatch(/Left out:[\s\S]*d\.txt.*quotation/);
    expect(namesCited(answer)).toEqual(expect.arrayContaining(["b.txt", "c.txt"]));
    expect(answer).toMatchObject({ method: "worked-out", confidence: { level: "medium" } });
    await expectExactPlaces(answer);
  });

  test.each([
    ["add up my invoices", /Received: £1,535\.50 and €119\.00.*Sent: £3,850\.00/],
    ["How much have I billed Harbour Hotel?", /£2,640\.00/],
    ["total of the invoices I sent in January 2025", /£2,640\.00/],
    ["How much VAT is on the Alder invoices?", /£240\.00/],
    ["what do alder's invoices come to before vat", /£1,200\.00/],
    ["Which client have I invoiced the most?", /£2,640\.00: Harbour Hotel/],
    ["my smallest sales invoice", /£310\.00: Mabel Quist WJ-004/],
    ["average invoice to Mabel Quist", /£605\.00/],
    ["how many invoices did I send?", /4 documents/],
  ])("%s", async (question, result) => expect(await resultOf(question)).toMatch(result));

  test.each([
    "What is the total of invoice A-1077?",
    "add up my gas bills",
    "How much has Zephyr invoiced me?",
    "sum of the invoices over £500",
    "total of all invoices except Alder",
    "When must invoice A-1077 be paid?",
  ])("“%s” is no sum of these", async (question) => expect((await ask(question)).method).not.toBe("worked-out"));

  test("a chat model can ask for it in another language", async () => {
    const plan = { about: "Mabel Quist", period: "", side: "sent", measure: "sum", amount: "total", by: "nothing" };
    await useScriptedModel(engine, { reply: "", call: { tool: "add_up_invoices" }, plan });
    expect(await resultOf("Wie viel habe ich Mabel Quist berechnet?")).toBe("**£1,210.00**");
  });
});

describe("matching", () => {
  test("what customers owe: paid together, part-paid, and after the statements' end", async () => {
    const answer = await ask("Which of my customers' invoices haven't been paid?");
    expect(answer.text).toMatch(
      /^\*\*Still owed to you: £500\.00 on 1 document\. The statements can't tell for 1 document, of £310\.00/,
    );
    expect(answer.text).toMatch(/WJ-002.*£640\.00 on 6 February 2025 as part of £2,640\.00/);
    const part = answer.sentences.find(({ text }) => text.includes("WJ-003"));
    expect(part?.citations.map(({ quote }) => quote).join()).toMatch(/900\.00.*M QUIST WJ003/);
    await expectExactPlaces(answer);
  });

  test("what I owe: a credit note counts, and a bill in another currency can't be judged", async () => {
    const { text } = await ask("which bills do I still owe");
    expect(text).toMatch(/^\*\*Still to pay: £95\.50 on 1 document/);
    expect(text).toMatch(/hinges\.txt.*No statement is in €/);
  });

  test.each([
    ["Was A-1041 ever paid, and when?", "**Paid: £1,200.00 on 27 January 2025**"],
    ["did I pay invoice 5120", "**No payment found for £95.50**"],
    ["Has invoice WJ-004 been paid?", "**The statements can't tell whether it was paid**"],
  ])("%s", async (question, result) => expect(await resultOf(question)).toBe(result));
});
