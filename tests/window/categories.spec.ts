import { expect, test } from "@playwright/test";
import { scratchFolder } from "../support/folders.ts";
import { callEngine } from "../support/window.ts";
import { ask, button, indexed, lastTurn, sharedApp } from "./support.ts";

const shared = sharedApp();
const statement = `Date,Payee,Amount,Balance
2025-01-02,Pine Works,£2000.00,£2500.00
2025-01-09,Birch Bakery,-£4.50,£2495.50
2025-01-15,Rainy day,-£400.00,£2095.50
2025-01-21,Birch Bakery,-£5.50,£2090.00
2025-01-28,Oak Garage,-£300.00,£1790.00`;

test("a counterparty's category is corrected, and the answer is worked out again", async () => {
  const { page } = shared;
  await callEngine(page, "sources.add", { path: scratchFolder({ "january.csv": statement }) });
  await indexed(page, 1);
  const turn = await ask(page, "How much did I spend in January?");
  await expect(turn.locator(".answer")).toContainText("£710.00");
  await button(turn, "Categories").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Category of Oak Garage").fill("Car");
  await dialog.getByLabel("Category of Rainy day").fill("Transfer");
  await expect(dialog.getByRole("row", { name: /Oak Garage/ })).toContainText("You");
  await button(dialog, "Work it out again").click();
  await expect(lastTurn(page).locator(".answer")).toContainText("£310.00");
  await expect(lastTurn(page)).toContainText("1 transfer between your own accounts (£400.00) is left out.");
});
