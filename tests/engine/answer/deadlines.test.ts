import { afterAll, expect, test } from "vitest";
import { Calendar } from "../../../src-main/engine/answer/tools/deadline/anchors.ts";
import { rulesIn } from "../../../src-main/engine/answer/tools/deadline/rules.ts";
import { seededRandom } from "../../../src-main/engine/support/seeded.ts";
import { isoOf } from "../../../src-main/engine/text/facts/days.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { citationsOf, expectExactPlaces, useScriptedModel } from "./support.ts";

/** The likeliest day for the last rule of the last sentence, with a "?" where it rests on a guess. */
function dayFor(text: string, dated?: number) {
  const sentences = text.split("\n");
  const rule = rulesIn(sentences.at(-1) ?? "").at(-1);
  const [reading] = rule ? new Calendar(sentences, dated).readings(rule, sentences.length - 1) : [];
  return reading && isoOf(reading.day) + (reading.guess ? "?" : "");
}

test.each([
  ["The licence runs for ten (10) years from January 15, 2018.", "2028-01-15"],
  ["Pay one month after 31 January 2024.", "2024-02-29"],
  ["Reply within 10 working days of 6 March 2025.", "2025-03-20"],
  ["Book at least two weeks before 1 June 2025.", "2025-05-18"],
  [
    "Signed 2 May 2020.\nThis starts on 1 July 2020 (the “Start Date”).\nIt lasts 3 years from the Start Date.",
    "2023-07-01",
  ],
  ["Ordered: 1 April 2025\nDelivered: 9 April 2025\nReturn it within 30 days of delivery.", "2025-05-09"],
  ["Date: 3 March 2025\nYou may object within 56 days of this letter.", "2025-04-28", 20250303],
  ["Date: 3 March 2025\nYou may object within 56 days of receiving this letter.", "2025-04-28?", 20250303],
  ["The term is five years from 12 May 2003.\nGive notice 90 days before the term ends.", "2008-02-12?"],
  ["The term is two years from 1 May 2020, and notice is due three months before the term ends.", "2022-02-01?"],
  ["Lieferung: 14.02.2025\nDie Gewährleistung endet 24 Monate nach Lieferung.", "2027-02-14"],
  ["Le bail est conclu pour une durée de neuf ans à compter du 1er avril 2021.", "2030-04-01"],
  ["El plazo es de treinta días desde el 5 de mayo de 2025.", "2025-06-04"],
  ["Il contratto decorre dal 1° giugno 2024 e dura diciotto mesi.", "2025-12-01?"],
  ["Pay within 30 days of 03/04/2025.", "2025-05-03?"],
  ["Sent on 12/25/2024.\nPay within 30 days of 03/04/2025.", "2025-04-03"],
  ["Dated 1 March 2023\nThe deposit is returned within 14 days after the tenant leaves.", undefined, 20230301],
  ["Dated 1 March 2023\nThe boiler is serviced every 12 months.", undefined, 20230301],
  ["Dated 1 March 2023\nPay within 30 days, by 31 March 2023.", undefined, 20230301],
])("%s", (text, day, dated = undefined) => expect(dayFor(text, dated)).toBe(day));

test("any period, either way, ends where counting the calendar's days one by one does", () => {
  const random = seededRandom("deadlines");
  const below = (most: number) => Math.floor(random() * most);
  for (let round = 0; round < 400; round++) {
    const start = new Date(Date.UTC(1996 + below(40), 0, 1 + below(366)));
    const [size, sign] = [1 + below(70), random() < 0.5 ? 1 : -1];
    const unit = ["days", "weeks", "working days", "months", "years"][below(5)];
    const end = new Date(start);
    const step = (days: number) => end.setUTCDate(end.getUTCDate() + days);
    if (unit === "months" || unit === "years") {
      end.setUTCMonth(end.getUTCMonth() + sign * size * (unit === "years" ? 12 : 1), 1);
      const month = end.getUTCMonth();
      while (end.getUTCDate() < start.getUTCDate() && end.getUTCMonth() === month) step(1);
      if (end.getUTCMonth() !== month) step(-1);
    } else
      for (let left = unit === "weeks" ? size * 7 : size; left > 0; ) {
        step(sign);
        if (unit !== "working days" || end.getUTCDay() % 6 !== 0) left--;
      }
    const written = start.toLocaleDateString(random() < 0.5 ? "en-GB" : "en-US", {
      dateStyle: "long",
      timeZone: "UTC",
    });
    const text = `It is due ${size} ${unit} ${sign > 0 ? "after" : "before"} ${written}.`;
    expect(dayFor(text), text).toBe(end.toISOString().slice(0, 10));
  }
});

