import { makeDocx } from "./office.ts";
import { makePdf } from "./pdf.ts";

const DUTIES = ["crates", "pallets", "labels", "visits", "deliveries", "keys"].map(
  (topic) =>
    `As to ${topic}, each party shall act without delay, shall keep a written record of what was done about ${topic}, and shall show that record to the other within a fortnight.`,
);

/** An agreement, or its draft with four changes. */
export function storageTerms(isDraft: boolean) {
  const clauses = [
    `The monthly fee is $${isDraft ? 310 : 240}.`,
    ...DUTIES.slice(0, 4),
    `The owner may ${isDraft ? "not " : ""}enter the store at weekends.`,
    ...(isDraft ? [] : ["The keeper insures the goods against fire and flood."]),
    ...DUTIES.slice(4),
    ...(isDraft ? ["A late payment bears a charge of $35."] : []),
  ];
  return ["Storage agreement between Dunmore Stores and the owner", ...clauses.map((text, at) => `${at + 1}. ${text}`)];
}

const signed = storageTerms(false);

export const STORAGE = {
  "storage agreement signed.pdf": makePdf([signed.slice(0, 5).join("\n\n"), signed.slice(5).join("\n\n")]),
  "storage agreement draft.docx": makeDocx(storageTerms(true)),
};
