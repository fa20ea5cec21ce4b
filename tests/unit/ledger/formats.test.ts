import { expect, test } from "vitest";
import { openLedgers } from "./support.ts";

// Each has 50.00 of spending and 900.00 of money in, laid out as some bank does it.
test.each([
  [
    "a card with spending below zero",
    "unchecked",
    "card repayment",
    `Transaction Date,Post Date,Description,Category,Type,Amount,Memo
01/27/2025,01/28/2025,OAK GARAGE,Gas,Sale,-30.00,
01/20/2025,01/20/2025,Payment Thank You-Mobile,,Payment,900.00,
01/14/2025,01/15/2025,ELM BOOKS,Shopping,Sale,-12.50,
01/03/2025,01/05/2025,BIRCH BAKERY,Food,Sale,-7.50,`,
  ],
  [
    "a card with spending above zero",
    "unchecked",
    "card repayment",
    `Date,Description,Amount
27/01/2025,OAK GARAGE,30.00
20/01/2025,PAYMENT RECEIVED - THANK YOU,-900.00
14/01/2025,ELM BOOKS,12.50
03/01/2025,BIRCH BAKERY,7.50`,
  ],
  [
    "a card whose balance is the debt",
    "agrees",
    "card repayment",
    `Date,Card No.,Description,Debit,Credit,Balance
2025-01-03,4411,BIRCH BAKERY,7.50,,907.50
2025-01-14,4411,ELM BOOKS,12.50,,920.00
2025-01-20,4411,DIRECT DEBIT,,900.00,20.00
2025-01-27,4411,OAK GARAGE,30.00,,50.00`,
  ],
  [
    "an amount beside a foreign one, and beside money in and out",
    "unchecked",
    "income",
    `Transaction ID,Date,Time,Type,Name,Category,Amount,Currency,Local amount,Local currency,Description,Money Out,Money In
tx_00a1,03/01/2025,09:12:44,Card payment,Birch Bakery,Eating out,-7.50,GBP,-9.00,EUR,BIRCH PARIS,-7.50,
tx_00b2,14/01/2025,10:01:02,Card payment,Elm Books,Shopping,-12.50,GBP,-12.50,GBP,ELM LEEDS,-12.50,
tx_00c3,20/01/2025,01:00:00,Faster payment,Pine Works,Income,900.00,GBP,900.00,GBP,SALARY,,900.00
tx_00d4,27/01/2025,17:30:10,Card payment,Oak Garage,Transport,-30.00,GBP,-30.00,GBP,OAK YORK,-30.00,`,
  ],
  [
    "a fee beside the amount",
    "agrees",
    "income",
    `Type,Product,Started Date,Completed Date,Description,Amount,Fee,Currency,State,Balance
CARD_PAYMENT,Current,2025-01-03 09:12:44,2025-01-04 03:00:00,Birch Bakery,-7.50,0.00,EUR,COMPLETED,92.50
CARD_PAYMENT,Current,2025-01-14 10:01:02,2025-01-15 03:00:00,Elm Books,-12.00,0.50,EUR,COMPLETED,80.00
TOPUP,Current,2025-01-20 01:00:00,2025-01-20 01:00:00,Pine Works,900.00,0.00,EUR,COMPLETED,980.00
CARD_PAYMENT,Current,2025-01-22 17:30:10,,Ash Hotel,-99.00,0.00,EUR,REVERTED,
CARD_PAYMENT,Current,2025-01-27 17:30:10,2025-01-28 03:00:00,Oak Garage,-30.00,0.00,EUR,COMPLETED,950.00`,
  ],
  [
    "Dutch, with a flag",
    "unchecked",
    "income",
    `"Datum";"Naam / Omschrijving";"Rekening";"Tegenrekening";"Code";"Af Bij";"Bedrag (EUR)";"Mededelingen"
"20250127";"Oak Garage";"NL20TEST0001234567";"";"BA";"Af";"30,00";"Pas 001"
"20250120";"Pine Works";"NL20TEST0001234567";"NL44TEST0007654321";"OV";"Bij";"900,00";"Salaris"
"20250114";"Elm Books";"NL20TEST0001234567";"";"BA";"Af";"12,50";"Pas 001"
"20250103";"Birch Bakery";"NL20TEST0001234567";"";"BA";"Af";"7,50";"Pas 001"`,
  ],
  [
    "German, with the side after the figure",
    "unchecked",
    "income",
    `Buchungstag;Valuta;Verwendungszweck;Umsatz
03.01.2025;03.01.2025;Bäckerei Birke;7,50 S
14.01.2025;14.01.2025;Buchladen Ulme;12,50 S
20.01.2025;20.01.2025;Lohn Januar;900,00 H
27.01.2025;27.01.2025;Werkstatt Eiche;30,00 S`,
  ],
  [
    "today's balances above the rows",
    "agrees",
    "income",
    `"Account Name:","Everyday ****12345"
"Account Balance:","£950.00"
"Available Balance: ","£1,450.00"

"Date","Transaction type","Description","Paid out","Paid in","Balance"
"03 Jan 2025","Visa purchase","BIRCH BAKERY","£7.50","","£92.50"
"14 Jan 2025","Visa purchase","NEW BALANCE YORK","£12.50","","£80.00"
"20 Jan 2025","Bank credit","PINE WORKS","","£900.00","£980.00"
"27 Jan 2025","Direct debit","OAK GARAGE","£30.00","","£950.00"`,
  ],
  [
    "a shop with Balance in its name, and no balance",
    "unchecked",
    "income",
    `Number,Date,Account,Amount,Subcategory,Memo
,03/01/2025,20-11-22 40017788,-7.50,PAYMENT,NEW BALANCE YORK
,14/01/2025,20-11-22 40017788,-12.50,PAYMENT,ELM BOOKS
,20/01/2025,20-11-22 40017788,900.00,DIRECTDEP,PINE WORKS
,27/01/2025,20-11-22 40017788,-30.00,DD,OAK GARAGE`,
  ],
  [
    "a row for the opening balance, and zeros for nothing",
    "agrees",
    "income",
    `Date,Narration,Chq./Ref.No.,Value Dt,Withdrawal Amt.,Deposit Amt.,Closing Balance
01/01/25,B/F,,01/01/25,0.00,0.00,100.00
03/01/25,UPI-BIRCH BAKERY,500112,03/01/25,7.50,0.00,92.50
14/01/25,UPI-ELM BOOKS,500199,14/01/25,12.50,0.00,80.00
20/01/25,NEFT-PINE WORKS,500230,20/01/25,0.00,900.00,980.00
27/01/25,UPI-OAK GARAGE,500301,27/01/25,30.00,0.00,950.00`,
  ],
  [
    "a summary above the rows",
    "agrees",
    "income",
    `Description,,Summary Amt.
Beginning balance as of 01/01/2025,,"100.00"
Total credits,,"900.00"
Total debits,,"-50.00"
Ending balance as of 01/31/2025,,"950.00"

Date,Description,Amount,Running Bal.
01/01/2025,Beginning balance as of 01/01/2025,,"100.00"
01/03/2025,"BIRCH BAKERY","-7.50","92.50"
01/14/2025,"ELM BOOKS","-12.50","80.00"
01/20/2025,"PINE WORKS","900.00","980.00"
01/27/2025,"OAK GARAGE","-30.00","950.00"`,
  ],
  [
    "a day's last balance on each of its rows",
    "agrees",
    "income",
    `Bokföringsdag;Text;Belopp;Saldo
2025-01-27;Oak Garage;-30,00;950,00
2025-01-20;Pine Works;900,00;980,00
2025-01-14;Elm Books;-12,50;80,00
2025-01-14;Birch Bakery;-5,00;80,00
2025-01-03;Birch Bakery;-2,50;97,50`,
  ],
])("%s", async (_, balance, kind, text) => {
  const [ledger, another] = await openLedgers({ "download.csv": text });
  expect(another).toBeUndefined();
  expect(await ledger?.total("Money out", { Kind: "payment" })).toMatchObject({
    value: 50,
    caveats: [],
    ledger: { balance },
  });
  expect((await ledger?.total("Money in", { Kind: kind }))?.value).toBe(900);
});
