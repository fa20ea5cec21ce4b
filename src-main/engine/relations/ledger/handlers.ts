import type { categoryCalls } from "../../../../src-shared/contract/categories.ts";
import type { TableRef } from "../../../../src-shared/contract/tables.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Handlers } from "../../handlers.ts";
import type { Libraries, Library } from "../../library/types.ts";
import { isLedger, type Tables } from "../../tables/tables.ts";
import { counterpartyKey } from "./counterparties.ts";
import type { Counterparty } from "./ledger.ts";

export function categoryHandlers(libraries: Libraries, tables: Tables): Handlers<keyof typeof categoryCalls> {
  /** Of some statements, or of all that the library has. */
  async function counterparties(
    library: Library,
    refs: TableRef[] | undefined,
    signal: AbortSignal,
  ): Promise<Counterparty[]> {
    const own = refs
      ? tables.at(
          library,
          refs.map((ref) => ({ ...ref, ledger: true })),
        )
      : (await tables.within(library, undefined, signal)).filter(isLedger);
    return own.some(isLedger) ? tables.request("counterparties", own, {}, signal) : [];
  }

  return {
    "categories.list": async ({ library, tables: refs }, { signal }) => ({
      counterparties: (await counterparties(libraries.get(library), refs, signal)).map(
        ({ name, rows, kinds, category, by }) => ({ name, rows, kinds, category, by }),
      ),
    }),
    "categories.set": async ({ library: name, tables: refs, counterparty, category }, { signal }) => {
      const [library, key] = [libraries.get(name), counterpartyKey(counterparty)];
      const party = (await counterparties(library, refs, signal)).find((each) => each.key === key);
      if (!party)
        throw new FootnoteError(
          "not-found",
          `No statement has the counterparty “${counterparty}”. Use a name as the list of categories gives it.`,
        );
      tables.categories.correct(library.id, party, category);
      return {};
    },
  };
}
