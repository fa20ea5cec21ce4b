import { expect, test } from "@playwright/test";
import { scratchFolder } from "../support/folders.ts";
import { makePdf, makeScan, textLines } from "../support/pdf.ts";
import { dropFiles, resizeWindow } from "../support/window.ts";
import { ask, button, citations, copied, indexed, lastTurn, sharedApp, show, viewer } from "./support.ts";

const QUOTE = "The lighthouse keeper is called Ingrid Solberg.";
const SCANNED = "Little illicit lilies fill William's mammoth meadow.";
const CROPS = ["Barley", "Oats", "Rye", "Flax", "Hops", "Beans"];

const shared = sharedApp();
const pageBox = () => shared.page.getByRole("textbox", { name: "Page" });
const mark = () => viewer(shared.page).locator('[data-mark="current"]').first();
const word = (text: string) => viewer(shared.page).locator(".word", { hasText: text }).first();
/** Longer than the viewer follows anything. */
const settle = () =>
  shared.page.evaluate(async () => {
    for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
  });

async function drag(from: string, to: string) {
  const { mouse } = shared.page;
  await expect(word(from)).toBeInViewport();
  await settle();
  const [first, last] = [await word(from).boundingBox(), await word(to).boundingBox()];
  await mouse.move(first.x + 1, first.y + first.height / 2);
  await mouse.down();
  await mouse.move(last.x + last.width + 6, last.y + last.height / 2, { steps: 4 });
  await mouse.up();
}

test.beforeAll(async () => {
  const pages = Array.from({ length: 20 }, (_, at) => {
    const lines = Array.from(
      { length: 30 },
      (_, line) => `${CROPS[at % 6]} grew well in field ${at + 1}, beside the ${line + 2} old oaks by the wall.`,
    );
    if (at === 11) lines[20] = `Wild mint fills it. ${QUOTE}`;
    return {
      texts: [
        { text: `Chapter ${at + 1}: ${CROPS[at % 6]}`, x: 72, y: 90, size: 20, font: "bold" },
        ...textLines(lines, { y: 130 }),
      ],
    };
  });
  // Each letter is followed by extra space, which no common typeface would foretell.
  const spaced = {
    texts: [
      { text: "iiiiiiiiii", x: 72, y: 200, state: "0.9 Tc" },
      { text: "MMMM", x: 108, y: 200, state: "0 Tc" },
    ],
  };
  const folder = scratchFolder({
    "island.pdf": makePdf(pages),
    "spaced.pdf": makePdf([spaced]),
    "meadow.pdf": makePdf([{ picture: await makeScan({ texts: textLines([SCANNED], { y: 200 }) }) }]),
    "tally.txt": Array.from({ length: 130 }, (_, at) => `Row ${at + 1}: ${"tick ".repeat(10)}`).join("\n\n"),
  });
  await dropFiles(shared.page, [folder]);
  await indexed(shared.page, 4);
});

test("the reader's page outlasts a zoom, the splitter and a cleared search, and the citation leads back", async () => {
  const { page } = shared;
  await citations(await ask(page, "What is the lighthouse keeper called?"))
    .first()
    .click();
  await expect(mark()).toBeInViewport();
  await pageBox().fill("5");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("img", { name: "Page 5" })).toBeInViewport();
  const moves = [
    () => button(page, "Zoom in").click(),
    () => page.getByRole("separator").press("ArrowLeft"),
    () => button(page, "Zoom out").click(),
  ];
  for (const move of moves) {
    await move();
    await settle();
    await expect(pageBox()).toHaveValue("5");
  }
  await page.getByLabel("Find in this file").fill("field 7,");
  await expect(pageBox()).toHaveValue(/[67]/);
  await settle();
  await page.getByLabel("Find in this file").press("Escape");
  await settle();
  await expect(pageBox()).toHaveValue(/[67]/);

  await citations(lastTurn(page)).first().click();
  await expect(pageBox()).toHaveValue("12");
  await button(page, "Zoom in").click();
  await button(page, "Zoom in").click();
  await expect(mark()).toBeInViewport({ ratio: 0.99 });
  await button(page, "Zoom out").click();
  await button(page, "Zoom out").click();
});

