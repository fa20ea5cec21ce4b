import { expect, test } from "@playwright/test";
import { resizeWindow } from "../support/window.ts";
import { ask, button, citations, expectAccessible, indexed, lastTurn, sharedApp, show, viewer } from "./support.ts";

const shared = sharedApp();

test("the first screen offers the sample library, which suggests questions", async () => {
  const { page } = shared;
  await expect(page.getByRole("heading", { name: "Drop files or folders here" })).toBeVisible();
  await expectAccessible(page);
  await button(page, "try the sample library").click();
  await indexed(page, 4);
  await expect(page.getByRole("list", { name: "Suggested questions" }).getByRole("button").first()).toBeVisible();
});

test("a question leads to its source and back by keyboard alone", async () => {
  const { page } = shared;
  await page.getByLabel("Your question").focus();
  await page.keyboard.type("How are the Voyagers powered?");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("status").filter({ hasText: /^Answer: .*radioisotope/s })).toBeAttached();

  const mark = citations(lastTurn(page)).first();
  for (let presses = 0; presses < 30; presses++) {
    if (await mark.evaluate((element) => element === document.activeElement)) break;
    await page.keyboard.press("Shift+Tab");
  }
  await expect(mark).toHaveAccessibleDescription(/The Voyager missions\.pdf/);
  await page.keyboard.press("Enter");
  await expect(viewer(page).getByRole("region", { name: "Pages" })).toBeFocused();
  await expect(viewer(page).locator('[data-mark="current"]').first()).toBeInViewport();
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(mark).toBeFocused();

  await button(page, "Chat actions").press("Enter");
  await expect(page.getByRole("menuitem").first()).toBeFocused();
  await page.keyboard.press("ArrowUp");
  await expect(page.getByRole("menuitem", { name: "Delete…" })).toBeFocused();
  await page.keyboard.press("Enter");
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(button(page, "Chat actions")).toBeFocused();
});

test("the overview's topics and names lead to their passages", async () => {
  const { page } = shared;
  await show(page, "Library", "Overview");
  await page.getByRole("region", { name: "Topics" }).locator("summary").first().click();
  await expect(
    page
      .getByRole("list", { name: /^Passages on/ })
      .getByRole("button")
      .first(),
  ).toBeVisible();
  await expectAccessible(page);
  const name = page.getByRole("region", { name: "Names that recur" }).getByRole("button").first();
  const sought = await name.innerText();
  await name.click();
  await expect(page.getByRole("list", { name: "Results" })).toContainText(sought);
});

test("axe finds nothing serious in the other views, in either theme", async () => {
  const { page } = shared;
  await show(page, "Search");
  await page.getByLabel("Search your files").fill("Mariner first flyby of Mars");
  await button(page.getByRole("list", { name: "Results" }), /Planets\.xlsx/)
    .first()
    .click();
  await expect(viewer(page).getByRole("table")).toBeVisible();
  await button(page, "Filter").click();
  await expectAccessible(page);
  await page.keyboard.press("Escape");

  const views = [
    ["Library", "Files", "Planets.xlsx"],
    ["Library", "Options", "Passage length"],
    ["Models", undefined, "Search models"],
    ["Settings", "General", "Your own instructions"],
    ["Settings", "Connections", "mcpServers"],
    ["Settings", "Scans and data", "Built in"],
  ];
  for (const [view, tab, landmark] of views) {
    await show(page, view, tab);
    await expect(page.getByText(landmark).first()).toBeVisible();
    await expectAccessible(page);
  }
});

test("in a narrow window the sidebar folds, the source covers the chat, and nothing spills out", async () => {
  const { app, page } = shared;
  await resizeWindow(app, 560, 700);
  const turn = await ask(page, "How many languages are on the Golden Record?");
  await expect(button(page, "Send")).toBeInViewport({ ratio: 1 });
  await citations(turn).first().click();
  await expect(viewer(page).locator('[data-mark="current"]').first()).toBeInViewport();
  await expect(button(page, "Close the source")).toBeInViewport({ ratio: 1 });
  await expectAccessible(page);

  await button(page, "Show chats and libraries").click();
  await button(page.getByRole("list", { name: "Chats" }), "How are the Voyagers powered?").click();
  await expect(page.getByRole("list", { name: "Chats" })).toBeHidden();
  await expect(lastTurn(page)).toContainText("radioisotope");
});
