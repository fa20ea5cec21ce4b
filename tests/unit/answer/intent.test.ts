import { expect, test } from "vitest";
import { intentOf } from "../../../src-main/engine/answer/routes/intent.ts";

test.each([
  ["Hello!", { kind: "small-talk" }],
  ["thanks a lot", { kind: "small-talk" }],
  ["你好", { kind: "small-talk" }],
  ["List my files", { kind: "catalogue", topic: undefined, types: undefined }],
  ["How many PDFs do I have?", { kind: "catalogue", types: ["pdf"] }],
  ["how many documents are in this library", { kind: "catalogue", topic: undefined }],
  ["Which files do I have on solar panels?", { kind: "catalogue", topic: "solar panels" }],
  ["How many documents mention Acme?", { kind: "catalogue", topic: "Acme" }],
  ["What's in my library?", { kind: "catalogue" }],
  ["How many pages does the lease have?", { kind: "pages", subject: "the lease" }],
  ["Could you please summarise the lease in three sentences?", { kind: "whole", subjects: ["the lease"] }],
  ["What is this about?", { kind: "whole", subjects: ["this"] }],
  ["What are the key points of report.pdf", { kind: "whole", subjects: ["report.pdf"] }],
  ["Compare the lease with the policy", { kind: "whole", subjects: ["the lease", "the policy"], comparing: true }],
  ["How does A differ from B?", { kind: "whole", subjects: ["A", "B"], comparing: true }],
])("%s", (question, intent) => expect(intentOf(question)).toMatchObject(intent));

test.each([
  "How many employees does Acme have?",
  "How many documents must an applicant submit?",
  "How many files can be attached to a ticket?",
  "Which documents are required for a visa?",
  "What files does the installer create?",
  "Hello, when is the rent due?",
  "What about the deposit?",
  "Help with the boiler",
])("%s is about what the files say", (question) => expect(intentOf(question)).toEqual({ kind: "lookup" }));