const engine = await openTestEngine();
afterAll(() => engine.close());
await addFiles(engine, {
  "pump.txt":
    "Wellspring Pumps\n\nDate: 2 June 2025\n\nThe pump was installed on 20 May 2025.\n\nThe motor is guaranteed for 30 months from the day of installation.",
  "crane.txt": "Crane hire\n\nThe hire of the crane runs for six months from 1 August 2025.",
  "parking.txt":
    "Harbour Parking\n\nDate: 3 March 2025\n\nYour van was parked without a ticket.\n\nYou may appeal against the penalty within 28 days of receiving this letter.",
});
const ask = (question: string) => engine.call("ask", { question, fresh: true });

test("with no chat model, the day leads the quotes, and cites both the rule and the date", async () => {
  const answer = await ask("When does the guarantee on the motor end?");
  expect(answer.text).toMatch(/^\*\*20 November 2027\*\*: 30 months after 20 May 2025/);
  expect(answer.sentences[0]?.citations.map(({ quote }) => quote)).toEqual([
    "The motor is guaranteed for 30 months from the day of installation.",
    "The pump was installed on 20 May 2025.",
  ]);
  expect(answer.confidence?.level).toBe("medium");
  await expectExactPlaces(answer);
  expect((await ask("How long is the motor guaranteed?")).text).not.toContain("2027");
});

test.each(["When was the pump installed?", "When does the hire of the crane start?"])(
  "a day that the file states is not worked out: %s",
  async (question) => expect((await ask(question)).text).not.toContain("months after"),
);

test("a guessed starting day is called a guess, and the question may give a better one", async () => {
  const answer = await ask("By when must I appeal against the penalty?");
  expect(answer.text).toMatch(/Perhaps 31 March 2025.*holds only if “receiving this letter” means the file's own date/);
  expect(answer.confidence?.level).toBe("low");
  expect((await ask("By when must I appeal against the penalty that came on 6 March 2025?")).text).toContain(
    "3 April 2025",
  );
});

test("a period and a date in the question need no file", async () => {
  expect((await ask("What is 90 days before 12 May 2008?")).text).toContain("**12 February 2008**");
});

test("the check takes the worked-out day from a chat model, and no other", async () => {
  const prompts = await useScriptedModel(engine, "The motor is guaranteed until 20 November 2027.");
  const answer = await ask("When does the guarantee on the motor end?");
  expect(prompts[0]).toContain("30 months after 20 May 2025 is 20 November 2027");
  expect(answer.sentences).toMatchObject([{ support: "supported" }]);
  expect(citationsOf(answer).map(({ quote }) => quote)).toContain("The pump was installed on 20 May 2025.");
  expect(answer.notice).toContain("30 months after 20 May 2025");
  prompts.script.reply = "The motor is guaranteed until 20 November 2028.";
  expect((await ask("When does the guarantee on the motor end?")).sentences[0]?.support).toBe("unsupported");
});

test("a chat model may turn a guess down", async () => {
  const script = { reply: "You have 28 days.", call: { tool: "deadline" }, plan: { reading: "none" } };
  const prompts = await useScriptedModel(engine, script);
  await ask("By when must I appeal against the penalty?");
  expect(prompts.plans.join()).toContain("31 March 2025");
  expect(prompts[0]).not.toContain("31 March 2025");
});

test("a guess stays a guess where a chat model states its day", async () => {
  await useScriptedModel(engine, "You may appeal until 31 March 2025.");
  const answer = await ask("By when must I appeal against the penalty?");
  expect(answer.text).toContain("31 March 2025 holds only if");
  expect(answer.confidence?.level).toBe("low");
});
