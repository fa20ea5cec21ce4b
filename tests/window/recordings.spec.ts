import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { TEST_MODELS, TEST_SPEECH_MODEL } from "../support/assets.ts";
import { scratchFolder } from "../support/folders.ts";
import { speak } from "../support/speech.ts";
import { dropFiles } from "../support/window.ts";
import {
  ask,
  button,
  citations,
  confirm,
  expectAccessible,
  indexed,
  serve,
  sharedApp,
  show,
  viewer,
} from "./support.ts";

const shared = sharedApp(async () => {
  // A mirror that gives the tests' small model, whichever is asked for.
  const mirror = await serve(({ url }, reply) => {
    fs.createReadStream(path.join(TEST_MODELS, TEST_SPEECH_MODEL, url.replace(/.*\/resolve\/\w+/, ""))).pipe(reply);
  });
  return { env: { HF_ENDPOINT: mirror.url, FOOTNOTE_MODELS: scratchFolder() } };
});

test("a recording is offered its model, and a citation plays it from within two seconds of the words", async () => {
  const { page } = shared;
  const { bytes, times } = speak([
    "Good morning everyone. Please bring your own coffee.",
    4,
    "The garden behind the museum is closed in winter.",
    "Thank you all for coming today.",
  ]);
  await dropFiles(page, [scratchFolder({ "meeting.wav": bytes })]);
  await expect(
    page.getByText(/1 recording .* in about \d+ s\. That takes Whisper Base, a download of 139.MB/),
  ).toBeVisible();
  await button(page, "Download and transcribe").click();
  await expect(page.getByText(/did not match its checksum/)).toBeVisible();
  await show(page, "Models");
  await button(page, "Download Whisper Tiny").click();
  await indexed(page, 1);

  const citation = citations(await ask(page, "When is the garden closed?")).first();
  await expect(citation).toHaveAccessibleName(/meeting\.wav, 0:\d\d$/);
  // The first place that the player shows as it plays, however slow this machine is to look.
  const started = page.evaluate(async () => {
    while (!document.querySelector('.player [aria-label="Pause"]')) await new Promise(requestAnimationFrame);
    return document.querySelector(".player input").valueAsNumber;
  });
  await citation.click();
  expect(Math.abs((await started) - times[2])).toBeLessThan(2);
  await expect(viewer(page)).toContainText("a machine's transcript");
  await expect(viewer(page).locator('[data-mark="current"]')).toContainText("winter");
  await expect(viewer(page).locator(".block[aria-current]")).toContainText("Thank you");
  await expect(button(page, "Play")).toBeVisible();

  await button(viewer(page), "0:00").click();
  await button(page, "Pause").click();
  expect(Number(await page.getByRole("slider").inputValue())).toBeLessThan(times[2]);
  await expectAccessible(page);
});

test("a pasted address is fetched once it is confirmed, and again on request", async () => {
  const { app, page } = shared;
  let [hour, requests] = ["seven", 0];
  const { url } = await serve((_, reply) => {
    requests++;
    reply
      .writeHead(200, { "content-type": "text/html" })
      .end(`<title>Timetable</title><p>The ferry leaves at ${hour}.`);
  });
  await app.evaluate(({ clipboard }, text) => clipboard.writeText(text), `${url}/ferry`);
  await page.getByLabel("Your question").press("ControlOrMeta+V");
  await expect(page.getByRole("dialog").getByLabel("Address")).toHaveValue(`${url}/ferry`);
  expect(requests).toBe(0);
  await confirm(page, "Fetch");
  await indexed(page, 2);

  await citations(await ask(page, "When does the ferry leave?"))
    .first()
    .click();
  await expect(viewer(page)).toContainText(`A copy of ${url}/ferry, as it was on`);
  hour = "nine";
  await button(page, "Fetch again").click();
  await expect(viewer(page).locator(".blocks")).toContainText("leaves at nine");
  await button(viewer(page), "Earlier copies…").click();
  await expect(page.getByRole("list", { name: "Earlier copies" })).toContainText("The ferry leaves at");
  await button(page, /^Go back to the copy from/).click();
  await expect(viewer(page).locator(".blocks")).not.toContainText("leaves at nine");
  expect(requests).toBe(2);
  await button(viewer(page), "Earlier copies…").click();
  await button(page, /^Delete the copy from/).click();
  await page.waitForTimeout(400);
  await button(page, /^Delete$/).click();
  await expect(page.getByText("There are none")).toBeVisible();
});
