// Tells the invoices that the user sent from the bills that they received.
import { groupBy, sum } from "../../../support/lists.ts";
import { isSameParty, nameWords, naming } from "./names.ts";
import type { Paper } from "./types.ts";

/** A bank's row that agrees counts for more than a further party does. */
const BORNE_OUT = 2;

/**
 * The user is the party who deals with the most others. Where there are bank rows, money in from a customer, or out
 * to a supplier, speaks for the other side being the user.
 */
export function withSides(papers: readonly Paper[], rows: readonly { text: string; cents: number }[] = []): Paper[] {
  const names: string[] = [];
  const spellings = new Map<string | undefined, string | undefined>();
  for (const name of new Set(papers.flatMap(({ supplier, customer }) => [supplier ?? [], customer ?? []].flat()))) {
    const known = names.find((each) => isSameParty(each, name));
    if (!known) names.push(name);
    spellings.set(name, known ?? name);
  }
  const said = rows.map(({ text, cents }) => ({ words: nameWords(text), isIn: cents > 0 }));
  const isInBank = (name: string | undefined, isIn: boolean): boolean => {
    const own = nameWords(name ?? "");
    return said.some((row) => row.isIn === isIn && naming(own, row.words) === "fully");
  };
  const named = papers.map((paper) => ({
    ...paper,
    supplier: spellings.get(paper.supplier),
    customer: spellings.get(paper.customer),
  }));
  const deals = [...groupBy(named, ({ supplier, customer }) => `${supplier}\n${customer}`).values()].flatMap(
    ([first]) => {
      const { supplier, customer } = first ?? {};
      return [
        {
          name: supplier,
          weight:
            Number(customer !== undefined) +
            BORNE_OUT * Number(isInBank(customer, true)) -
            BORNE_OUT * Number(isInBank(supplier, false)),
        },
        {
          name: customer,
          weight:
            Number(supplier !== undefined) +
            BORNE_OUT * Number(isInBank(supplier, false)) -
            BORNE_OUT * Number(isInBank(customer, true)),
        },
      ];
    },
  );
  const [best, next] = names
    .map((name) => ({ name, weight: sum(deals, (deal) => (deal.name === name ? deal.weight : 0)) }))
    .sort((a, b) => b.weight - a.weight);
  const user = best && best.weight > Math.max(1, next?.weight ?? 0) ? best.name : undefined;
  return named.map((paper) => {
    const isSent = user !== undefined && paper.supplier === user;
    const isKnown = user !== undefined && (paper.supplier !== undefined || paper.customer === user);
    return { ...paper, isSent: isKnown ? isSent : undefined, party: isSent ? paper.customer : paper.supplier };
  });
}
