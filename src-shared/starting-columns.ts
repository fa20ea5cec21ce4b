import type { Column } from "./contract/columns.ts";

export const TONE_COLUMN: Column = { name: "Tone", question: "What is its tone?", type: "tone" };

/** Columns to begin with, by the kind of files. */
export const STARTING_COLUMNS: Record<string, Column[]> = {
  Contracts: [
    { name: "Parties", question: "Between what parties is the agreement made?", type: "text" },
    { name: "Date", question: "What is the date of the agreement?", type: "date" },
    { name: "Term", question: "How long is the term of the agreement?", type: "number" },
    { name: "Governing law", question: "Which law governs the agreement?", type: "text" },
    { name: "Notice", question: "How many days of notice are needed to terminate?", type: "number" },
  ],
  Invoices: [
    { name: "Supplier", question: "Who is the supplier or vendor of the invoice?", type: "text" },
    { name: "Customer", question: "Who is the customer?", type: "text" },
    { name: "Number", question: "What is the invoice number?", type: "text" },
    { name: "Date", question: "What is the invoice date?", type: "date" },
    { name: "Due", question: "When is payment due?", type: "date" },
    { name: "Total", question: "What is the total or amount due?", type: "amount" },
  ],
  Papers: [
    { name: "Title", question: "What is the title?", type: "text" },
    { name: "Authors", question: "Who are the authors?", type: "text" },
    { name: "Year", question: "What is the year of publication?", type: "text" },
    { name: "Aim", question: "What does this paper present or propose?", type: "text" },
    { name: "Method", question: "What method or approach is used?", type: "text" },
    { name: "Data", question: "What data or participants were studied?", type: "text" },
    { name: "Result", question: "What do the results show?", type: "text" },
    { name: "Limits", question: "What are the limitations?", type: "text" },
  ],
  Tone: [TONE_COLUMN],
};