test("the outline leads to a heading, and Pages and Text share that place", async () => {
  const { page } = shared;
  await button(page, "Outline").click();
  await button(page, /^Chapter 17/).click();
  await expect(pageBox()).toHaveValue("17");
  await expect(word("Hops")).toBeInViewport();
  await page.getByRole("radio", { name: "Text" }).check();
  await expect(viewer(page).getByRole("heading", { name: "Chapter 17: Hops" })).toBeInViewport();
  await button(page, "Outline").click();
  await button(page, /^Chapter 3:/).click();
  await expect(viewer(page).getByRole("heading", { name: "Chapter 3: Rye" })).toBeInViewport();
  await settle();
  await page.getByRole("radio", { name: "Pages" }).check();
  await expect(pageBox()).toHaveValue("3");
});

test("words on a page are selected, copied with their citation, and asked about", async () => {
  const { page } = shared;
  await citations(lastTurn(page)).first().click();
  await drag("lighthouse", "Solberg.");
  await page.keyboard.press("ControlOrMeta+C");
  await expect.poll(() => copied(shared)).toBe(QUOTE.slice(4));
  await button(page, "Copy with citation").click();
  await expect.poll(() => copied(shared)).toBe(`“${QUOTE.slice(4)}” (island.pdf, p. 12)`);
  await button(page, "Ask about this").click();
  await expect(page.getByLabel("Your question")).toHaveValue(`About “${QUOTE.slice(4)}”: `);
  await expect(button(page, "Remove filter island.pdf")).toBeVisible();
  await page.getByLabel("Your question").clear();
});

test("the keys scroll the viewer, Escape closes it after any citation, and the focus goes back", async () => {
  const { app, page } = shared;
  const citation = citations(lastTurn(page)).first();
  await citation.click();
  await expect(mark()).toBeInViewport();
  await page.keyboard.press("PageDown");
  await expect(mark()).not.toBeInViewport();
  await citation.click();
  await page.getByLabel("Your question").press("Escape");
  await expect(viewer(page)).toBeHidden();

  await resizeWindow(app, 480, 700);
  await citation.click();
  expect((await page.getByLabel("Find in this file").boundingBox()).width).toBeGreaterThan(140);
  await page.keyboard.press("Escape");
  await expect(citation).toBeFocused();
  await button(page, "Show chats and libraries").click();
  await page.keyboard.press("Escape");
  await expect(button(page, "Show chats and libraries")).toBeVisible();
  await resizeWindow(app, 1400, 900);
});

test("a highlight sits on its letters however they are spaced, and a scan's words are selected", async () => {
  const { page } = shared;
  await show(page, "Library");
  await button(page, "spaced.pdf").click();
  await page.getByLabel("Find in this file").fill("MMMM");
  const leftInPoints = async () => {
    const [sheet, box] = [await viewer(page).locator(".sheet").boundingBox(), await mark().boundingBox()];
    return Math.round(((box.x - sheet.x) / sheet.width) * 612);
  };
  await expect.poll(leftInPoints).toBe(108);

  await button(page, "meadow.pdf").click();
  await drag("mammoth", "meadow.");
  await button(page, "Copy with citation").click();
  await expect.poll(() => copied(shared)).toBe("“mammoth meadow.” (meadow.pdf, p. 1)");
});

test("find steps through every match that it counts", async () => {
  const { page } = shared;
  await button(page, "tally.txt").click();
  await page.getByLabel("Find in this file").fill("tick");
  await expect(viewer(page).getByText("1 of 1,300")).toBeVisible();
  await button(page, "Previous match").click();
  await expect(viewer(page).getByText("1,300 of 1,300")).toBeVisible();
  await expect(
    viewer(page).locator(".block", { hasText: "Row 130:" }).locator('[data-mark="current"]'),
  ).toBeInViewport();
});
