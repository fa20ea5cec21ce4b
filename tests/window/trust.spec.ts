import { expect, test } from "@playwright/test";
import { CAPTION, chartPage } from "../support/chart.ts";
import { scratchFolder } from "../support/folders.ts";
import { makePdf } from "../support/pdf.ts";
import { callEngine, dropFiles } from "../support/window.ts";
import { ask, button, expectAccessible, indexed, lastTurn, scriptedModel, sharedApp, viewer } from "./support.ts";

const shared = sharedApp();

test("files that disagree are both shown, with their dates", async () => {
  const { page } = shared;
  const folder = scratchFolder({
    "lease.txt": "Dated 1 March 2023\n\nThe rent is £700 a month. The landlord is Halvard Imsen.",
    "letter 2024-09-02.txt": "The rent goes up to £760 a month.",
    "sales.csv": "Segment,2024,2023\nCartons,5300,4800\nFilms,2820,3100",
  });
  await dropFiles(page, [folder]);
  await indexed(page, 3);
  const turn = await ask(page, "How much is the rent?");
  await expect(turn.getByRole("list", { name: "Differing quotes" }).getByRole("listitem")).toHaveText([
    /2 September 2024.*£760/,
    /1 March 2023.*£700/,
  ]);
  await expect(turn).not.toContainText("High confidence");
});

test("a refusal leads to another spelling, and to Search", async () => {
  const { page } = shared;
  const turn = await ask(page, "What is the phone number of Halverd?");
  await expect(turn).toContainText("I searched 3 files for");
  await button(turn, "Ask “What is the phone number of Halvard?”").click();
  await expect(lastTurn(page).getByRole("heading", { level: 2 })).toHaveText("What is the phone number of Halvard?");
  await button(await ask(page, "Who won the regatta?"), "Open in Search").click();
  await expect(page.getByRole("main").getByRole("searchbox")).toHaveValue("Who won the regatta?");
});

test("a calculation shows its working, a contradiction its source, and a sentence without one is a note", async () => {
  const { page } = shared;
  const model = await scriptedModel();
  await callEngine(page, "models.connect", {
    endpoint: { url: `${model.url}/v1`, model: "scripted", contextTokens: 8192 },
  });
  model.says = ["Cartons grew by 10.4% in 2024. Films were 3100 in 2024. Buyers love the bright new packaging."];
  const turn = await ask(page, "Explain how cartons and films did");
  await button(turn, "How this was worked out").hover();
  await expect(page.getByRole("tooltip")).toContainText("(5300 − 4800) ÷ 4800 = 10.42%");
  await button(turn, "No source found").hover();
  await expect(page.getByRole("tooltip")).toContainText("It may still be true");
  await button(turn, "Contradicts its source").hover();
  await expect(page.getByRole("tooltip")).toContainText(
    "“3100” is the figure for 2023. For this, the source has “2820”.",
  );
  await expect(turn).toContainText("Low confidence. 1 of 3 statements contradicts its source.");
  await expectAccessible(page);
  await button(turn, "Contradicts its source").click();
  await expect(viewer(page)).toContainText("sales.csv");
});

test("what the check can't confirm has a mark of its own, and what it can't read is said once, with the remedy", async () => {
  const { page } = shared;
  const model = await scriptedModel();
  await callEngine(page, "models.connect", {
    endpoint: { url: `${model.url}/v1`, model: "scripted", contextTokens: 8192 },
  });
  model.says = ["Cartons were 5300 in 2024. Films did better in 2023."];
  const loose = await ask(page, "Tell me when films did better, and about cartons");
  await button(loose, "Not confirmed").hover();
  await expect(page.getByRole("tooltip")).toContainText("could not confirm all of it");
  await expect(loose).toContainText("Medium confidence. For 1 of 2 statements");

  model.says = ["Der Vermieter ist Halvard Imsen. Er ist nicht der Mieter."];
  const turn = await ask(page, "Who is the landlord?");
  await expect(turn.getByText(/Only the figures of this answer were checked/)).toHaveCount(1);
  await expect(turn.locator('[data-support="unsupported"], [data-support="supported"]')).toHaveCount(0);
  await expect(button(turn, "Download Multilingual DeBERTa Checker")).toBeVisible();
  await expectAccessible(page);
});

test("an answer that rests on a figure shows it, and leads to its page", async () => {
  const { page } = shared;
  await callEngine(page, "models.connect", { endpoint: null });
  const { documents } = await callEngine(page, "status", {});
  await dropFiles(page, [scratchFolder({ "study.pdf": makePdf([chartPage()]) })]);
  await indexed(page, documents + 1);
  const turn = await ask(page, "In fig 4, what share are math errors?");
  await expect(turn.getByRole("img", { name: CAPTION })).toHaveJSProperty("naturalWidth", 1200);
  await expect(turn).toContainText("The values that are drawn there were not.");
  await expectAccessible(page);
  await button(turn, CAPTION).click();
  await expect(viewer(page).getByRole("img", { name: "Page 1" })).toBeVisible();
});
