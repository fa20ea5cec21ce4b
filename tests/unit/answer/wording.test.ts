import { expect, test } from "vitest";
import { readWording } from "../../../src-main/engine/answer/plan/wording.ts";
import { respell } from "../../../src-main/engine/search/respell.ts";

test.each([
  ["List my files", {}],
  ["How many PDFs do I have?", { types: ["pdf"] }],
  ["how many documents are in this library", {}],
  ["Which files can you see?", {}],
  ["Give me the titles of the documents that I added", {}],
  ["What's in my library?", {}],
  ["Which files do I have on solar panels?", { topic: "solar panels" }],
  ["How many documents mention Acme?", { topic: "Acme" }],
])("%s lists files", (question, listing) => expect(readWording(question).listing).toEqual(listing));

test.each([
  "How many employees does Acme have?",
  "How many documents must an applicant submit?",
  "How many files can be attached to a ticket?",
  "Which documents are required for a visa?",
  "What files does the installer create?",
  "What do the documents say about pets?",
  "What are these files about?",
  "Summarise my documents",
  "Where is the library?",
  "When was the collection added?",
])("%s is about what the files say", (question) => expect(readWording(question).listing).toBeUndefined());

test.each([
  ["summarise Section 3.2 of it", [{ by: "number", from: "3.2", to: "3.2" }]],
  ["What is on pages 4-6?", [{ by: "page", from: 4, to: 6 }]],
  ["rows 7 and 400", [{ from: 7 }, { from: 400 }]],
  ["Explain chapter IV", [{ by: "number", from: "IV" }]],
  ["what does fig. 2 show", [{ by: "caption", name: "figure 2" }]],
  ["Summarise the related work section", [{ by: "heading", name: "related work" }]],
  ["Is the part I ordered in stock?", []],
  ["How many rows are there?", []],
])("%s names its parts", (question, parts) => expect(readWording(question).parts).toMatchObject(parts));

test.each([
  ["make it shorter", true],
  ["in German please", true],
  ["Put that in a table", true],
  ["explain that like I'm five", true],
  ["Is the draft shorter than that?", false],
  ["Who can translate it?", false],
])("%s asks for other words: %s", (question, rewords) => expect(readWording(question).rewords).toBe(rewords));

test("hasty spelling is put right, and words are left alone", () => {
  expect(respell("Whats due if we dont pay in FY24")).toBe("What's due if we don't pay in FY24 (fiscal 2024)");
  expect(respell("were its hosts well im Haus")).toBe("were its hosts well im Haus");
});
