import { expect, test } from "vitest";
import { mailByBlock } from "../../../src-main/engine/library/passages/structure.ts";
import { makeMailbox, makeOutlookMessage } from "./fixtures.ts";
import { read } from "./reading.ts";

const message = (body: string, type = "plain") =>
  `From: Ada <ada@example.org>\nTo: Ben Ode <ben@example.org>\nSubject: Re: Launch\nContent-Type: text/${type}; charset=utf-8\n\n${body}\n`;

/** Who is credited with each of these words, and with which date. */
async function credits(name: string, source: string | Uint8Array, ...said: string[]) {
  const { blocks } = await read(name, source);
  const mails = mailByBlock(blocks);
  return said.map((words) => {
    const mail = mails[blocks.findIndex(({ text }) => text.includes(words))];
    return mail && [mail.from, mail.date].filter(Boolean).join(", ");
  });
}

test.each([
  ["On Mon, 3 Mar 2031 at 09:30, Ben Ode <ben@example.org> wrote:", "Ben Ode, 3 Mar 2031"],
  ["On Mon, Mar 3, 2031 at 9:30 AM Ben Ode <\nben@example.org> wrote:", "Ben Ode, Mar 3, 2031"],
  ["On 3 March 2031 Ben Ode wrote:", "Ben Ode, 3 March 2031"],
  ["Am 03.03.2031 um 09:30 schrieb Jörg van der Berg:", "Jörg van der Berg, 03.03.2031"],
  ["Ben Ode <ben@example.org> schrieb am Mo., 3. März 2031, 09:30:", "Ben Ode, 3. März 2031"],
  ["Le lun. 3 mars 2031 à 09:30, Zoé Marchand <zoe@example.org> a écrit :", "Zoé Marchand, 3 mars 2031"],
  ["2031-03-03 9:30 GMT+01:00 <ben@example.org>:", "ben@example.org, 2031-03-03"],
  ["Ben Ode wrote:", "Ben Ode"],
  ["Somebody once told me:", ""],
])("the words after “%s” are credited to “%s”", async (attribution, writer) => {
  const source = message(`Now Thursday.\n${attribution}\n> It is on Tuesday.\n\nSee you there.`);
  expect(await credits("a.eml", source, "Now Thursday", "on Tuesday", "See you")).toEqual(["Ada", writer, "Ada"]);
});

test("each depth has its writer, also where the reply goes point by point", async () => {
  const body = `On 3 March 2031, Ben Ode wrote:\n> On 1 March 2031, Cleo Ray wrote:\n>> Which day?\n>>> Long ago.\n> Tuesday.\nNo, Thursday.\n> At ten.\nFine.`;
  const mailbox = makeMailbox([message("Hello."), message(body)]);
  expect(await credits("a.mbox", mailbox, "Which day", "Long ago", "Tuesday", "Thursday", "At ten", "Fine")).toEqual([
    "Cleo Ray, 1 March 2031",
    "",
    "Ben Ode, 3 March 2031",
    "Ada",
    "Ben Ode, 3 March 2031",
    "Ada",
  ]);
});

const WROTE = "On 3 March 2031, at 09:30, Ben Ode &lt;ben@example.org&gt; wrote:";
test.each([
  [
    "Gmail",
    `<div class="gmail_quote"><div class="gmail_attr">${WROTE}<br></div><blockquote class="gmail_quote">It is on Tuesday.</blockquote></div>`,
  ],
  [
    "Apple Mail",
    `<blockquote type="cite">${WROTE}<br></blockquote><blockquote type="cite"><div>It is on Tuesday.</div></blockquote>`,
  ],
  [
    "Thunderbird",
    `<div class="moz-cite-prefix">${WROTE}<br></div><blockquote type="cite">It is on Tuesday.</blockquote>`,
  ],
  ["a bare blockquote", `<p>${WROTE}</p><blockquote>It is on Tuesday.</blockquote>`],
  [
    "Outlook",
    "<hr><div><b>From:</b> Ben Ode &lt;ben@example.org&gt;<br><b>Sent:</b> Monday, 3 March 2031 09:30<br><b>To:</b> Ada<br><b>Subject:</b> Launch</div><p>It is on Tuesday.</p>",
  ],
])("a quotation in the HTML of %s is credited to its writer", async (_program, quotation) => {
  const source = message(`<div>Now Thursday.</div><blockquote>My own indent.</blockquote>${quotation}`, "html");
  expect(await credits("a.eml", source, "Now Thursday", "own indent", "on Tuesday")).toEqual([
    "Ada",
    "Ada",
    "Ben Ode, 3 March 2031",
  ]);
});

test("each block of headers in an Outlook message begins another writer's words", async () => {
  const body = [
    "Now Thursday.\n-----Original Message-----\nFrom: Ode, Ben [mailto:ben@example.org]\nSent: Monday, March 3, 2031 9:30 AM\nTo: Ada\nSubject: RE: Launch",
    "It is on Tuesday.",
    "________________________________\nVon: Cleo Ray\nGesendet: Samstag, 1. März 2031 08:00\nAn: Ben Ode\nBetreff: Launch",
    "Which day?",
  ].join("\n\n");
  const [own, ...quoted] = await credits(
    "a.msg",
    makeOutlookMessage("RE: Launch", body),
    "Now Thursday",
    "on Tuesday",
    "Which day",
  );
  expect(own).toMatch(/^Ada Holm/);
  expect(quoted).toEqual(["Ode, Ben, March 3, 2031", "Cleo Ray, 1. März 2031"]);
});

test("a timetable is no earlier mail", async () => {
  const source = message("Your train:\n\nFrom: London\nDate: 3 March 2031 09:30\nTo: Paris\n\nBring your passport.");
  expect(await credits("a.eml", source, "passport")).toEqual(["Ada"]);
});
