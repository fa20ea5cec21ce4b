import fs from "node:fs";
import path from "node:path";
import { read, utils } from "@e965/xlsx";
import { expect, test } from "@playwright/test";
import { scratchFolder } from "../support/folders.ts";
import { answerDialogs, callEngine } from "../support/window.ts";
import { ask, button, citations, indexed, lastTurn, send, sharedApp, viewer } from "./support.ts";

const shared = sharedApp();
const rows = Array.from({ length: 120 }, (_, at) => {
  const [payee, category] = at % 3 ? ["<b>Baker</b>", "Groceries"] : ["Northern Rail", "Travel"];
  return `2025-${String(1 + Math.floor(at / 10)).padStart(2, "0")}-${10 + (at % 10)},${payee},${category},£${at % 3 ? 10 : 25}.00`;
});

test("a total shows its working, and its citation marks the rows", async () => {
  const { page } = shared;
  await callEngine(page, "sources.add", {
    path: scratchFolder({ "spending.csv": ["Date,Payee,Category,Amount", ...rows].join("\n") }),
  });
  await indexed(page, 1);
  const turn = await ask(page, "How much did I spend on travel?");
  await expect(turn.locator(".answer")).toContainText("£1,000.00");
  await expect(turn).toContainText("Sum of Amount where Category is Travel: 40 of 120 rows in spending.csv");
  await citations(turn).click();
  await expect(viewer(page)).toContainText("The answer rests on 40 rows here.");
  await expect(viewer(page).locator("tr[data-cited]").nth(3)).toContainText("Travel");
  await expect(viewer(page).locator("tr[data-cited]", { hasText: "Groceries" })).toHaveCount(0);
  await button(viewer(page), "Previous rows").click();
  await expect(viewer(page).locator('tr[data-cited="current"]')).toContainText("2025-12-17");
  await button(page, "Close the source").click();
});

test("a breakdown is a table with bars, and is exported", async () => {
  const { app, page } = shared;
  await send(page, "Break that down by month");
  const result = lastTurn(page).getByRole("region", { name: "Result" });
  await expect(result.locator("tbody tr")).toHaveCount(12);
  await expect(result.locator("rect")).toHaveCount(12);
  const file = path.join(scratchFolder(), "result.xlsx");
  await answerDialogs(app, [file]);
  await button(lastTurn(page), "Export").click();
  await page.getByRole("menuitem", { name: "Excel workbook" }).click();
  await expect(page.getByText("The result is exported.")).toBeVisible();
  expect(utils.sheet_to_json(read(fs.readFileSync(file)).Sheets.Result ?? {})[0]).toEqual({
    Month: "2025-01",
    "Sum of Amount": 100,
  });
});

test("a condition is changed, its result shows at once, and the chat carries on from it", async () => {
  const { page } = shared;
  const turn = await ask(page, "How much did I spend on travel in March?");
  await button(turn, "Change the working").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Value for Date").fill("Smarch");
  await expect(dialog).toContainText("“Smarch” is not one");
  await expect(button(dialog, "Add to the chat")).toBeDisabled();
  await dialog.getByLabel("Value for Date").fill("Q1");
  await dialog.getByLabel("Value for Category").fill("Groceries");
  await expect(dialog.getByRole("status")).toContainText("£200.00");
  await button(dialog, "Add to the chat").click();
  await expect(lastTurn(page).getByRole("heading", { level: 2 })).toHaveText(
    "Sum of Amount where Category is Groceries and Date is in Q1",
  );
  await button(lastTurn(page), "Regenerate").click();
  await expect(button(lastTurn(page), "Regenerate")).toBeVisible();
  await expect(lastTurn(page).locator(".answer")).toContainText("£200.00");
  await send(page, "List them");
  await expect(lastTurn(page).getByRole("cell", { name: "<b>Baker</b>" })).toHaveCount(20);
});

test("what is not understood gets no figure, and can be set out by hand", async () => {
  const { page } = shared;
  const turn = await ask(page, "How much did I spend on travel last winter?");
  await expect(turn).toContainText("winter");
  await expect(turn).not.toContainText("Not found in your files");
  await button(turn, "Set out the working").click();
  await expect(page.getByRole("dialog").getByLabel("Value for Category")).toHaveValue("Travel");
  await page.keyboard.press("Escape");
});

test.describe("with money in and out in one column", () => {
  const lines = ["Party,Value", "Garage,-£120.00", "Lodger,£70.00", "Florist,-£30.00"];
  let folder = "";

  test("every part of a query is shown, and can be changed", async () => {
    const { page } = shared;
    folder = scratchFolder({ "wallet.csv": lines.join("\n") });
    await callEngine(page, "sources.add", { path: folder });
    await indexed(page, 2);
    await button(await ask(page, "How much did I spend in wallet.csv?"), "Change the working").click();
    const dialog = page.getByRole("dialog");
    const [figure, signs] = [
      dialog.getByRole("status").locator("strong"),
      dialog.getByLabel("Ignore minus signs in Value"),
    ];
    await expect(figure).toHaveText("£150.00");
    await expect(signs).toBeChecked();
    await button(dialog, "Remove the condition on Value").click();
    await expect(figure).toHaveText("−£80.00");
    await signs.check();
    await expect(dialog.getByRole("status")).toContainText(/£220.00.*Minus signs in Value are ignored/);
    await dialog.getByLabel("Grouping", { exact: true }).selectOption("by Party");
    await dialog.getByLabel("Order").selectOption("Lowest result first");
    await dialog.getByLabel("and keep").fill("2");
    await expect(dialog.locator("tbody tr")).toHaveText([/Florist/, /Lodger/]);
    await dialog.getByLabel("Also the mean of the groups").check();
    await expect(figure).toHaveText("£50.00");
    await dialog.getByLabel("Grouping", { exact: true }).selectOption("in all");
    await dialog.getByLabel("Comparison").selectOption("as a share of other rows");
    await expect(figure).toHaveText("100%");
    await page.keyboard.press("Escape");
  });

  test("a figure is not exported once its file gives another", async () => {
    const { page } = shared;
    fs.appendFileSync(path.join(folder, "wallet.csv"), "\nGarage,-£5.00");
    await callEngine(page, "sync", {});
    await button(lastTurn(page), "Export").click();
    await page.getByRole("menuitem", { name: "CSV file" }).click();
    await expect(page.getByText("wallet.csv has changed since this answer, and now gives £155.00.")).toBeVisible();
  });
});
