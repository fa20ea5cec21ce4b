import { afterAll, expect, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { askWithEvents, expectExactPlaces, mail, useScriptedModel } from "./support.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());
const minutes = Array.from({ length: 900 }, (_, at) => `Point ${at} was put off until the spring.`).join(" ");
const attached = mail("Oskar Lund", "Mon, 3 Jun 2024", "Keys", "The boathouse key hangs behind the barometer.");
const part = (type: string, body: string) => `--cut\nContent-Type: ${type}\n\n${body}\n`;
const forwarded = [
  part("text/plain", "Passing these on."),
  part('message/rfc822; name="keys.eml"', attached),
  part('text/csv; name="oars.csv"', "Boat,Oars,Rack\nHeron,8,North\nSwift,4,South"),
].join("");
await addFiles(engine, {
  "parts.csv": 'Item,Notes,Price\n"Bolts | nuts",They rust. Keep them dry.,4\nWashers,,2\nRivets,Copper,9',
  "menu.txt": "The canteen serves soup | salad | pie on Fridays.",
  "club.mbox": [
    mail('"Reyes; Una"', "Tue, 4 Jun 2024", "Minutes", `${minutes}\n\nThe regatta starts at Pelican Quay.`),
    mail("Ida Moss", "Wed, 5 Jun 2024", "Fwd: Keys", `${forwarded}--cut--`).replace(
      "text/plain; charset=utf-8",
      "multipart/mixed; boundary=cut",
    ),
  ]
    .map((message) => `From club Tue Jun  4 09:00:00 2024\n${message}`)
    .join("\n"),
});

test.each([
  ["What is the price of bolts?", "Item: Bolts \\| nuts; Notes: They rust. Keep them dry.; Price: 4"],
  ["What is the price of washers?", "Item: Washers; Price: 2"],
  ["What does the canteen serve on Fridays?", "The canteen serves soup \\| salad \\| pie on Fridays."],
  ["Where does the regatta start?", "*Reyes; Una, Tue, 4 Jun 2024:* The regatta starts at Pelican Quay."],
  ["Where does the boathouse key hang?", "*Oskar Lund, Mon, 3 Jun 2024:* The boathouse key"],
  ["Which rack is the Heron on?", "*Ida Moss, Wed, 5 Jun 2024:* Boat: Heron; Oars: 8; Rack: North"],
])("a quote has its columns and its sender: %s", async (question, quote) => {
  const answer = await engine.call("ask", { question });
  expect(answer.text).toContain(quote);
  await expectExactPlaces(answer);
});

test("a figure is checked in its own column, past a cell with a pipe and full stops", async () => {
  await useScriptedModel(engine, "The price of bolts is 4. The price of bolts is 9.");
  const { sentences } = await engine.call("ask", { question: "What do the notes say of bolts that rust?" });
  expect(sentences.map(({ support }) => support)).toEqual(["supported", "unsupported"]);
});

test("cells and headers stay inside the engine", async () => {
  const query = "Which rack is the Heron on?";
  const { answer, events } = await askWithEvents(engine, { question: query });
  const { results } = await engine.call("search", { query });
  const { topics } = await engine.call("overview", {});
  expect([answer.sources[0]?.columns, results[0]?.columns]).toEqual(Array(2).fill(["Boat", "Oars", "Rack"]));
  expect(JSON.stringify([answer, events, results, topics])).not.toMatch(/"(?:rows|packedRows|mail|headerLine)":/);
});
