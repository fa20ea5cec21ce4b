import { expect, test } from "vitest";
import { makeMessage, makeOutlookMessage } from "./fixtures.ts";
import { outline, read, texts } from "./reading.ts";

const partsOf = ({ blocks }) => blocks.map(({ text, part }) => (part ? `[${part}] ${text}` : text));

test("an Outlook message has its envelope, its body and its attachments", async () => {
  const document = await read(
    "a.msg",
    makeOutlookMessage("Fees", "They rise in May.", { "fees.txt": "Twelve pounds." }),
  );
  expect(partsOf(document)).toEqual([
    "Fees",
    "From: Ada Holm <ada@example.org>; To: Ben Ode; Date: Mon, 3 Mar 2031 09:30:00 +0100",
    "They rise in May.",
    "[fees.txt] fees.txt",
    "[fees.txt] Twelve pounds.",
  ]);
});

test.each([
  ["marks", "On 3 March 2031, Ben wrote:\n> It is on Tuesday."],
  ["a header", "-----Original Message-----\n\nIt is on Tuesday."],
])("the mail that a reply quotes with %s is told from the new text", async (_how, quoted) => {
  const parts = partsOf(await read("a.eml", makeMessage("Re: Launch", `Now Thursday.\n\n${quoted}`)));
  expect(parts).toEqual(expect.arrayContaining(["Now Thursday.", "[quoted earlier mail] It is on Tuesday."]));
});

test("subtitles are joined into what each speaker said, with the time at which it begins", async () => {
  const cues = [
    "00:01.000 --> 00:03.000\n<v Ada>The ferry leaves",
    "00:03.000 --> 00:05.000\n<v Ada>at <i>noon</i>.",
    "01:05.000 --> 01:07.000\n<v Ben>Fish &amp; chips first.",
  ];
  const { blocks } = await read("a.vtt", `WEBVTT\n\nNOTE not said\n\n${cues.join("\n\n")}`);
  expect(blocks.map(({ time, text }) => [time, text])).toEqual([
    [1, "Ada: The ferry leaves at noon."],
    [65, "Ben: Fish & chips first."],
  ]);
});

test("a WhatsApp export is messages with sender and date, and a log is not", async () => {
  const chat = "[23.03.31, 09:30:12] Ada: Bring rope\nand tar\n[24.03.31, 18:02:00] Ben: Done";
  expect(texts(await read("_chat.txt", chat))).toEqual([
    "Ada (2031-03-23 09:30): Bring rope and tar",
    "Ben (2031-03-24 18:02): Done",
  ]);
  expect((await read("a.txt", "[23.03.31, 09:30:12] ERROR: no rope\n")).format).toBe("text");
});

test("of a ChatGPT export, the branch that was last shown is read", async () => {
  const time = new Date(2031, 2, 3, 9, 30).getTime() / 1000;
  const node = (parent: string | null, role: string, text: string) => ({
    parent,
    message: { author: { role }, create_time: time, content: { parts: [text] } },
  });
  const mapping = {
    s: node(null, "system", "Be brief."),
    q: node("s", "user", "Which knot?"),
    old: node("q", "assistant", "A reef knot."),
    new: node("q", "assistant", "A **bowline**."),
  };
  const document = await read(
    "conversations.json",
    JSON.stringify([{ title: "Knots", create_time: time, mapping, current_node: "new" }]),
  );
  expect(texts(document)).toEqual([
    "Knots",
    "You (2031-03-03 09:30):",
    "Which knot?",
    "ChatGPT (2031-03-03 09:30):",
    "A bowline.",
  ]);
});

test("a Claude export has its conversations by name", async () => {
  const message = {
    sender: "assistant",
    created_at: new Date(2031, 2, 3, 9, 30).toISOString(),
    content: [{ type: "text", text: "A bowline." }],
  };
  const document = await read("conversations.json", JSON.stringify([{ name: "Knots", chat_messages: [message] }]));
  expect(partsOf(document)).toEqual(["[Knots] Knots", "[Knots] Claude (2031-03-03 09:30):", "[Knots] A bowline."]);
});

test("an event has its days in words, and a whole day's ends on that day", async () => {
  const event =
    "SUMMARY:Regatta\\, juniors\r\nDTSTART;VALUE=DATE:20310303\r\nDTEND;VALUE=DATE:20310305\r\nRRULE:FREQ=YEARLY;COUNT=3\r\nLOCATION:North\r\n  Pier";
  expect(
    outline(await read("a.ics", `BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\n${event}\r\nEND:VEVENT\r\nEND:VCALENDAR`)),
  ).toEqual([
    "heading1: Regatta, juniors",
    "paragraph: Event: Regatta, juniors; When: Monday 3 March 2031 to Tuesday 4 March 2031; Repeats: every year, 3 times; Where: North Pier",
  ]);
});

test("a contact is read without its photo", async () => {
  const card = `BEGIN:VCARD\nVERSION:2.1\nN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:Holm;Zo=C3=AB\nTEL;CELL:555 0101\nPHOTO;ENCODING=BASE64:${"/9j/4AAQ".repeat(50)}\nEND:VCARD`;
  expect(texts(await read("a.vcf", card))).toEqual(["Zoë Holm", "Name: Zoë Holm; Phone (mobile): 555 0101"]);
});
