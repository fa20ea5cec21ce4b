import { terms } from "../../../text/terms.ts";
import type { Context } from "../../context.ts";
import type { Finding } from "../../evidence.ts";
import { firstLook, lookFor } from "../../gather/look.ts";
import type { Tool } from "../types.ts";
import { otherLanguages, searchReworded } from "./reword.ts";

/** Searches in the model's words too. The less that fits, the more wordings are tried. */
export async function searchAlso(text: string, context: Context): Promise<Finding> {
  const { question, search } = context;
  const first = await firstLook(context);
  const typed = new Set(terms(first.found.asFound));
  const looks = terms(text).some((term) => !typed.has(term)) ? [await lookFor(text, context)] : [];
  const fits = [first, ...looks].map(({ fit }) => fit);
  if (fits.includes("close")) return { looks };
  const isReworded = !fits.includes("loose");
  const languages = await (isReworded ? search.languages(question.library) : otherLanguages(question, search));
  return { looks: [...looks, ...(await searchReworded(text, languages, context))], isReworded };
}

export const search: Tool = {
  name: "search",
  purpose: "finds facts, dates and terms, in one file or several, also for writing a letter. Use it when in doubt.",
  examples: [
    { request: "wehn does the car insurance run out", text: "When does the car insurance run out?" },
    {
      after: ["What is the warranty on the oven?", "Two years."],
      request: "and the fridge",
      text: "What is the warranty on the fridge?",
    },
    { request: "what does the gym cost me a month", text: "What is the monthly fee for the gym?" },
    { request: "Wie hoch ist die Kaution?", text: "Wie hoch ist die Kaution?", language: "German" },
    { request: "write to the school that we accept, with the dates", text: "The school's offer and its dates" },
    {
      request: "is my bike within what the club rules allow",
      text: "Is my bike within what the club rules allow?",
    },
  ],
  call: ({ text }, context) => searchAlso(text, context),
};
