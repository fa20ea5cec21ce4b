// Invented records, each saved as another kind of user would save it.
import { seededRandom } from "../../../src-main/engine/support/seeded.ts";
import { makeXlsx } from "../../support/office.ts";
import { csv } from "./support.ts";

const random = seededRandom("sheets");
const between = (from: number, to: number) => from + Math.floor(random() * (to - from + 1));
const pick = <Item>(...items: Item[]) => items[between(0, items.length - 1)] as Item;
const many = <Item>(length: number, make: (at: number) => Item) => Array.from({ length }, (_, at) => make(at));
const two = (number: number) => String(number).padStart(2, "0");
const dayIn = (year: number) => `${year}-${two(between(1, 12))}-${two(between(1, 28))}`;
const byDay = (a: { day: string }, b: { day: string }) => a.day.localeCompare(b.day);
const FIRST = "Ada Bruno Chloe Dev Elif Farid Greta Hugo Ines Jonas".split(" ");
const LAST = "Okafor Lindqvist Moreau Tanaka Novak Reyes Haddad Byrne".split(" ");
const person = (at: number) => `${FIRST[at % 10]} ${LAST[Math.floor(at / 10)]}`;
const fixed = (amount: number, locale: string) => amount.toLocaleString(locale, { minimumFractionDigits: 2 });
const spelled = (day: string) => new Date(day).toLocaleDateString("en-GB", { dateStyle: "medium", timeZone: "UTC" });

const SHOPS = [
  ["Frischmarkt Nord", "Groceries"],
  ["Frischmarkt Süd", "Groceries"],
  ["Café Möwe", "Eating out"],
  ["Total", "Fuel"],
  ["Stadtwerke", "Utilities"],
] as const;
export const bank = many(400, (at) => {
  const [payee, category] = at % 20 === 0 ? ["Werft GmbH", "Salary"] : pick(...SHOPS);
  return {
    day: dayIn(pick(2024, 2025)),
    payee,
    category,
    amount: at % 20 === 0 ? between(2000, 2900) : -between(200, 24_000) / 100,
  };
}).sort(byDay);

export const statement = many(150, (at) => ({
  day: dayIn(2025),
  text:
    at % 10 === 0
      ? "ACME LTD SALARY"
      : `CARD ${between(1000, 9999)} ${pick("TESCO STORES", "SHELL GARAGE", "BOOTS CHEMIST")}`,
  out: at % 10 === 0 ? 0 : between(100, 150_000) / 100,
  in: at % 10 === 0 ? between(1500, 1900) : 0,
})).sort(byDay);

export const staff = many(80, (at) => ({
  name: person(at),
  team: pick("Design", "Sales", "IT", "Customer Care"),
  city: pick("York", "Porto", "San José"),
  salary: between(280, 990) * 100 + at,
  day: dayIn(between(2015, 2024)),
  age: between(21, 64),
  remote: pick(true, false),
  boss: pick("Kim Alder", "Lee Birch"),
}));

export const orders = many(300, (at) => {
  const [product, price] = pick(["Widget", 4.5], ["Gadget", 19.99], ["Gear wheel", 120]) as [string, number];
  const [id, customer, region] = [
    `SO-${1000 + at}`,
    pick("Acme", "Birch & Sons", "Corvid"),
    pick("North", "South", "West"),
  ];
  return {
    id,
    day: dayIn(2025),
    customer,
    region,
    product,
    price,
    quantity: between(1, 40),
    status: pick("Shipped", "Shipped", "Cancelled", "On hold"),
  };
});

export const guests = many(60, (at) => ({
  name: person(at),
  diet: pick("", "", "Vegan", "Vegetarian", "Vegan, nut allergy", "Non-vegan"),
  reply: pick("Yes", "Yes", "No", ""),
  table: between(1, 8),
  email: at % 7 ? `guest${at}@example.org` : "",
}));

export const hours = many(200, () => ({
  day: dayIn(2025),
  who: pick("Mara", "Theo", "Yuki"),
  project: pick("Apollo", "Harbour Bridge", "Internal"),
  hours: between(1, 36) / 4,
  billable: pick(true, false),
})).sort(byDay);

export const stock = many(40, (at) => ({
  item: `${pick("Bolt", "Washer", "Hinge")} M${at + 3}`,
  shelf: pick("A", "B", "C"),
  supplier: pick("Ferro", "Nordic Fixings"),
  count: at % 9 ? between(1, 500) : 0,
  price: between(5, 900) / 100,
}));

export const book = many(90, (at) => ({
  day: dayIn(2025),
  kind: at % 6 ? "Expense" : "Income",
  what: at % 6 ? pick("Rent", "Food", "Travel") : "Wages",
  amount: between(1000, 99_000) / 100,
}));

const serial = (day: string) => Date.parse(day) / 86_400_000 + 25_569;

export const FILES = {
  "Girokonto.csv": csv(
    [
      ["Date", "Payee", "Category", "Amount"],
      ...bank.map(({ day, payee, category, amount }) => [
        day.split("-").reverse().join("."),
        payee,
        category,
        `${fixed(amount, "de")} €`,
      ]),
    ],
    ";",
  ),
  "export.csv": csv([
    ["Transaction date", "Description", "Paid out", "Paid in", "Balance"],
    ...statement.map((row, at) => [
      spelled(row.day),
      row.text,
      row.out ? `£${fixed(row.out, "en")}` : "",
      row.in ? `£${fixed(row.in, "en")}` : "",
      `£${at}.00`,
    ]),
  ]),
  "people.xlsx": makeXlsx({
    Sheet1: [
      ["Full name", "Department", "City", "Annual salary (USD)", "Start date", "Age", "Remote", "Manager"],
      ...staff.map((row) => [
        row.name,
        row.team,
        row.city,
        { value: row.salary, format: '"$"#,##0,"k"' },
        { value: serial(row.day), format: "d-mmm" },
        row.age,
        row.remote ? "Yes" : "No",
        row.boss,
      ]),
    ],
  }),
  "orders.tsv": csv(
    [
      ["OrderID", "order_date", "Customer", "Region", "Product", "UnitPrice", "Qty", "Status"],
      ...orders.map((row) => [
        row.id,
        row.day.replace(/(\d+)-0?(\d+)-0?(\d+)/, "$2/$3/$1"),
        row.customer,
        row.region,
        row.product,
        `$${row.price}`,
        row.quantity,
        row.status,
      ]),
    ],
    "\t",
  ),
  "wedding guests.md": [
    "| Name | Diet | RSVP | Table | Email |",
    "|---|---|---|---|---|",
    ...guests.map((row) => `| ${Object.values(row).join(" | ")} |`),
  ].join("\n"),
  "timesheet.html": `<table><tr><th>Day<th>Employee<th>Project<th>Hours worked<th>Billable${hours
    .map(
      (row) =>
        `<tr><td>${row.day}<td>${row.who}<td>${row.project}<td>${Math.floor(row.hours)}:${two((row.hours % 1) * 60)}<td>${row.billable ? "x" : ""}`,
    )
    .join("")}</table>`,
  "inventory.csv": csv([
    ["Item", "Shelf", "Supplier", "Quantity", "Unit price"],
    ...stock.map((row) => Object.values(row)),
  ]),
  "cash book.csv": csv([["Date", "Type", "Category", "Amount"], ...book.map((row) => Object.values(row))]),
};
