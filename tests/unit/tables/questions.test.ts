import { describe, expect, test } from "vitest";
import { bank, book, FILES, guests, hours, orders, staff, statement, stock } from "./sheets.ts";
import { csv, openTable } from "./support.ts";

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const mean = (values: number[]) => sum(values) / values.length;
const median = (values: number[]) =>
  mean(values.toSorted((a, b) => a - b).slice((values.length - 1) >> 1, (values.length >> 1) + 1));
const max = (values: number[]) => Math.max(...values);
const min = (values: number[]) => Math.min(...values);
const having =
  <Row>(rows: Row[], value: (row: Row) => number) =>
  (test: (row: Row) => unknown = () => true) =>
    rows.filter(test).map(value);
/** The names of the groups, by their totals from the highest. */
function ranking<Row>(rows: Row[], name: (row: Row) => string, value: (row: Row) => number, take = sum) {
  const totals = [...Map.groupBy(rows, name)].map(([key, own]) => [key, take(own.map(value))] as const);
  return totals.sort((a, b) => b[1] - a[1]).map(([key]) => key);
}

/** A number is the value; a list is the first column of the rows; null is no figure at all. "A > B" is a chat. */
type Case = [question: string, expected: number | (string | undefined)[] | null];

const spending = bank.filter(({ amount }) => amount < 0);
const spent = having(spending, ({ amount }) => -amount);
const out = having(
  statement.filter((row) => row.out),
  (row) => row.out,
);
const pay = having(staff, ({ salary }) => salary);
const revenue = having(orders, ({ price, quantity }) => price * quantity);
const units = having(orders, ({ quantity }) => quantity);
const worked = having(hours, (row) => row.hours);
const named = (test: (row: (typeof guests)[number]) => unknown) => guests.filter(test).map(({ name }) => name);
const food = ({ category }: { category: string }) => category === "Groceries";
const during =
  (start: string) =>
  ({ day }: { day: string }) =>
    day.startsWith(start);
const months = (year: number) => Array.from({ length: 12 }, (_, at) => `${year}-${String(at + 1).padStart(2, "0")}`);
const bySalary = staff.toSorted((a, b) => b.salary - a.salary).map(({ name }) => name);

