import fc from "fast-check";
import mammoth from "mammoth";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import Markdown from "react-markdown";
import gfm from "remark-gfm";
import { expect, test } from "vitest";
import { splitClaims } from "../../../src-main/engine/answer/check/claims.ts";
import { exportChat, exportChatToWord } from "../../../src-main/engine/chats/export.ts";

function chatOf({ title = "Rent", question = "How much?", text = "It is 900.", quote = "Rent is 900." }) {
  const citation = {
    path: "/files/lease.pdf",
    title: "Lease",
    version: "v",
    page: 3,
    start: 0,
    end: quote.length,
    quote,
  };
  const sentences = splitClaims(text).map(({ start, end }, at) => ({
    text: text.slice(start, end),
    start,
    end,
    support: at === 1 ? "unsupported" : "supported",
    citations: at === 1 ? [] : [citation],
  }));
  const answer = { id: "a", found: true, text, sentences, sources: [], method: "model", usage: {}, timings: {} };
  return { id: "c", title, updated: 0, exchanges: [{ question, answer, asked: 0 }] } as never;
}

/** The kinds of node that a Markdown reader finds. A bare address, which shows where it leads, counts as text. */
function kindsIn(markdown: string) {
  const kinds = new Set<string>();
  const visit = (node) => {
    if (node.type !== "link" || markdown[node.position?.start.offset] === "[") kinds.add(node.type);
    node.children?.forEach(visit);
  };
  renderToStaticMarkup(createElement(Markdown, { remarkPlugins: [gfm, () => visit] }, markdown));
  return kinds;
}

test("Markdown has a footnote for each place, and marks what has no support", () => {
  const { fileName, text } = exportChat(chatOf({ text: "It is **900**. It is cheap.\n\n- Use `a<b>`." }), "markdown");
  expect(fileName).toBe("Rent.md");
  expect(text).toBe(
    "# Rent\n\n## How much?\n\nIt is **900**.[^1] It is cheap. *— not found in the sources*\n\n- Use `a<b>`.[^1]\n\n[^1]: lease.pdf, p. 3: “Rent is 900.”\n",
  );
});

test("hostile text stays text, wherever it stands", () => {
  const piece = fc.constantFrom(
    "<img src=x>",
    "<script>",
    "![a](b.png)",
    "[a](b)",
    "[a]: b",
    "`",
    "```",
    "~~~",
    "\n",
    "\n\n",
    "\r",
    "\\",
    " ",
    "    ",
    "- ",
    "> ",
    "|",
    "One. Two",
    "!",
    "(b)",
  );
  const hostile = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(fc.record({ title: hostile, question: hostile, text: hostile, quote: hostile }), (parts) => {
      const kinds = kindsIn(exportChat(chatOf(parts), "markdown").text);
      expect(
        ["html", "image", "imageReference", "link", "linkReference", "definition"].filter((kind) => kinds.has(kind)),
      ).toEqual([]);
      expect(JSON.parse(exportChat(chatOf(parts), "json").text)).toEqual(chatOf(parts));
    }),
    { numRuns: 300 },
  );
});

test.each([
  ["../../etc/passwd", "etc passwd.json"],
  ["CON", "Chat.json"],
  ["???", "Chat.json"],
  ["家賃: 2024", "家賃 2024.json"],
])("the title %s gives a safe file name", (title, name) =>
  expect(exportChat(chatOf({ title }), "json").fileName).toBe(name),
);

test("an export gives the scope, the confidence, and the passages that a refusal points to", () => {
  const chat = chatOf({});
  const [{ answer }] = chat.exchanges;
  answer.confidence = { level: "medium", reason: "One source." };
  const missed = { ...answer, found: false, sentences: [], sources: [{ path: "/files/bill.pdf", text: "Gas is 40." }] };
  chat.exchanges[0].filter = { paths: ["/files/lease.pdf"], tags: ["home"] };
  chat.exchanges.push({ question: "And water?", answer: missed });
  const { text } = exportChat(chat, "markdown");
  expect(text).toContain("Only in: lease.pdf, tagged home");
  expect(text.match(/Medium confidence\. One source\./g)).toHaveLength(1);
  expect(text).toContain("bill.pdf: “Gas is 40.”");
});

test("a Word export reads back with its lists, tables and markup as text", async () => {
  const text = "It is **900** <w:p>\u0007.\n\n1. One\n2. Two\n\n| Item | Cost |\n|---|---|\n| Rent | 900 |";
  const { base64 } = await exportChatToWord(chatOf({ text }));
  const { value } = await mammoth.convertToHtml({ buffer: Buffer.from(base64, "base64") });
  expect(value).toMatch(/<strong>900<.strong> &lt;w:p&gt;\..*2\. Two.*<table>.*Rent.*lease.pdf, p. 3: “Rent is 900.”/);
});
