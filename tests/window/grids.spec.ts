import fs from "node:fs";
import path from "node:path";
import { read, utils } from "@e965/xlsx";
import { expect, type Page, test } from "@playwright/test";
import { scratchFolder } from "../support/folders.ts";
import { INVOICES, LEASES } from "../support/invoices.ts";
import { makePdf, textLines } from "../support/pdf.ts";
import { answerDialogs, callEngine, dropFiles } from "../support/window.ts";
import {
  ask,
  button,
  choose,
  citations,
  confirm,
  expectAccessible,
  indexed,
  sharedApp,
  show,
  viewer,
} from "./support.ts";

const shared = sharedApp();
const lines = ["Supplier: Dune Roofing", "", "Invoice date: 2 June 2025", "", "Total: £640.00"];
const folder = scratchFolder({
  ...INVOICES,
  ...LEASES,
  "Invoices/dune.pdf": makePdf(["Thank you for your order.", { texts: textLines(lines) }]),
  "Invoices/torn.pdf": "%PDF-1.4 torn",
});
const rowOf = (page: Page, name: string) => page.getByRole("grid").getByRole("row", { name: new RegExp(`^${name}`) });
const chosen = (page: Page) => page.getByRole("grid").locator('[aria-selected="true"]');
const names = (page: Page) => page.getByRole("grid").getByRole("rowheader");

test("a folder becomes a grid, whose cells open at their quotes", async () => {
  const { page } = shared;
  await dropFiles(page, [path.join(folder, "Invoices"), path.join(folder, "Leases")]);
  await indexed(page, 8);
  await show(page, "Grids");
  await button(page, "New grid").click();
  const dialog = page.getByRole("dialog", { name: "New grid" });
  await button(dialog, "Invoices").click();
  await button(dialog, "Filter").click();
  await page.getByRole("dialog", { name: "Filters" }).getByText("Invoices", { exact: true }).click();
  await page.keyboard.press("Escape");
  await dialog.getByRole("group", { name: "Column 2" }).getByLabel("Name").fill("Total");
  await button(dialog, "Make the grid").click();
  await expect(dialog.getByRole("alert")).toHaveText("Two columns are called “Total”. Rename one.");
  await expectAccessible(page);
  await button(dialog, "Remove column 2").click();
  await button(dialog, "Remove column 2").click();
  await button(dialog, "Make the grid").click();

  await expect(rowOf(page, "dune").getByRole("gridcell")).toHaveText([
    "Dune Roofing",
    "2 June 2025",
    "Not stated",
    "£640.00",
  ]);
  await expect(rowOf(page, "torn").getByRole("gridcell").first()).toHaveText("Could not be read");
  await expect(names(page)).toHaveCount(6);
  await rowOf(page, "dune").getByText("£640.00").click();
  await button(page.getByRole("region", { name: "Cell" }), /Total: £640\.00.*p\. 2/).click();
  await expect(viewer(page).locator('[data-mark="current"]').first()).toBeInViewport();
  await expect(viewer(page)).toContainText("p. 2");
  await expectAccessible(page);
  await page.keyboard.press("Escape");
});

test("cells are chosen, opened, corrected and confirmed by keyboard", async () => {
  const { page } = shared;
  await page.getByRole("grid").focus();
  for (const key of ["Control+Home", "ArrowDown", "ArrowDown", "ArrowRight", "F2"]) await page.keyboard.press(key);
  await confirm(page, "Save", { Supplier: "<b>Brook</b>" });
  await expect(chosen(page)).toHaveText("<b>Brook</b>");
  await expect(page.getByRole("grid")).toBeFocused();
  for (const key of ["End", "Space"]) await page.keyboard.press(key);
  await expect(chosen(page)).toHaveAccessibleName("£95.50 Confirmed");
  await page.keyboard.press("Enter");
  await expect(viewer(page).locator('[data-mark="current"]').first()).toContainText("£95.50");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("grid")).toBeFocused();
});

test("an export has the rows that are shown, in their order, with page and quote", async () => {
  const { app, page } = shared;
  for (const _ of ["ascending", "descending"]) await button(page.getByRole("grid"), "Total").click();
  await page.getByLabel("Look in").selectOption("Due");
  await page.getByLabel("Show", { exact: true }).selectOption("Not stated");
  await expect(names(page)).toHaveText(["dune.pdf", "brook-88.md"]);
  const file = path.join(scratchFolder(), "grid.xlsx");
  await answerDialogs(app, [file]);
  await choose(page, "Export", "Excel workbook");
  await expect(page.getByText("The rows that are shown are exported.")).toBeVisible();
  expect(utils.sheet_to_json(read(fs.readFileSync(file)).Sheets.Result ?? {})).toMatchObject([
    {
      File: path.join(folder, "Invoices", "dune.pdf"),
      Total: 640,
      "Total: page": "p. 2",
      "Total: quote": "Total: £640.00",
    },
    { Supplier: "<b>Brook</b>", "Supplier: note": "Corrected by you.", Total: 95.5, "Due: note": "Not stated." },
  ]);
});

test("chat adds a grid up, and an answer from each file opens as a grid", async () => {
  const { page } = shared;
  const total = await ask(page, "What is the total of these invoices by supplier?");
  await expect(total.getByRole("row", { name: /Alder/ })).toContainText("£1,500.00");
  await citations(total).first().click();
  await expect(viewer(page).locator('[data-mark="current"]').first()).toContainText("£1,200.00");

  const turn = await ask(page, "Make a table of rent and notice period for each lease");
  await expect(turn).toContainText("3 of 3 files read.");
  await expect(citations(turn.getByRole("row", { name: /elm/ }))).toHaveCount(2);
  await button(turn, "Open as a grid").click();
  await expect(rowOf(page, "quay").getByRole("gridcell")).toHaveText(["€780", "Not stated"]);
  await button(page, "Delete the grid").click();
  await confirm(page, "Delete");
  await expect(page.getByRole("list", { name: "Grids" }).getByRole("listitem")).toHaveCount(1);
});

test("of 2,000 rows only those in view are drawn, and the keys reach the last", async () => {
  const { page } = shared;
  const many = scratchFolder(
    Object.fromEntries(Array.from({ length: 2000 }, (_, at) => [`${1000 + at}.txt`, "Total: £5.00"])),
  );
  await callEngine(page, "sources.add", { path: many });
  await indexed(page, 2008);
  const columns = [{ name: "Total", question: "What is the total?" }];
  await callEngine(page, "grids.create", { name: "Many", columns, filter: { paths: [many] } });
  await button(page, /^Many/).click();
  await page.getByRole("grid").focus();
  await page.keyboard.press("Control+End");
  await expect(rowOf(page, "2999").getByRole("gridcell", { selected: true })).toBeInViewport({ ratio: 0.9 });
  await expect(chosen(page)).toHaveText("£5.00");
  expect(await names(page).count()).toBeLessThan(60);
  await page.keyboard.press("Control+Home");
  await expect(chosen(page)).toHaveText("1000.txt");
  await expect(chosen(page)).toBeInViewport({ ratio: 0.9 });
});