const CASES: Record<keyof typeof FILES, Case[]> = {
  "Girokonto.csv": [
    ["How much did I spend on groceries in 2025?", sum(spent((row) => food(row) && during("2025")(row)))],
    ["grocery spending last year", sum(spent((row) => food(row) && during("2024")(row)))],
    ["what did I spend at cafe mowe", sum(spent(({ payee }) => payee === "Café Möwe"))],
    ["How much have I paid Stadtwerke altogether?", sum(spent(({ payee }) => payee === "Stadtwerke"))],
    ["Total spent at Frischmarkt", sum(spent(food))],
    [
      "How much went on eating out in Q2 2024?",
      -sum(spent(({ category, day }) => category === "Eating out" && /^2024-0[456]/.test(day))),
    ],
    ["How much did I spend in total?", sum(spent())],
    ["How much did I spend last month?", sum(spent(during("2025-11")))],
    ["How much did I spend in March?", sum(spent(during("2025-03")))],
    [
      "sum of fuel and utilities payments in feb 2024",
      sum(spent((row) => /Fuel|Util/.test(row.category) && during("2024-02")(row))),
    ],
    ["How much did I spend between March and May 2024?", sum(spent(({ day }) => /^2024-0[345]/.test(day)))],
    [
      "Spending from 10 June 2025 to 20 July 2025 in total",
      sum(spent(({ day }) => day >= "2025-06-10" && day <= "2025-07-20")),
    ],
    ["How much have I spent since October 2025?", sum(spent(({ day }) => day >= "2025-10"))],
    ["How much did I spend before 2025, excluding groceries?", sum(spent((row) => !food(row) && during("2024")(row)))],
    ["How much did I spend at weekends?", sum(spent(({ day }) => new Date(day).getUTCDay() % 6 === 0))],
    [
      "How much did I earn in 2024?",
      sum(bank.filter((row) => row.amount > 0 && during("2024")(row)).map(({ amount }) => amount)),
    ],
    ["How much did Werft GmbH pay me?", sum(bank.filter(({ amount }) => amount > 0).map(({ amount }) => amount))],
    ["What was my biggest expense?", max(spent())],
    ["smallest grocery purchase", min(spent(food))],
    ["What's my average fuel payment?", mean(spent(({ category }) => category === "Fuel"))],
    ["median grocery bill", median(spent(food))],
    ["How much did I spend per month on average in 2025?", sum(spent(during("2025"))) / 12],
    ["How many payments were over €200?", spent(({ amount }) => amount < -200).length],
    ["How many purchases between 50 and 100 euros?", spent(({ amount }) => amount <= -50 && amount >= -100).length],
    [
      "How many times did I go to Café Möwe in 2024?",
      spent((row) => row.payee === "Café Möwe" && during("2024")(row)).length,
    ],
    ["How many different payees are there?", 6],
    ["How many records are there?", 400],
    ["number of transactions in December 2024", bank.filter(during("2024-12")).length],
    [
      "Which category did I spend the most on?",
      ranking(
        spending,
        (row) => row.category,
        (row) => -row.amount,
      ).slice(0, 1),
    ],
    [
      "What did I spend the least on?",
      ranking(
        spending,
        (row) => row.category,
        (row) => -row.amount,
      ).slice(-1),
    ],
    [
      "Which month did I spend most?",
      ranking(
        spending,
        (row) => row.day.slice(0, 7),
        (row) => -row.amount,
      ).slice(0, 1),
    ],
    [
      "spending by category",
      ranking(
        spending,
        (row) => row.category,
        (row) => -row.amount,
      ),
    ],
    [
      "Show my 3 largest payments",
      spending
        .toSorted((a, b) => a.amount - b.amount)
        .slice(0, 3)
        .map(({ day }) => day),
    ],
    ["When did I last go to Stadtwerke?", [spending.findLast(({ payee }) => payee === "Stadtwerke")?.day]],
    ["What percentage of my spending went on groceries?", (100 * sum(spent(food))) / sum(spent())],
    [
      "How much more did I spend on groceries than on fuel?",
      sum(spent(food)) - sum(spent(({ category }) => category === "Fuel")),
    ],
    ["Compare my spending in 2025 and 2024", sum(spent(during("2025"))) - sum(spent(during("2024")))],
    [
      "What's the difference between March 2025 and April 2025 spending?",
      sum(spent(during("2025-03"))) - sum(spent(during("2025-04"))),
    ],
    [
      "How much did I spend on groceries in 2024? > Break that down by month",
      months(2024).filter((month) => spent((row) => food(row) && during(month)(row)).length),
    ],
    [
      "How much did I spend on groceries in 2024? > and in March?",
      sum(spent((row) => food(row) && during("2024-03")(row))),
    ],
    [
      "How much did I spend on groceries in March 2024? > and in 2025?",
      sum(spent((row) => food(row) && during("2025-03")(row))),
    ],
    [
      "How much did I spend on fuel in 2024? > What about groceries?",
      sum(spent((row) => food(row) && during("2024")(row))),
    ],
    ["How much did I spend on groceries? > How many payments was that?", spent(food).length],
    ["How much did I spend on groceries? > and the average?", mean(spent(food))],
    [
      "How much did I spend on groceries? > by month > Which month was the highest?",
      ranking(
        spending.filter(food),
        (row) => row.day.slice(0, 7),
        (row) => -row.amount,
      ).slice(0, 1),
    ],
    ["How much did I spend on groceries? > How much did I spend in 2024?", sum(spent(during("2024")))],
    ["How much did I pay in March 2024?", sum(spent(during("2024-03")))],
    [
      "spending by category > top 2",
      ranking(
        spending,
        (row) => row.category,
        (row) => -row.amount,
      ).slice(0, 2),
    ],
    ["Who's the highest paid?", null],
    ["How much did I spend on holidays?", null],
    ["How much did I spend on groceries last summer?", null],
    ["How much did I spend with my credit card?", null],
    ["How many payments were above average?", null],
    ["How much is fuel?", null],
    ["How much did I spend on groceries? > and with Anna?", null],
    ["How much did I spend on groceries? > Who wrote Middlemarch?", null],
  ],
  "export.csv": [
    ["How much did I spend at Tesco?", sum(out(({ text }) => text.includes("TESCO")))],
    [
      "total spent at shell garage in the first half of 2025",
      sum(out(({ text, day }) => text.includes("SHELL") && day < "2025-07")),
    ],
    ["How much was paid in?", sum(statement.map((row) => row.in))],
    ["What was my total income?", sum(statement.map((row) => row.in))],
    ["How much money went out in May?", sum(out(during("2025-05")))],
    ["How many payments did I make to Boots?", out(({ text }) => text.includes("BOOTS")).length],
    ["What was the largest payment in August?", max(out(during("2025-08")))],
    ["What was the highest balance?", 149],
    ["How much did I spend at Aldi?", null],
    ["What is the total?", null],
  ],
  "people.xlsx": [
    ["Who's the highest paid?", bySalary.slice(0, 1)],
    ["Who earns the least?", bySalary.slice(-1)],
    ["top 5 earners", bySalary.slice(0, 5)],
    ["What is the total payroll?", sum(pay())],
    ["average salary in customer care", mean(pay(({ team }) => team === "Customer Care"))],
    ["What does the average Design employee earn?", mean(pay(({ team }) => team === "Design"))],
    ["median annual salary in San Jose", median(pay(({ city }) => city === "San José"))],
    ["How many people work in IT?", pay(({ team }) => team === "IT").length],
    ["How many staff are based in York or Porto?", pay(({ city }) => city !== "San José").length],
    ["How many employees are not in Sales?", pay(({ team }) => team !== "Sales").length],
    ["How many people earn more than 75k?", pay(({ salary }) => salary > 75_000).length],
    [
      "How many earn at least $50,000 in Design?",
      pay(({ salary, team }) => salary >= 50_000 && team === "Design").length,
    ],
    ["How many employees are older than 50?", pay(({ age }) => age > 50).length],
    ["How many people are aged 30 or under?", pay(({ age }) => age <= 30).length],
    ["How many people started in 2020?", pay(during("2020")).length],
    ["how many were hired after 2021", pay(({ day }) => day >= "2022").length],
    ["How many employees are remote?", pay(({ remote }) => remote).length],
    ["How many people in York aren't remote?", pay(({ remote, city }) => !remote && city === "York").length],
    ["What's the average age?", mean(staff.map(({ age }) => age))],
    ["How old is the oldest employee?", max(staff.map(({ age }) => age))],
    ["average salary of people over 50", mean(pay(({ age }) => age > 50))],
    ["How many departments are there?", 4],
    [
      "Which department has the highest average salary?",
      ranking(
        staff,
        (row) => row.team,
        (row) => row.salary,
        mean,
      ).slice(0, 1),
    ],
    [
      "Which city has the most employees?",
      ranking(
        staff,
        (row) => row.city,
        () => 1,
      ).slice(0, 1),
    ],
    [
      "headcount per department",
      ranking(
        staff,
        (row) => row.team,
        () => 1,
      ),
    ],
    [
      "average salary by city",
      ranking(
        staff,
        (row) => row.city,
        (row) => row.salary,
        mean,
      ),
    ],
    [
      "Who works in Sales in Porto?",
      staff.filter(({ team, city }) => team === "Sales" && city === "Porto").map(({ name }) => name),
    ],
    [
      "What share of Sales staff are remote?",
      (100 * pay(({ team, remote }) => team === "Sales" && remote).length) / pay(({ team }) => team === "Sales").length,
    ],
    [
      "What is the difference in average salary between Design and IT?",
      mean(pay(({ team }) => team === "Design")) - mean(pay(({ team }) => team === "IT")),
    ],
    [
      "How many people work in Design? > How many of them are in York?",
      pay(({ team, city }) => team === "Design" && city === "York").length,
    ],
    [
      "How many people work in Design? > List them",
      staff.filter(({ team }) => team === "Design").map(({ name }) => name),
    ],
    ["How many women work in Sales?", null],
    ["How many employees are managers?", null],
    ["How many people resigned in 2020?", null],
    ["How many customers do we have?", null],
    ["How many people are in Sales or in York?", null],
    ["How much does Ada Okafor earn?", null],
    ["How much did I spend in total?", null],
  ],
  "orders.tsv": [
    ["What was the total revenue?", sum(revenue())],
    ["total sales in the North region", sum(revenue(({ region }) => region === "North"))],
    ["How many orders were cancelled?", units(({ status }) => status === "Cancelled").length],
    [
      "How many orders are on hold for Birch & Sons?",
      units(({ status, customer }) => status === "On hold" && customer === "Birch & Sons").length,
    ],
    ["How many widgets did we sell in July?", sum(units((row) => row.product === "Widget" && during("2025-07")(row)))],
    ["How many units did Acme buy?", sum(units(({ customer }) => customer === "Acme"))],
    ["total qty of gear wheels", sum(units(({ product }) => product === "Gear wheel"))],
    ["average quantity per order", mean(units())],
    [
      "How many customers ordered in March?",
      new Set(orders.filter(during("2025-03")).map(({ customer }) => customer)).size,
    ],
    ["How many orders did we get on 3/4/2025?", units(during("2025-03-04")).length],
    [
      "Who is our biggest customer?",
      ranking(
        orders,
        (row) => row.customer,
        (row) => row.price * row.quantity,
      ).slice(0, 1),
    ],
    [
      "Top 2 regions by revenue",
      ranking(
        orders,
        (row) => row.region,
        (row) => row.price * row.quantity,
      ).slice(0, 2),
    ],
    [
      "Which product sold the most units?",
      ranking(
        orders,
        (row) => row.product,
        (row) => row.quantity,
      ).slice(0, 1),
    ],
    ["What is the most common status?", ["Shipped"]],
    ["Which is the most expensive product?", ["Gear wheel"]],
    ["number of orders by quarter", ["2025 Q1", "2025 Q2", "2025 Q3", "2025 Q4"]],
    [
      "List the cancelled orders from Corvid in the West",
      orders
        .filter((row) => row.status === "Cancelled" && row.customer === "Corvid" && row.region === "West")
        .map(({ id }) => id),
    ],
    ["What fraction of orders were cancelled?", units(({ status }) => status === "Cancelled").length / 3],
    ["How many clients do we have?", 3],
    ["How many large orders were there?", null],
    ["How many orders were sent?", null],
    ["Which customers only ordered widgets?", null],
    ["How many orders were late?", null],
    ["What was the total profit?", null],
    ["What is the status of SO-1003?", null],
  ],
  "wedding guests.md": [
    ["Which guests are vegan?", named(({ diet }) => diet.startsWith("Vegan"))],
    ["Who has a nut allergy?", named(({ diet }) => diet.includes("nut"))],
    ["How many vegetarians are there?", named(({ diet }) => diet === "Vegetarian").length],
    ["How many guests said yes?", named(({ reply }) => reply === "Yes").length],
    ["How many guests have RSVP no?", named(({ reply }) => reply === "No").length],
    ["Who is sitting at table 5?", named(({ table }) => table === 5)],
    ["List the guests without an email", named(({ email }) => !email)],
    ["How many guests per table?", ["1", "2", "3", "4", "5", "6", "7", "8"]],
    ["How many guests are coming?", null],
    ["How many children are coming?", null],
    ["Which table is Ada Okafor at?", null],
  ],
  "timesheet.html": [
    ["How many hours did Mara work?", sum(worked(({ who }) => who === "Mara"))],
    [
      "total hours on Harbour Bridge in September",
      sum(worked((row) => row.project === "Harbour Bridge" && during("2025-09")(row))),
    ],
    ["How many billable hours did Theo log?", sum(worked(({ who, billable }) => who === "Theo" && billable))],
    ["How many non-billable hours are there?", sum(worked(({ billable }) => !billable))],
    ["How much time was spent on Apollo?", sum(worked(({ project }) => project === "Apollo"))],
    [
      "Who worked the most hours?",
      ranking(
        hours,
        (row) => row.who,
        (row) => row.hours,
      ).slice(0, 1),
    ],
    [
      "hours by project",
      ranking(
        hours,
        (row) => row.project,
        (row) => row.hours,
      ),
    ],
    ["How many entries are longer than 8 hours?", worked((row) => row.hours > 8).length],
    ["How many days did Yuki work?", new Set(hours.filter(({ who }) => who === "Yuki").map(({ day }) => day)).size],
    ["How many people logged hours in January?", new Set(hours.filter(during("2025-01")).map(({ who }) => who)).size],
    ["How many overtime hours did Mara work?", null],
  ],
  "inventory.csv": [
    ["What is the total value of the stock?", sum(stock.map(({ count, price }) => count * price))],
    ["How many bolts do we have?", sum(stock.filter(({ item }) => item.startsWith("Bolt")).map(({ count }) => count))],
    [
      "How many bolts are on shelf B?",
      sum(stock.filter(({ item, shelf }) => item.startsWith("Bolt") && shelf === "B").map(({ count }) => count)),
    ],
    ["How many items are on shelf A?", stock.filter(({ shelf }) => shelf === "A").length],
    ["Which items have a quantity below 20?", stock.filter(({ count }) => count < 20).map(({ item }) => item)],
    ["Which items are out of stock?", stock.filter(({ count }) => count === 0).map(({ item }) => item)],
    [
      "What's the cheapest item from Ferro?",
      min(stock.filter(({ supplier }) => supplier === "Ferro").map(({ price }) => price)),
    ],
    ["average unit price", mean(stock.map(({ price }) => price))],
    ["Which items need reordering?", null],
  ],
  "cash book.csv": [
    ["How much did I spend in 2025?", sum(book.filter(({ kind }) => kind === "Expense").map(({ amount }) => amount))],
    ["What was my total income?", sum(book.filter(({ kind }) => kind === "Income").map(({ amount }) => amount))],
    ["How much did I earn?", sum(book.filter(({ kind }) => kind === "Income").map(({ amount }) => amount))],
    ["total rent", sum(book.filter(({ what }) => what === "Rent").map(({ amount }) => amount))],
    ["How much is the rent?", null],
  ],
};

describe.each(Object.keys(CASES) as (keyof typeof FILES)[])("%s", async (name) => {
  const table = await openTable({ [name]: FILES[name] });

  test.each(CASES[name])("%s", async (questions, expected) => {
    const { computation, understanding } = await table.ask(...questions.split(" > "));
    const got = computation?.description ?? JSON.stringify(understanding && { ...understanding, query: undefined });
    if (expected === null) expect(computation?.description).toBeUndefined();
    else if (typeof expected === "number") expect(computation?.value, got).toBeCloseTo(expected, 6);
    else
      expect(
        computation?.rows.map(([first]) => String(first)),
        got,
      ).toEqual(expected);
  });
});

test("“due date” is one column, although another is called Date", async () => {
  const rows = [
    ["Supplier", "Date", "Due"],
    ["Alder", "2025-03-04", "2025-04-03"],
    ["Brook", "2025-01-12", ""],
    ["Cove", "2025-02-27", ""],
    ["Dune", "2025-06-02", "2025-06-16"],
  ];
  const { computation } = await (await openTable({ "invoices.csv": csv(rows) })).ask(
    "Which invoices have no due date?",
  );
  expect(computation).toMatchObject({ matched: 2, query: { where: [{ column: "Due", test: "empty" }] } });
});
