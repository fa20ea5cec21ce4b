import { createCanvas } from "@napi-rs/canvas";
import { expect, test } from "@playwright/test";
import { scratchFolder } from "../support/folders.ts";
import { dropFiles } from "../support/window.ts";
import { ask, button, expectAccessible, indexed, sharedApp, show } from "./support.ts";

const shared = sharedApp();
const listed = (name: string) => shared.page.getByRole("list", { name, exact: true }).getByRole("listitem");
const type = (query: string) => shared.page.getByLabel("Search your files").fill(query);
const policy = (from: string, cents: number) =>
  `# Expenses\n\nEffective ${from}\n\nHotels are booked by Halvard Imsen. The mileage rate is ${cents} cents a kilometre.`;

test("a photo has no text, and what a .gitignore names is left out until that is switched off", async () => {
  const { page } = shared;
  const photo = createCanvas(300, 200);
  photo.getContext("2d").fillRect(0, 0, 300, 90);
  const shelf = (at: number) =>
    `Shelf ${at} of the archive holds the boxes of the harbour survey, and is dusted daily.`;
  const folder = scratchFolder({
    ".gitignore": "dist/",
    "dist/bundle.js": "const built = true;",
    "sea.jpg": photo.toBuffer("image/jpeg"),
    "pharmacy.txt": "The prescription is collected by Halvard Imsen on Fridays.",
    "expenses.md": policy("1 May 2024", 42),
    "expenses old.md": policy("1 May 2022", 36),
    "archive.txt": Array.from({ length: 200 }, (_, at) => shelf(at)).join("\n\n"),
    "Vertrag.txt": "Die Kaution beträgt 1.800 Euro und ist vor dem Einzug mit der ersten Miete zu zahlen.",
  });
  await dropFiles(page, [folder]);
  await indexed(page, 5);
  await show(page, "Library");
  await expect(listed("Files").filter({ hasText: "sea.jpg" })).toContainText("No text");
  await expect(page.getByText(/needs? attention/).filter({ visible: true })).toHaveCount(0);
  await show(page, "Library", "Sources");
  await page.getByLabel("Leave out what its .gitignore files name").click();
  await indexed(page, 6);
});

test("a correction is shown, and can be declined", async () => {
  const { page } = shared;
  await show(page, "Search");
  await type("perscription");
  await expect(page.getByText("Showing results for prescription.")).toBeVisible();
  await expect(listed("Results").locator("mark")).toHaveText(["prescription"]);
  await button(page, "Search for “perscription” instead").click();
  await expect(page.getByText("Showing results for")).toHaveCount(0);
  await expect(page.getByRole("main").locator("mark")).toHaveCount(0);
});

test("nothing is called a match that is none", async () => {
  const { page } = shared;
  await type("xqzzyv");
  await expect(page.getByText("No passage matches.")).toBeVisible();
  await expect(listed("Related passages").first()).toBeVisible();
  await expect(listed("Results")).toHaveCount(0);
  await type('"purple elephant parade"');
  await expect(page.getByText("Take the quotation marks off")).toBeVisible();
  await expect(listed("Related passages")).toHaveCount(0);
});

test("the newest version leads, and the older one says so", async () => {
  await type("mileage rate");
  await expect(listed("Results")).toHaveText([
    /1 May 2024.*42 cents/s,
    /1 May 2022.*Older than expenses\.md.*36 cents/s,
  ]);
  await expectAccessible(shared.page);
});

test("a name in the Overview leads to the passages that hold it", async () => {
  const { page } = shared;
  await show(page, "Library", "Overview");
  await page
    .getByRole("button", { name: /^Halvard Imsen/ })
    .first()
    .click();
  await expect(listed("Results")).toHaveText([/Halvard Imsen/, /Halvard Imsen/, /Halvard Imsen/]);
  await expect(listed("Related passages")).toHaveCount(0);
});

test("an answer that needed another language offers the model for it", async () => {
  const { page } = shared;
  const turn = await ask(page, "How much is the deposit?");
  await expect(turn).toContainText("German");
  await button(turn, "Use the multilingual model").click();
  await expect(page.getByRole("dialog")).toContainText("It is a download of");
});
