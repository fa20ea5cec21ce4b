import fc from "fast-check";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import Markdown from "react-markdown";
import remarkGfm from "remark-gfm";
import { describe, expect, test } from "vitest";
import { markSentences } from "../../../src-renderer/chat/mark-sentences.ts";
import { notesOf, withCitations } from "../../../src-renderer/chat/notes.ts";
import { steady } from "../../../src-renderer/chat/steady.ts";

const stretchesOf = (source, texts) =>
  texts.map((text) => ({ start: source.indexOf(text), end: source.indexOf(text) + text.length }));

/** The rendered answer, with each sentence's pieces as `⟦0 text⟧` and a `†` where its marks go. */
function render(source, texts = []) {
  const span = ({ node, children }) =>
    `⟦${node.properties.dataSentence} ${children}⟧${node.properties.dataLast ? "†" : ""}`;
  const rehypePlugins = [[markSentences, { source, sentences: stretchesOf(source, texts) }]];
  const props = { remarkPlugins: [remarkGfm], rehypePlugins, components: { span } };
  return renderToStaticMarkup(createElement(Markdown, props, source)).replaceAll("\n", "");
}

describe("marks", () => {
  test("follow a sentence through emphasis, escapes and code", () => {
    const sentences = ["Rent is **£900** a month\\*.", "Pay with `pay --now`."];
    expect(render(sentences.join(" "), sentences)).toBe(
      "<p>⟦0 Rent is ⟧<strong>⟦0 £900⟧</strong>⟦0  a month*.⟧† ⟦1 Pay with ⟧<code>⟦1 pay --now⟧</code>⟦1 .⟧†</p>",
    );
  });

  test("end in a row's last cell, and in the right item of a list", () => {
    const html = render("| A | B |\n|---|---|\n| Rent | 900 |\n\n- One 😀.\n- Two.", ["Rent | 900", "One 😀.", "Two."]);
    expect(html).toContain("<td>⟦0 Rent⟧</td><td>⟦0 900⟧†</td>");
    expect(html).toContain("<li>⟦1 One 😀.⟧†</li><li>⟦2 Two.⟧†</li>");
  });

  test("hold around an address and raw HTML, which stays text", () => {
    const sentences = ["See www.example.org today.", "Use <b>bold</b>."];
    const html = render(sentences.join(" "), sentences);
    expect(html).toContain("⟦0  today.⟧†");
    expect(html).toContain("⟦1 &lt;b&gt;⟧");
  });

  test("never add or lose a character", () => {
    const piece = fc.constantFrom("word", " ", ". ", "**", "`", "\n", "\n\n", "- ", "| a ", "\\*", "&amp;", "😀", "> ");
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 25 }), (pieces) => {
        const source = pieces.join("");
        expect(render(source, source.split(". ")).replace(/⟦\d+ |⟧†?/g, "")).toBe(render(source));
      }),
    );
  });
});

describe("an answer that is being written", () => {
  test("never shows the syntax of a table, a list or emphasis", () => {
    const answer =
      "The **monthly rent** is due.\n- First\n- Second\n\n| Item | Cost |\n|---|---|\n| Rent | 900 |\n\nDone.";
    for (let length = 1; length <= answer.length; length++) {
      expect(render(steady(answer.slice(0, length)))).not.toMatch(/[|*]|<h\d/);
    }
  });

  test("shows code as it comes", () => {
    expect(steady("```sh\nls | wc **")).toBe("```sh\nls | wc **");
  });
});

test("a copied answer numbers each source once, and says what has no support", () => {
  const citation = { path: "/files/lease.pdf", page: 3, start: 0, end: 12, quote: "Rent is 900." };
  const text = "It is 900. It is cheap. So 900.";
  const sentences = stretchesOf(text, ["It is 900.", "It is cheap.", "So 900."]).map((stretch, index) => ({
    ...stretch,
    support: index === 1 ? "unsupported" : "supported",
    citations: index === 1 ? [] : [citation],
  }));
  expect(withCitations(text, sentences, notesOf(sentences))).toBe(
    "It is 900. [1] It is cheap. [no source found] So 900. [1]\n\n[1] lease.pdf, p. 3: “Rent is 900.”",
  );
});
